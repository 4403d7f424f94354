import { importBatch } from '../../ledger/imports/import-batch.js';
import { claimOutboxRows } from '../../ledger/records/outbox-claims.js';
import { csv, manyRows, notesOf, openDesk, sample } from './desk.js';

const list = (...rows: string[]) => csv('Email,Name,Plan,Start,Expires,Status', ...rows);
const ADA = 'ada@example.org';

test('importing any sample again changes nothing, even a year later', async () => {
  const desk = await openDesk();
  const names = [
    'club',
    'icota',
    'civicrm',
    'wild-apricot',
    'paid-memberships-pro',
    'memberpress',
    'ghost',
  ];
  const takeAll = async () => {
    const counts = [];
    for (const name of names)
      counts.push((await desk.take(sample(`${name}.csv`), 'plan=annual')).imported);
    return counts;
  };
  expect(await takeAll()).not.toEqual(names.map(() => 0));
  const before = await desk.books();
  desk.on('2028-02-01');
  expect(await takeAll()).toEqual(names.map(() => 0));
  expect(await desk.books()).toEqual(before);
});

test('a later file never shortens a term, undoes a renewal, ends access or blanks a name', async () => {
  const desk = await openDesk();
  await desk.take(list(`${ADA},Ada,annual,2020-01-01,2027-06-30,`));
  await desk.buy(ADA);
  const before = await desk.books();
  const report = await desk.take(
    list(
      'ADA@Example.org,,annual,2020-01-01,2027-03-31,',
      `${ADA},,student,,2027-12-31,`,
      `${ADA},,annual,,2028-06-30,cancelled`,
      `${ADA},,annual,,2026-12-31,expired`,
    ),
  );
  expect(report.outcomes.unchanged).toBe(4);
  expect(notesOf(report)['held-longer']).toEqual([2, 3, 5]);
  expect(await desk.books()).toEqual(before);
});

test('a cancelled row does not end the grace of the term before it', async () => {
  const desk = await openDesk();
  await desk.take(list(`${ADA},Ada,annual,,2026-12-31,`));
  const report = await desk.take(list(`${ADA},Ada,annual,,2027-12-31,cancelled`));
  expect(notesOf(report)['not-cancelled']).toEqual([2]);
  expect(await desk.hasAccess(ADA)).toBe(true);
});

test('a later end extends the same term or follows it, and a new name is taken', async () => {
  const desk = await openDesk();
  await desk.take(
    list(
      `${ADA},Ada,annual,2020-01-01,2026-06-30,expired`,
      'bo@example.org,Bo,annual,,2027-06-30,',
    ),
  );
  const report = await desk.take(
    list(
      `${ADA},Ada Sample,annual,2020-01-01,2027-06-30,`,
      'bo@example.org,Bo,annual,,2027-12-31,',
    ),
  );
  expect(report.effects).toEqual({ members: 0, details: 1, terms: 1, extensions: 1, seats: 0 });
  expect(await desk.roster()).toEqual([
    'ada@example.org Ada Sample: annual 2020-01-01 to 2027-06-30 active',
    'bo@example.org Bo: annual 2026-07-01 to 2027-06-30 renewed',
    'bo@example.org Bo: annual 2027-07-01 to 2027-12-31 pending',
  ]);
  const entries = await desk.list(`audit?member=${ADA}`);
  expect(entries.map(({ action }) => action)).toEqual([
    'member.created',
    'term.created',
    'member.edited',
    'term.edited',
  ]);
  expect(entries.at(-1)).toMatchObject({
    actor: 'admin',
    reason: `Import ${report.id}, line 2`,
    changes: { state: { from: 'expired', to: 'active' } },
  });
});

