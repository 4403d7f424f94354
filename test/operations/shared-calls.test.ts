import { readAccess } from '../../ledger/access/read-access.js';
import { storeEvent } from '../../ledger/records/inbox.js';
import { openOffice } from '../support/office.js';

test('events that arrive together are stored once each by one statement, and a bad one fails alone', async () => {
  const { ledger, database } = await openOffice();
  const store = (id: string, body = '{}') => storeEvent(ledger, { id, type: 'ping', body });
  await Promise.all(['a', 'b', 'a', 'c'].map((id) => store(id)));
  const { rows } = await database.pool.query('SELECT DISTINCT xmin::text FROM stripe_event');
  expect(rows).toHaveLength(1);

  const results = await Promise.allSettled([store('d'), store('e', '\0'), store('a')]);
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
  const posts = await database.prisma.outbox.findMany({ orderBy: { subjectId: 'asc' } });
  expect(posts.map(({ subjectId }) => subjectId)).toEqual(['a', 'b', 'c', 'd']);
});

test('access checks that arrive together get the answers that they would get alone', async () => {
  const office = await openOffice();
  office.on('2027-03-10');
  const [ada, ben] = [await office.member('Ada'), await office.member('Ben')];
  const { member: id } = await office.buy(ada);
  await office.buy(ada);
  const questions = [
    ada,
    ada.toUpperCase(),
    id,
    id.toUpperCase(),
    ben,
    'nobody@example.org',
  ].flatMap((member) =>
    ['2026', '2028', '2029', '2031'].map((year) => ({ member, at: new Date(year) })),
  );
  const ask = ({ member, at }) =>
    readAccess(office.ledger, member, { at }).catch(({ code }) => code);

  const alone = [];
  for (const question of questions) alone.push(await ask(question));
  expect(await Promise.all(questions.map(ask))).toEqual(alone);
  const hers = [false, true, true, false];
  expect(alone.map((answer) => answer.active ?? answer)).toEqual([
    ...[hers, hers, hers, hers].flat(),
    ...Array(4).fill(false),
    ...Array(4).fill('member_not_found'),
  ]);
});
