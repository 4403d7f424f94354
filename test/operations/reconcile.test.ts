import { dayOf } from '../../domain/calendar.js';
import { requestLink } from '../../ledger/sign-in/links.js';
import { prepareSignIn } from '../../ledger/sign-in/prepare-sign-in.js';
import { storeStatement } from '../../ledger/statements/record-statement.js';
import { QUEUES } from '../../workflows/scheduling/queues.js';
import { eventually } from '../support/eventually.js';
import { openLive } from '../support/live.js';
import { annual, configWith, plan, ZONE } from '../support/plans.js';
import { startResend } from '../support/resend-fake.js';

const seated = plan('guest-pass', {
  seats: [{ plan: 'annual', count: 1, method: 'fixed_days', days: 30 }],
});
const config = configWith([annual, seated], {
  groups: [{ code: 'members', name: 'Members' }],
  grants: [{ plan: 'annual', group: 'members' }],
});

async function open(given = {}) {
  const live = await openLive(config, given);
  const { client } = live.temporal;
  const handleOf = ({ workflowId }) => client.workflow.getHandle(workflowId);
  return Object.assign(live, {
    db: live.database.prisma,
    handleOf,
    reconcile: () =>
      client.workflow.execute('reconcile', { workflowId: 'reconcile', taskQueue: QUEUES.urgent }),
    /** Waits until the term's workflow, and Temporal's search too, have the term as it stands. */
    inStep: (term) =>
      eventually(async () => {
        const { revision } = await live.database.prisma.term.findUnique({ where: { id: term.id } });
        const query = `WorkflowId = '${term.workflowId}' AND ExecutionStatus = 'Running' AND TenureRevision = ${revision}`;
        expect((await client.workflow.count(query)).count).toBe(1);
      }),
  });
}

test('it repairs each term whose workflow is gone, behind, ahead or stuck, and no other', async () => {
  const live = await open();
  const { db, handleOf } = live;
  const { workflow } = live.temporal.client;
  const terms = [];
  for (const name of ['Ada', 'Ben', 'Cy', 'Di', 'Ed', 'Flo'])
    terms.push(await live.buy(await live.member(name)));
  const [sound, terminated, cancelled, behind, ahead, stuck] = terms;
  await live.post(`terms/${ahead.id}/extend`, { months: 1 });
  await Promise.all(terms.map(live.inStep));
  const untouched = (await handleOf(sound).describe()).historyLength;

  await handleOf(terminated).terminate();
  await handleOf(cancelled).cancel();
  await live.withoutWorker(async () => {
    await live.post(`terms/${behind.id}/extend`, { months: 1 });
    terms.push(await live.buy(await live.member('Gus')));
    await db.outbox.deleteMany({ where: { topic: 'term' } });
  });
  // As an older backup would have it.
  await db.term.update({ where: { id: ahead.id }, data: { revision: 1 } });
  await workflow.start('aTypeThatThisReleaseLacks', {
    workflowId: stuck.workflowId,
    workflowIdConflictPolicy: 'TERMINATE_EXISTING',
    taskQueue: QUEUES.terms,
    workflowTaskTimeout: '1 second',
  });
  await eventually(async () => {
    expect((await handleOf(stuck).describe()).raw.pendingWorkflowTask.attempt).toBeGreaterThan(4);
    const { count } = await workflow.count(`ExecutionStatus IN ('Canceled', 'Terminated')`);
    expect(count).toBe(3);
  }, 60_000);

  expect((await live.reconcile()).term).toEqual({
    checked: 7,
    repaired: { missing: 1, terminated: 2, 'out-of-date': 2, stuck: 1 },
  });
  await Promise.all(terms.map(live.inStep));
  expect((await live.reconcile()).term).toEqual({ checked: 7, repaired: {} });
  expect((await handleOf(sound).describe()).historyLength).toBe(untouched);
  const { endsAt } = await live.get(`terms/${behind.id}`);
  expect(await handleOf(behind).query('timeline')).toContainEqual(
    expect.objectContaining({ kind: 'transition', at: endsAt }),
  );
}, 150_000);

