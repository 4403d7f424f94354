// Runs the lives whose histories are kept in `histories/`. With RECORD_HISTORIES=<name> it adds
// today's recordings under that name. A recording that is there is never replaced.
import { mkdir, writeFile } from 'node:fs/promises';
import proto from '@temporalio/common/lib/proto-utils';
import { Worker } from '@temporalio/worker';
import { eventually } from '../support/eventually.js';
import { openLive } from '../support/live.js';
import { annual, configWith, plan } from '../support/plans.js';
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
  const live = await openLive(
    configWith([annual, brief, plan('life', { term: { kind: 'lifetime' } })]),
  );
  const handleOf = (workflowId) => live.temporal.client.workflow.getHandle(workflowId);
  const idle = ({ workflowId }) =>
    eventually(async () => expect(await handleOf(workflowId).query('timeline')).not.toEqual([]));
  const buys = async (name, code = 'annual') => live.buy(await live.member(name), code);

  const terms = {
    lapsed: await buys('Ada', 'brief'),
    lifetime: await buys('Ben', 'life'),
    edited: await buys('Cy'),
    renewed: await buys('Di'),
    cancelled: await buys('Ed'),
  };
  await Promise.all([terms.edited, terms.renewed, terms.cancelled].map(idle));
  await live.post(`terms/${terms.edited.id}/extend`, { months: 1 });
  await live.post(`terms/${terms.renewed.id}/renew`);
  await live.post(`terms/${terms.cancelled.id}/cancel`);
  stripe.checkout({ email: 'flo@example.org', metadata: { tenure_plan: 'annual' } });
  const event = stripe.news().at(-1);
  await live.deliver(event);
  for (const { workflowId } of [terms.lapsed, terms.renewed, terms.cancelled])
    await handleOf(workflowId).result();

  const [welcome] = await live.list('messages?template=welcome');
  const workflows = [
    ...Object.entries(terms).map(([name, { workflowId }]) => [`term-${name}`, workflowId]),
    ['notice', `message/${welcome.id}`],
    ['stripe-event', `stripe-event/${event.id}`],
  ];
  for (const [name, workflowId] of workflows) {
    const history = await handleOf(workflowId).fetchHistory();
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
    await mkdir(folder, { recursive: true });
    await writeFile(
      `${folder}/${name}.json`,
      `${JSON.stringify(JSON.parse(proto.historyToJSON(history)), anonymous)}\n`,
      { flag: 'wx' },
    );
  }
});
