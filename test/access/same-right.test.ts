import { plan } from '../support/plans.js';
import { SEAT_CONFIG } from '../seats/plans.js';
import { GOLD, openStripeOffice } from '../support/stripe/office.js';
import { signedIn } from '../support/visitor.js';
import { openClub, personAt, recordsOf } from './endpoints.js';

const keyWith = async (club, ...scopes) =>
  club.as((await club.post('keys', { name: 'Key', scopes })).key);

async function northOf(club) {
  await club.post('staff', { email: 'north@example.org', role: 'staff', chapters: ['north'] });
  return (await personAt(club, 'staff', 'north@example.org')).api;
}

test("a chapter in the query does not let north's staff sell the south's plan", async () => {
  const club = await openClub();
  await northOf(club);
  const north = await signedIn(club, 'staff', 'north@example.org');
  const form = { member: await club.member('Ada'), plan: 'southern', paidAt: '2027-03-10' };
  expect((await north.post('/admin/payments/details?chapter=north', form)).status).toBe(403);
  expect(await club.list('payments')).toEqual([]);
});

test('chapter staff cannot come by a group that counts everywhere', async () => {
  const club = await openClub();
  const [north, { member }] = [await northOf(club), await recordsOf(club, 'Nora', 'north')];
  const guest = await club.member('Guest');
  const { id } = await club.post('assignments', { member: guest, group: 'vip' });
  expect([
    await north.refusal('POST', 'assignments', { member, group: 'vip' }),
    await north.refusal('DELETE', `assignments/${id}`),
    await north.refusal('POST', `members/${member}/merge`, { duplicate: guest }),
    await north.refusal('PATCH', `members/${guest}`, { email: 'mine@example.org' }),
    await north.refusal('POST', `members/${guest}/tokens`),
  ]).toEqual(Array(5).fill('403 outside_chapters'));
});

test("chapter staff cannot become someone who is invited to another chapter's seat", async () => {
  const club = await openClub();
  const { seat } = await recordsOf(club, 'Zelda', 'south');
  await club.post(`seats/${seat}/invite`, { email: 'bob@example.org' });
  expect(await (await northOf(club)).refusal('POST', 'members/bob@example.org/tokens')).toBe(
    '403 outside_chapters',
  );
});

test("chapter staff's wrong seat codes are counted", async () => {
  const north = await northOf(await openClub());
  const guess = () => north.refusal('POST', 'seats/open', { code: 'wrong' });
  for (let count = 0; count < 20; count += 1) expect(await guess()).toBe('404 seat_not_found');
  expect(await guess()).toBe('429 too_many_attempts');
});

test('a key that could not empty another cannot revoke it', async () => {
  const club = await openClub();
  const { id } = await club.post('keys', { name: 'Wide', scopes: ['terms:write'] });
  const narrow = await keyWith(club, 'keys:manage');
  expect([
    await narrow.refusal('PATCH', `keys/${id}`, { scopes: [] }),
    await narrow.refusal('DELETE', `keys/${id}`),
  ]).toEqual(Array(2).fill('403 scope_not_held'));
});

test("selling a seat below the plan's price, or recording money for seats, needs payments:write", async () => {
  const club = await openClub({
    plans: [
      ...SEAT_CONFIG.plans,
      plan('team', { seats: [{ plan: 'web', count: 1, price: 1000 }] }),
    ],
  });
  const { term } = await recordsOf(club, 'Ada', 'north');
  const site = await keyWith(club, 'checkout:write', 'seats:write');
  const at = (price) => ({ plan: 'team', seats: [{ plan: 'web', count: 3, price }] });
  expect([
    await site.refusal('POST', 'checkouts', at(999)),
    await site.refusal('PUT', `terms/${term}/seats`, { count: 4, amount: 500 }),
    await site.refusal('POST', 'checkouts', at(1000)),
    await site.refusal('PUT', `terms/${term}/seats`, { count: 4 }),
    await club.refusal('POST', 'checkouts', at(0)),
  ]).toEqual(['403 scope_required', '403 scope_required', '201', '200', '201']);
});

test("the joining page gives a manager no quote for the holder's other memberships", async () => {
  const club = await openClub();
  const pat = await club.member('Pat');
  const { member } = await recordsOf(club, 'Kit', 'north', { payer: pat });
  await club.buy(member, 'premium');
  const visitor = await signedIn(club, 'member', pat);
  const status = async (code) => (await visitor.get(`/join/${code}?for=${member}`)).status;
  expect([await status('family'), await status('premium')]).toEqual([200, 403]);
});

test("a member's upgrade button cannot move their subscription down", async () => {
  const club = await openStripeOffice();
  club.at('2027-03-10');
  club.stripe.subscribe({ email: 'ada@example.org', price: GOLD });
  await club.hear();
  const [term] = await club.list('terms');
  const { email } = await club.get(`members/${term.member}`);
  const { status, html } = await (
    await signedIn(club, 'member', email)
  ).post(`/account/terms/${term.id}/upgrade`, { plan: 'silver' });
  expect([status, html.includes('costs no more')]).toEqual([422, true]);
});
