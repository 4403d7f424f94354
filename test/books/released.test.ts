import { openReleasedClub } from '../support/released-club.js';
import { checkDaily, findingsOf } from './findings.js';

const FOR_STAFF = [
  'mistyped-amount cancelled_and_paid_again',
  'unseated-guest seat_without_access',
];
const DAMAGE = [
  ...FOR_STAFF,
  'back-in-grace asked_to_renew',
  'cut-by-merge paid_twice',
  'cut-by-merge short_term',
  'dragged-back short_term',
  'excess-credit excess_credit',
  'five-hour-year short_term',
  'merged paid_twice',
  'overlapping-restore paid_twice',
  'short-year short_term',
].sort();

test('the damage that release 0.1 did is found, and nothing else; retries mend it in silence', async () => {
  const club = await openReleasedClub('0.1');
  expect(await findingsOf(club)).toEqual(DAMAGE);
  await checkDaily(club);
  expect(await findingsOf(club, 'attention')).toEqual(expect.arrayContaining(DAMAGE));

  const due = { state: 'scheduled', dueAt: { lte: club.ledger.now() } };
  const mailDue = () => club.database.prisma.message.findMany({ where: due });
  const before = await mailDue();
  for (const { id, canRetry } of await club.list('books'))
    if (canRetry) await club.post(`attention/${id}/retry`);
  expect(await findingsOf(club)).toEqual(FOR_STAFF);
  expect(before).toEqual(expect.arrayContaining(await mailDue()));

  const lastTerm = async (handle) => (await club.terms(`${handle}@example.org`)).at(-1);
  expect(await lastTerm('five-hour-year')).toBe('2027-01-01 to 2027-12-31 pending');
  expect(await lastTerm('short-year')).toBe('2026-12-31 to 2027-12-31 pending');
  expect(await lastTerm('dragged-back')).toBe('2026-05-05 to 2027-05-04 active');
  expect(await lastTerm('overlapping-restore')).toBe('2028-08-04 to 2029-08-03 pending');
  expect(await club.hasAccess('cut-by-merge-guest@example.org')).toBe(true);
  expect((await club.get('members/excess-credit@example.org')).credit).toBe(10000);
}, 300_000);
