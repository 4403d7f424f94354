// The main job, over HTTP, on the real Temporal server and in real time.
import { setTimeout } from 'node:timers/promises';
import { requestLink } from '../../ledger/sign-in/links.js';
import { keepSchedule, SCHEDULES } from '../../workers/schedules.js';
import { eventually } from '../support/eventually.js';
import { openLive } from '../support/live.js';
import { annual, configWith, plan } from '../support/plans.js';
import { startResend } from '../support/resend-fake.js';
import { startStripe } from '../support/stripe/fake.js';

const brief = plan('brief', {
  term: { kind: 'rolling', length: 'PT12S' },
  grace: 'PT3S',
  track: 'annual',
  reminders: [{ template: 'renew-now', anchor: 'end', offset: '-PT4S' }],
});

let live, stripe, resend;
beforeAll(async () => {
  [stripe, resend] = [await startStripe(), await startResend()];
  live = await openLive(configWith([annual, brief]), {
    mailer: resend.mailer({ timeoutMs: 80_000 }),
    stripe: stripe.connect(),
  });
});

async function pays(email: string, tenure_plan: string, metadata = {}) {
  stripe.checkout({
    email,
    name: 'Zelda Quux',
    metadata: { tenure_plan, ...metadata },
    intentMetadata: { tenure_plan, ...metadata },
  });
  const events = stripe.news();
  await Promise.all([...events, ...events, ...events].map((event) => live.deliver(event)));
}
const termsOf = (email: string, count = 1) =>
  eventually(async () => {
    const terms = await live.list(`terms?member=${email}`);
    expect(terms).toHaveLength(count);
    return terms;
  });
const handleOf = ({ workflowId }) => live.temporal.client.workflow.getHandle(workflowId);
const subjectsTo = (email: string) =>
  resend.delivered.filter(({ to }) => to === email).map(({ subject }) => subject);

test('a payment becomes a term that reminds, opens grace and cuts off, while one who renews hears no more', async () => {
  const [ada, ben] = ['ada@example.org', 'ben@example.org'];
  await Promise.all([pays(ada, 'brief'), pays(ben, 'brief')]);
  const [term] = await termsOf(ada);
  await termsOf(ben);
  await pays(ben, 'annual');

  await eventually(() =>
    expect(subjectsTo(ada)).toEqual([
      'Welcome to Harbour Rowing Club',
      'brief membership: please renew',
      'brief membership has ended',
    ]),
  );
  await handleOf(term).result();
  expect(subjectsTo(ben).sort()).toEqual([
    'Thank you for renewing',
    'Welcome to Harbour Rowing Club',
  ]);
  expect([await live.hasAccess(ada), await live.hasAccess(ben)]).toEqual([false, true]);
  const transitions = (await live.list(`audit?term=${term.id}`)).filter(
    ({ actor }) => actor === 'workflow',
  );
  expect(transitions.map(({ action }) => action)).toEqual(['term.expiring', 'term.expired']);
  expect(await live.list('payments')).toHaveLength(3);
});

test('an operator can find a term by member, plan, chapter, state and end, and read what it waits for', async () => {
  await pays('cy@example.org', 'annual', { tenure_chapter: 'north' });
  const [term] = await termsOf('cy@example.org');
  const query = `TenureMember = '${term.member}' AND TenurePlan = 'annual' AND TenureChapter = 'north' AND TenureState = 'active' AND TenureEndsAt > '${term.startsAt}' AND TenureEndsAt < '${term.cutoffAt}'`;
  await eventually(async () =>
    expect((await live.temporal.client.workflow.count(query)).count).toBe(1),
  );

  expect((await handleOf(term).query('timeline')).map(({ label }) => label)).toEqual([
    'reminder: 28 days before the end',
    'reminder: 7 days before the end',
    'end: the grace period begins',
    'reminder: 7 days after the end',
    'reminder: 7 days before the cutoff',
    'cutoff: access ends',
    'cutoff: access ends',
  ]);
  const { events } = await handleOf(term).fetchHistory();
  const [timer] = events.filter((event) => event.timerStartedEventAttributes);
  expect(Buffer.from(timer.userMetadata.summary.data).toString()).toBe(
    '"reminder: 28 days before the end"',
  );
});

