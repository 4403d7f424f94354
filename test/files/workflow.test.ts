import { importBatch } from '../../ledger/imports/import-batch.js';
import { eventually } from '../support/eventually.js';
import { openLive } from '../support/live.js';
import { CONFIG, csv, manyRows } from './desk.js';

const inDays = (days: number) =>
  new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);

async function historyOf(live, id: string) {
  const history = await live.temporal.client.workflow.getHandle(`import/${id}`).fetchHistory();
  const decoded = (key: string, value) => (key === 'data' ? atob(value) : value);
  return JSON.stringify(JSON.parse(JSON.stringify(history), decoded));
}

test('open terms get workflows and only the mail still to come; lapsed ones get neither', async () => {
  const live = await openLive(CONFIG);
  const ends = { far: 300, lapsed: -100, near: 15, grace: -20 };
  const rows = Object.entries(ends).map(
    ([name, days]) => `${name}@example.org,Sample ${name},annual,${inDays(days)}`,
  );
  let id;
  await live.withoutWorker(async () => {
    ({ id } = await live.succeed('POST', 'imports', csv('Email,Name,Plan,Expires', ...rows)));
    while (!(await importBatch(live.ledger, id)).finished);
    expect(
      await Promise.all(Object.keys(ends).map((name) => live.hasAccess(`${name}@example.org`))),
    ).toEqual([true, false, true, true]);
    const { rows: queue } = await live.database.pool.query(`
      SELECT email FROM outbox JOIN term ON term.id::text = subject_id JOIN member ON member.id = member_id
      ORDER BY priority, deadline`);
    expect(queue.map(({ email }) => email.split('@')[0])).toEqual(['near', 'grace', 'far']);
  });

  await eventually(async () => {
    expect((await live.get(`imports/${id}`)).workflows).toEqual({ total: 3, started: 3 });
    expect(await live.mail('near@example.org')).toEqual([
      'renew-soon suppressed before-term',
      'renew-now scheduled',
      'in-grace scheduled',
      'last-chance scheduled',
      'expired scheduled',
    ]);
  });
  const [lapsed] = await live.list('terms?member=lapsed@example.org');
  await expect(
    live.temporal.client.workflow.getHandle(lapsed.workflowId).describe(),
  ).rejects.toThrow(/not found/);
  expect(await live.mail('lapsed@example.org')).toEqual([]);
});

test('an import goes on from a batch that broke, tells its history nothing, and lets a payment by', async () => {
  const live = await openLive(CONFIG);
  const sql = (text: string) => live.database.pool.query(text);
  // The database's error will quote the row.
  await sql("ALTER TABLE member ADD CONSTRAINT broken CHECK (email <> 'm700@example.org')");
  const { id } = await live.succeed('POST', 'imports', manyRows(1500));
  const workflow = live.temporal.client.workflow.getHandle(`import/${id}`);
  const failure = await eventually(
    async () => (await workflow.describe()).raw.pendingActivities[0].lastFailure.message,
  );
  expect(failure).toMatch(/^The batch failed \([\w ]+ 23514\)\.$/);
  expect(await live.get(`imports/${id}`)).toMatchObject({ state: 'running', rowsDone: 500 });

  await live.withoutWorker(() => sql('ALTER TABLE member DROP CONSTRAINT broken'));
  expect(await workflow.result()).toEqual({ finished: true, rowsDone: 1500, rows: 1500 });
  expect((await sql('SELECT count(*)::int FROM term')).rows).toEqual([{ count: 1500 }]);
  const history = await historyOf(live, id);
  expect(history).toContain('rowsDone');
  expect(history).not.toMatch(/example\.org|Member \d/);

  const progress = async () => (await live.get(`imports/${id}`)).workflows.started;
  await eventually(async () => expect(await progress()).toBeGreaterThan(100));
  const { workflowId } = await live.buy(await live.member('Ada'));
  const before = await progress();
  await eventually(async () =>
    expect(await live.temporal.client.workflow.getHandle(workflowId).query('timeline')).not.toEqual(
      [],
    ),
  );
  expect((await progress()) - before).toBeLessThan(100);
});
