// Runs the lives whose histories are kept in `histories/`. With RECORD_HISTORIES=<name> it adds
// today's recordings under that name. A recording that is there is never replaced.
import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import proto from '@temporalio/common/lib/proto-utils';
import { Worker } from '@temporalio/worker';
import { dayOf } from '../../domain/calendar.js';
import { requestLink } from '../../ledger/sign-in/links.js';
import { QUEUES } from '../../workflows/scheduling/queues.js';
import { camt } from '../statements/files.js';
import { serve } from '../support/api.js';
import { eventually } from '../support/eventually.js';
import { openLive } from '../support/live.js';
import { annual, configWith, plan, ZONE } from '../support/plans.js';
import { startStripe } from '../support/stripe/fake.js';

const brief = plan('brief', {
  term: { kind: 'rolling', length: 'PT6S' },
  grace: 'PT2S',
  reminders: [
    { template: 'renew-now', anchor: 'end', offset: '-PT2S' },
    { template: 'in-grace', anchor: 'end', offset: 'PT1S' },
  ],
});

test("today's histories replay on today's code", async () => {
  const stripe = await startStripe();
  // The hook and the webhook's receiver each fail once, so that their waits are recorded.
  let [asked, received] = [0, 0];
  const beforeGrant = () => (asked++ > 0 ? true : Promise.reject(new Error('Not now')));
  const url = await serve(
    () => (request, response) => response.writeHead(received++ > 0 ? 200 : 500).end(),
  );
  const live = await openLive(
    configWith(
      [
        annual,
        brief,
        plan('life', { term: { kind: 'lifetime' } }),
        plan('squad', { approval: true }),
      ],
      {
        groups: [{ code: 'members', name: 'Members' }],
      },
    ),
    { stripe: stripe.connect(), hooks: { beforeGrant }, allowPrivateWebhooks: true },
  );
  const handleOf = (workflowId) => live.temporal.client.workflow.getHandle(workflowId);
  const idle = ({ workflowId }) =>
    eventually(async () => expect(await handleOf(workflowId).query('timeline')).not.toEqual([]));
  const buys = async (name, code = 'annual') => live.buy(await live.member(name), code);

  await live.post('webhook-endpoints', { url, events: ['term.extended'] });

  // A lock outlasts this term's local activity, so an ordinary one takes over.
  const blocker = await live.database.pool.connect();
  let delayed;
  await live.withoutWorker(async () => {
    delayed = await buys('Gus');
    await blocker.query('BEGIN; SELECT FROM member FOR NO KEY UPDATE');
  });
  await eventually(async () =>
    expect((await handleOf(delayed.workflowId).describe()).raw.pendingActivities).toHaveLength(1),
  );
  await blocker.query('COMMIT');
  blocker.release();

  const terms = {
    delayed,
    lapsed: await buys('Ada', 'brief'),
    lifetime: await buys('Ben', 'life'),
    edited: await buys('Cy'),
    renewed: await buys('Di'),
    cancelled: await buys('Ed'),
  };
  await Promise.all([delayed, terms.edited, terms.renewed, terms.cancelled].map(idle));
  await live.post(`terms/${terms.edited.id}/extend`, { months: 1 });
  await live.post(`terms/${terms.renewed.id}/renew`);
  await live.post(`terms/${terms.cancelled.id}/cancel`);
  // Only an event whose first try fails has a workflow.
  stripe.subscribe({ price: { id: 'price_1', amount: 1000, months: 1 } });
  const event = stripe.news().find(({ type }) => type === 'customer.subscription.created');
  stripe.failNext(429);
  await live.deliver(event);
  const config = await live.get('config');
  await live.put('config', { ...config, grants: [{ plan: 'life', group: 'members' }] });
  const file = 'Email,Expires\nhal@example.org,2001-01-31\n';
  const imported = await live.post('imports?plan=annual', file);
  await live.ledger.write('anyone', (change) =>
    requestLink(change, { purpose: 'member', email: 'ada@example.org' }),
  );
  const application = await live.post('applications', {
    plan: 'squad',
    name: 'Ivy',
    email: 'ivy@example.org',
  });
  const sleeps = (times: number) =>
    eventually(async () => {
      const { events } = await handleOf(application.workflowId).fetchHistory();
      expect(events.filter((each) => each.timerStartedEventAttributes)).toHaveLength(times);
    });
  await sleeps(1);
  await live.post(`applications/${application.id}/approve`);
  await sleeps(2);
  const line = {
    on: dayOf(new Date(), ZONE),
    amount: '120.00',
    text: application.paymentReference,
  };
  const statement = await live.post('statements', camt([line]));
  const sendAt = new Date(Date.now() + 2000).toISOString();
  const announcement = await live.post('announcements', {
    subject: 'News',
    text: 'Hello',
    audience: {},
    sendAt,
  });
  for (const type of ['stripeSync', 'reconcile', 'checkBooks', 'finishConfig'])
    await live.temporal.client.workflow.start(type, { workflowId: type, taskQueue: QUEUES.urgent });
  for (const { workflowId } of [terms.lapsed, terms.renewed, terms.cancelled])
    await handleOf(workflowId).result();

  const notice = await live.database.prisma.message.findFirst({
    where: { applicationId: application.id },
  });
  const { signInLink, webhookDelivery } = live.database.prisma;
  const others = [
    ['notice', `message/${notice.id}`],
    ['stripe-event', `stripe-event/${event.id}`],
    ['stripe-sync', 'stripeSync'],
    ['reconcile', 'reconcile'],
    ['check-books', 'checkBooks'],
    ['finish-config', 'finishConfig'],
    ['announcement', announcement.workflowId],
    ['application', application.workflowId],
    ['statement', `statement/${statement.id}`],
    ['import', `import/${imported.id}`],
    ['member-groups', `groups/member/${terms.lifetime.member}`],
    ['crowd-groups', 'groups/plan/life'],
    ['webhook', `webhook/${(await webhookDelivery.findFirst()).id}`],
    ['sign-in', `sign-in/${(await signInLink.findFirst()).id}`],
  ];
  for (const [, workflowId] of others) await eventually(() => handleOf(workflowId).result());
  const workflows = [
    ...Object.entries(terms).map(([name, { workflowId }]) => [`term-${name}`, workflowId]),
    ...others,
  ];
  for (const [name, workflowId] of workflows) {
    const history = await handleOf(workflowId).fetchHistory();
    // Whichever timeout is shorter is how long the work of a killed worker waits.
    for (const { activityTaskScheduledEventAttributes: task } of history.events) {
      if (!task) continue;
      const seconds =
        Number(task.heartbeatTimeout?.seconds) || Number(task.startToCloseTimeout.seconds);
      expect([task.activityType.name, seconds <= 30]).toEqual([task.activityType.name, true]);
      expect(task.retryPolicy.maximumAttempts).not.toBe(1);
    }
    await expect(
      Worker.runReplayHistory({ workflowBundle: { codePath: process.env.TEST_BUNDLE } }, history),
    ).resolves.toBeUndefined();
    if (!process.env.RECORD_HISTORIES) continue;
    const folder = `test/replay/histories/${process.env.RECORD_HISTORIES}`;
    // The identity names the machine that recorded it.
    const anonymous = (key, value) =>
      ['identity', 'workerIdentity'].includes(key)
        ? 'recorder'
        : key === 'taskQueue' && value.normalName
          ? { ...value, name: 'sticky' }
          : value;
    if (existsSync(`${folder}/${name}.json`)) continue;
    await mkdir(folder, { recursive: true });
    await writeFile(
      `${folder}/${name}.json`,
      `${JSON.stringify(JSON.parse(proto.historyToJSON(history)), anonymous)}\n`,
    );
  }
});