test('the same file undoes nothing that staff have done since', async () => {
  const desk = await openDesk();
  const file = list(
    ...['ada', 'bo', 'cy'].map((name) => `${name}@example.org,${name},annual,,2027-12-31,`),
    ',Kit,annual,,2027-12-31,',
  );
  await desk.take(file);
  const [ada, bo, cy] = await desk.list('terms');
  await desk.patch(`members/${ADA}`, { name: 'Ada Sample', email: 'ada@example.net' });
  await desk.patch(`terms/${ada.id}`, { lastDay: '2027-06-30' });
  await desk.post(`terms/${bo.id}/cancel`);
  await desk.patch(`terms/${cy.id}`, { chapter: 'north' });
  const before = await desk.books();
  expect((await desk.take(file)).outcomes.unchanged).toBe(4);
  expect(await desk.books()).toEqual(before);
});

test('an imported term is stored as a legacy term added by hand is', async () => {
  const desk = await openDesk();
  await desk.take(list(`${ADA},Ada,annual,2020-01-01,2027-06-30,`));
  const dates = { firstDay: '2020-01-01', lastDay: '2027-06-30' };
  await desk.post('terms', {
    member: await desk.member('Bo'),
    plan: 'annual',
    source: 'legacy',
    ...dates,
  });
  const [imported, byHand] = await desk.sql(`
    SELECT to_jsonb(term) - '{id,number,member_id,membership_id}'::text[] AS term,
           changes - '{member,membership}'::text[] AS changes
    FROM term JOIN audit_entry ON term_id = term.id AND action = 'term.created' ORDER BY number`);
  expect(imported).toEqual(byHand);
});

test('two imports of one list, with their batches racing, add everyone once', async () => {
  const desk = await openDesk();
  const ids = [];
  while (ids.length < 2) ids.push((await desk.succeed('POST', 'imports', manyRows(1100))).id);
  const [first, , second] = await Promise.all([ids[0], ids[0], ids[1]].map(desk.finish));
  expect([first.rowsDone, second.rowsDone, first.imported + second.imported]).toEqual([
    1100, 1100, 1100,
  ]);
  expect(await desk.sql('SELECT count(*)::int FROM term')).toEqual([{ count: 1100 }]);
});

test('an Idempotency-Key gives the first import back', async () => {
  const desk = await openDesk();
  const send = (file: string) => desk.call('POST', 'imports', file, { 'idempotency-key': 'k' });
  const first = await send(manyRows(2));
  expect([first.status, (await send(manyRows(2))).body.id]).toEqual([202, first.body.id]);
  expect((await send(manyRows(3))).body.code).toBe('idempotency_key_reused');
  expect(await desk.list('imports')).toHaveLength(1);
});

test('discarding stops an import, keeps its members and frees their workflows', async () => {
  const desk = await openDesk();
  const { id } = await desk.succeed('POST', 'imports', manyRows(600));
  await importBatch(desk.ledger, id);
  const due = async () =>
    (await claimOutboxRows(desk.ledger, 1000)).filter(({ topic }) => topic === 'term');
  expect(await due()).toHaveLength(0);
  await desk.delete(`imports/${id}`);
  expect((await importBatch(desk.ledger, id)).finished).toBe(true);
  expect(await due()).toHaveLength(500);
  expect(await desk.sql('SELECT line FROM import_row')).toEqual([]);
});

test('erasing a member takes them out of every stored file, and old files go by themselves', async () => {
  const desk = await openDesk();
  const file = list(
    'ADA@example.org,Ada Sample,annual,,2027-12-31,',
    `${ADA},Ada Sample,gold,,2027-12-31,`,
    'ada at example.org,Ada Sample,annual,,2027-12-31,',
    ',Kit Sample,annual,,2027-12-31,',
    'nada@example.org,Nada Sample,annual,,2027-12-31,',
  );
  await desk.take(file, 'dryRun=true');
  await desk.take(file);
  for (const { id, name } of await desk.list('members'))
    if (name !== 'Nada Sample') await desk.post(`members/${id}/erase`);
  const stored = () => desk.sql('SELECT line FROM import_row WHERE line > 1');
  expect(await stored()).toEqual([{ line: 6 }, { line: 6 }]);
  expect(await desk.sql('SELECT count(*)::int FROM import_memory')).toEqual([{ count: 1 }]);

  desk.on('2027-03-10');
  await desk.take(list());
  expect(await stored()).toEqual([]);
});