test('it restarts the work of every other kind that was lost on its way', async () => {
  const resend = await startResend();
  const live = await open({ mailer: resend.mailer(), allowPrivateWebhooks: true });
  const { db } = live;
  await live.withoutWorker(async () => {
    await live.post('webhook-endpoints', { url: `${resend.url}/hook`, events: ['seat.accepted'] });
    const term = await live.buy(await live.member('Ada'), 'guest-pass');
    const [{ code }] = await live.list(`seats?term=${term.id}`);
    const { token } = await live.post(`members/${await live.member('Ben')}/tokens`);
    await live.as(token).post('family/activate', { code });
    await live.deliver({ id: 'evt_lost', type: 'invoice.paid', created: 1, data: { object: {} } });
    await live.call('POST', 'imports?plan=annual', 'Email,Expires\ncy@example.org,2001-01-31\n');
    await live.ledger.write('anyone', async (change) => {
      await requestLink(change, { purpose: 'member', email: 'ben@example.org' });
      await prepareSignIn(change, (await change.db.signInLink.findFirst()).id, live.url);
    });
    await db.outbox.deleteMany({ where: { topic: { not: 'term' } } });
  });

  const lost = { checked: 1, repaired: { missing: 1 } };
  expect(await live.reconcile()).toMatchObject({
    'stripe-event': lost,
    'sign-in': lost,
    message: lost,
    import: lost,
    webhook: lost,
  });
  const ben = await live.get('members/ben@example.org');
  const groups = live.handleOf({ workflowId: `groups/member/${ben.id}` });
  await eventually(async () => {
    expect(await db.stripeEvent.count({ where: { state: 'received' } })).toBe(0);
    expect(resend.delivered.map(({ to }) => to).sort()).toEqual(['ada@example.org', ben.email]);
    expect(await live.list('imports')).toMatchObject([{ state: 'done' }]);
    expect((await db.webhookDelivery.findFirst()).attempts).not.toEqual([]);
    expect((await groups.describe()).status.name).toBe('RUNNING');
    expect(
      await live.temporal.client.workflow.count(
        `WorkflowType = 'crowdGroups' AND ExecutionStatus = 'Running'`,
      ),
    ).toMatchObject({ count: 0 });
    expect(await db.outbox.count()).toBe(0);
  });

  // Ben's seat ends on a day that no term wakes for.
  await groups.terminate();
  expect((await live.reconcile())['member-groups'].repaired).toEqual({ terminated: 1 });
  await eventually(async () => expect((await groups.describe()).status.name).toBe('RUNNING'));
});

test('it starts the workflow of a waiting application or announcement, and finishes a statement that was left half done', async () => {
  const live = await open();
  let application, announcement;
  await live.withoutWorker(async () => {
    application = await live.post('applications', {
      plan: 'annual',
      name: 'Ada',
      email: 'ada@example.org',
    });
    await live.post('applications', { plan: 'annual', name: 'Ben', email: 'ben@example.org' });
    const line = {
      bookedOn: dayOf(new Date(), ZONE),
      amount: 12000,
      currency: 'usd',
      text: application.paymentReference,
      reversal: false,
    };
    const lines = [{ ...line, party: null, partyAccount: null, bankId: null, account: null }];
    await live.ledger.write('admin', (change) =>
      storeStatement(change, { format: 'csv', notes: [], lines }),
    );
    const letter = { subject: 'News', text: 'Hello', audience: {}, sendAt: '2090-01-01' };
    announcement = await live.post('announcements', letter);
    const topic = { in: ['application', 'statement', 'announcement'] };
    await live.db.outbox.deleteMany({ where: { topic } });
  });

  expect(await live.reconcile()).toMatchObject({
    application: { checked: 2, repaired: { missing: 2 } },
    statement: { checked: 1, repaired: { missing: 1 } },
    announcement: { checked: 1, repaired: { missing: 1 } },
  });
  await eventually(async () =>
    expect((await live.handleOf(announcement).describe()).status.name).toBe('RUNNING'),
  );
  await eventually(async () => expect(await live.handleOf(application).result()).toBe('joined'));
  expect((await live.reconcile()).application).toEqual({ checked: 1, repaired: {} });
});