test('an old signal is ignored, and terminating a workflow changes no membership', async () => {
  await pays('di@example.org', 'annual');
  const [term] = await termsOf('di@example.org');
  await live.patch(`terms/${term.id}`, { lastDay: '9999-12-31' });
  await eventually(async () =>
    expect((await handleOf(term).query('timeline'))[0].at).toMatch(/^9999/),
  );

  const reads = async () =>
    (await handleOf(term).fetchHistory()).events.filter(
      (event) => event.activityTaskScheduledEventAttributes,
    ).length;
  const before = await reads();
  await handleOf(term).signal('cancelled', { revision: 1 });
  await handleOf(term).query('timeline');
  expect(await reads()).toBe(before);

  await handleOf(term).terminate();
  expect(await live.hasAccess('di@example.org')).toBe(true);
});

test('payments are taken and access is right with no worker, and the work is done when one returns', async () => {
  await live.withoutWorker(async () => {
    await pays('ed@example.org', 'annual');
    await live.buy(await live.member('Flo'));
    await setTimeout(500);
    expect(await live.hasAccess('flo@example.org')).toBe(true);
    expect(subjectsTo('flo@example.org')).toEqual([]);
  });
  await termsOf('ed@example.org');
  await eventually(() => expect(subjectsTo('flo@example.org')).toHaveLength(1));
});

test('the Schedule finds a payment whose webhook never came, through a Stripe that fails at first', async () => {
  stripe.checkout({ email: 'gil@example.org', metadata: { tenure_plan: 'annual' } });
  stripe.news();
  stripe.failNext(429, 500);
  const { client } = live.temporal;
  for (let worker = 0; worker < 2; worker += 1) await keepSchedule(client, SCHEDULES.stripeSync);
  await client.schedule.getHandle(SCHEDULES.stripeSync.scheduleId).trigger();
  await termsOf('gil@example.org');
});

test('no history holds a name or an address', async () => {
  await pays('hal@example.org', 'annual');
  await eventually(() => expect(subjectsTo('hal@example.org')).toHaveLength(1));
  const payloads = [];
  const collect = (value) => {
    if (ArrayBuffer.isView(value)) payloads.push(Buffer.from(value as any).toString());
    else if (typeof value === 'string') payloads.push(value);
    else if (value && typeof value === 'object') Object.values(value).forEach(collect);
  };
  for await (const workflow of live.temporal.client.workflow.list())
    collect(await handleOf(workflow).fetchHistory());
  expect(payloads.join()).toContain('"plan":"annual"');
  expect(payloads.join()).not.toMatch(/example\.org|Zelda/);
});

test('sign-in mail that Resend is slow to take holds up no payment', async () => {
  const waiting = Array.from({ length: 10 }, (_, index) => `waiting${index}@example.org`);
  let answer;
  const held = new Promise<undefined>((resolve) => (answer = resolve));
  resend.fault = ({ to }) => (waiting.includes(to) ? held : undefined);
  try {
    for (const email of waiting) {
      await live.post('members', { email });
      await live.ledger.write('test', (change) =>
        requestLink(change, { email, purpose: 'member' }),
      );
    }
    const tries = () => resend.requests.filter(({ to }) => waiting.includes(to));
    await eventually(() => expect(tries()).toHaveLength(8));
    await pays('prompt@example.org', 'annual');
    await termsOf('prompt@example.org');
    expect(waiting.flatMap(subjectsTo)).toEqual([]);
  } finally {
    answer();
  }
  await eventually(() => expect(waiting.flatMap(subjectsTo)).toHaveLength(10));
});
