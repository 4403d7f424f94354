// A change of configuration, with payments made while it is under way.
import { readConfig } from '../../domain/config-file/config-file.js';
import { applyConfig } from '../../ledger/config/apply-config.js';
import { finishConfig } from '../../ledger/config/finish-config.js';
import { findOpenWork } from '../../ledger/health/open-work.js';
import { lockMember } from '../../ledger/records/member.js';
import { eventually } from '../support/eventually.js';
import { openOffice } from '../support/office.js';
import { annual, configWith, plan } from '../support/plans.js';

const onTracks = (first: string, second: string, rest = {}) =>
  configWith([{ ...annual, track: first, ...rest }, plan('student', { track: second })]);

let office, ada, ben, cy;
beforeEach(async () => {
  office = await openOffice(onTracks('club', 'club'));
  office.on('2027-01-01');
  [ada, ben, cy] = await Promise.all(['Ada', 'Ben', 'Cy'].map(office.member));
  for (const member of [ada, ben, cy]) await office.buy(member);
  for (const member of [ada, ben]) await office.buy(member, 'student');
});

const tracksOf = async (member) =>
  (await office.list(`members/${member}/memberships`)).map(({ track }) => track).sort();
const waitingFor = async (lock: string) => {
  const { rows } = await office.database.pool.query(
    'SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = $1',
    [lock],
  );
  expect(rows).not.toEqual([]);
};

test('while a split waits for one member, the others pay', async () => {
  const other = await office.database.pool.connect();
  await other.query('BEGIN');
  await other.query('SELECT FROM member WHERE email = $1 FOR NO KEY UPDATE', [ada]);
  const applying = office.put('config', onTracks('full', 'club', { reminders: [] }));
  await eventually(() => waitingFor('transactionid'));

  expect((await office.buy(ben)).firstDay).toBe('2028-01-01');
  expect((await office.buy(cy)).firstDay).toBe('2028-01-01');
  await other.query('COMMIT').finally(() => other.release());
  await applying;
  expect(await Promise.all([ada, ben, cy].map(tracksOf))).toEqual([
    ['club', 'full'],
    ['club', 'full'],
    ['full'],
  ]);
});

test('after a crash, quotes and payments follow the new tracks, and the rest is finished', async () => {
  const { ledger, database } = office;
  const crash = (config) =>
    ledger.writeAlone('treasurer', (change) =>
      applyConfig(change, readConfig(Buffer.from(JSON.stringify(config)))),
    );
  await database.prisma.outbox.deleteMany();
  await crash(onTracks('full', 'club', { reminders: [] }));
  await crash(onTracks('full', 'young', { reminders: [] }));
  expect(await database.prisma.outbox.groupBy({ by: 'topic' })).toEqual([{ topic: 'config' }]);
  await database.prisma.outbox.deleteMany();
  const open = () => ledger.write('test', (change) => findOpenWork(change, 'config', 0));
  expect((await open()).work).toHaveLength(1);

  expect((await office.get(`plans/student/quote?member=${ada}`)).firstDay).toBe('2029-01-01');
  expect((await office.buy(ada, 'student')).firstDay).toBe('2029-01-01');
  expect([await tracksOf(ada), await tracksOf(ben)]).toEqual([['full', 'young'], ['club']]);

  await finishConfig(ledger);
  expect([await tracksOf(ben), await tracksOf(cy)]).toEqual([['full', 'young'], ['full']]);
  expect((await open()).work).toEqual([]);
  // The others' terms were renewed, and have no reminders left to change.
  const [{ id }] = await office.list(`terms?member=${cy}`);
  const woken = await database.prisma.outbox.findMany({ where: { topic: 'term', revision: null } });
  expect(woken).toMatchObject([{ subjectId: id }]);
  const moves = (await office.list('audit')).filter(({ action }) => action.endsWith('.moved'));
  expect(new Set(moves.map(({ actor }) => actor))).toEqual(new Set(['treasurer']));
});

test('a configuration that waits for a long change lets payments pass', async () => {
  let finish;
  const long = office.ledger.write('import', async (change) => {
    await lockMember(change, ada);
    await new Promise((resolve) => (finish = resolve));
  });
  await eventually(() => expect(finish).toBeDefined());
  const applying = office.put('config', onTracks('club', 'club', { price: 1 }));
  await eventually(() => waitingFor('advisory'), 45_000, 10);

  expect((await office.post('payments', { member: cy, plan: 'annual' })).amount).toBe(12000);
  finish();
  await Promise.all([long, applying]);
  expect((await office.post('payments', { member: cy, plan: 'annual' })).amount).toBe(1);
});
