// What the worker does with events and welcomes before, or instead of, starting a workflow for one.
import { claimOutboxRows } from '../../ledger/records/outbox-claims.js';
import { eventually } from '../support/eventually.js';
import { openLive } from '../support/live.js';
import { startResend } from '../support/resend-fake.js';
import { startStripe } from '../support/stripe/fake.js';
import { openStripeOffice, SILVER, STRIPE_CONFIG } from '../support/stripe/office.js';

let live, stripe, resend, db;
beforeAll(async () => {
  [stripe, resend] = [await startStripe(), await startResend()];
  live = await openLive(STRIPE_CONFIG, {
    stripe: stripe.connect(),
    mailer: resend.mailer({ timeoutMs: 60_000 }),
  });
  db = live.database.prisma;
});

function paid(email: string, more = {}) {
  stripe.checkout({ email, metadata: { tenure_plan: 'annual' }, ...more });
  return stripe.news().find(({ type }) => type === 'checkout.session.completed');
}
const stateOf = async ({ id }) => (await db.stripeEvent.findUnique({ where: { id } })).state;
const applied = (event) => eventually(async () => expect(await stateOf(event)).toBe('applied'));
const hasWorkflow = (workflowId: string) =>
  live.temporal.client.workflow
    .getHandle(workflowId)
    .describe()
    .then(
      () => true,
      ({ name, message }) => (name === 'WorkflowNotFoundError' ? false : message),
    );

test('a payment needs no workflow but its term’s, and a type that changes nothing needs no worker', async () => {
  const other = { id: 'evt_other', type: 'charge.succeeded' };
  const event = paid('ada@example.org');
  await live.withoutWorker(async () => {
    await Promise.all([live.deliver(other), live.deliver(event)]);
    expect([await stateOf(other), await stateOf(event)]).toEqual(['ignored', 'received']);
    expect(await db.outbox.findMany({ where: { topic: 'stripe-event' } })).toMatchObject([
      { subjectId: event.id },
    ]);
  });
  await applied(event);
  const [term] = await live.list('terms?member=ada@example.org');
  await eventually(async () => expect(await db.outbox.count()).toBe(0));
  expect(await hasWorkflow(term.workflowId)).toBe(true);
  expect(await hasWorkflow(`stripe-event/${event.id}`)).toBe(false);
  const [welcome] = await live.list('messages?template=welcome');
  expect([welcome.state, await hasWorkflow(`message/${welcome.id}`)]).toEqual(['sent', false]);
});

test('a welcome that is slow keeps its place in the outbox, and one that is refused gets a workflow', async () => {
  const welcomeOf = async (email) =>
    (await live.list(`messages?template=welcome&member=${email}`))[0];
  let answer;
  resend.fault = () => new Promise((resolve) => (answer = resolve));
  await live.buy(await live.member('Eve'));
  const { id } = await welcomeOf('eve@example.org');
  await eventually(async () => {
    const { availableAt, attempts } = await db.outbox.findFirst({ where: { subjectId: id } });
    expect([attempts, availableAt - Date.now() > 10_000]).toEqual([1, true]);
  });
  expect(await hasWorkflow(`message/${id}`)).toBe(false);

  resend.fault = () => undefined;
  answer({ status: 429, name: 'rate_limit_exceeded', retryAfter: 1 });
  await eventually(async () => expect((await welcomeOf('eve@example.org')).state).toBe('sent'));
  expect(await hasWorkflow(`message/${id}`)).toBe(true);
  expect(resend.delivered.filter(({ to }) => to === 'eve@example.org')).toHaveLength(1);
});

test('an event whose worker died during its first try gets a workflow', async () => {
  const event = paid('ben@example.org');
  await live.withoutWorker(async () => {
    await live.deliver(event);
    await claimOutboxRows(live.ledger, 1, 'inbox');
    await db.outbox.updateMany({ data: { availableAt: new Date(0) } });
  });
  await applied(event);
  expect(await hasWorkflow(`stripe-event/${event.id}`)).toBe(true);
});

test('events that are broken, or wait for a lock, hold up no other', async () => {
  const { id } = await live.post('members', { email: 'held@example.org' });
  const blocker = await live.database.pool.connect();
  await blocker.query(`BEGIN; SELECT FROM member WHERE id = '${id}' FOR NO KEY UPDATE`);
  // As many as are tried at once.
  const held = Array.from({ length: 8 }, () => paid('held@example.org'));
  const broken = { id: 'evt_broken', type: 'invoice.paid', created: 'never' };
  try {
    for (const event of [...held, broken]) await live.deliver(event);
    const good = paid('cy@example.org');
    await live.deliver(good);
    await applied(good);
    expect(await Promise.all(held.map(stateOf))).toEqual(held.map(() => 'received'));
  } finally {
    await blocker.query('COMMIT');
    blocker.release();
  }
  for (const event of held) await applied(event);
  expect(await stateOf(broken)).toBe('attention');
  expect(await live.list('terms?member=held@example.org')).toHaveLength(8);
});

test('while Stripe hangs, what has to ask it waits in workflows, and a payment does not', async () => {
  const subscribed = Array.from({ length: 40 }, () => {
    stripe.subscribe({ price: SILVER });
    return stripe.news().find(({ type }) => type === 'customer.subscription.created');
  });
  const good = paid('di@example.org');
  const hung = [];
  await live.withoutWorker(async () => {
    stripe.fault = (request) => (hung.push(request), 'hang');
    for (const event of [...subscribed, good]) await live.deliver(event);
  });
  await applied(good);
  expect(await stateOf(subscribed[0])).toBe('received');
  await eventually(async () =>
    expect(await hasWorkflow(`stripe-event/${subscribed.at(-1).id}`)).toBe(true),
  );
  expect(await hasWorkflow(`stripe-event/${good.id}`)).toBe(false);

  stripe.failNext();
  for (const { socket } of hung) socket.destroy();
  for (const event of subscribed) await applied(event);
});

test('in a burst, what follows a sale yields unless it is about to fall due, and an edit does not', async () => {
  const brief = { ...STRIPE_CONFIG.plans[0], code: 'brief', stripePrices: [] };
  brief.term = { kind: 'rolling', length: 'PT2S' };
  const office = await openStripeOffice({
    ...STRIPE_CONFIG,
    plans: [...STRIPE_CONFIG.plans, brief],
  });
  office.on(new Date().toISOString());
  const [ada, ben, cy] = await Promise.all(['Ada', 'Ben', 'Cy'].map(office.member));
  const terms = [await office.buy(ada), await office.buy(ben), await office.buy(cy, 'brief')];
  await office.post(`terms/${terms[1].id}/extend`, { months: 1 });

  const claim = async (kind) =>
    (await claimOutboxRows(office.ledger, 100, kind))
      .map(({ topic, subjectId }) => `${topic} ${terms.findIndex(({ id }) => id === subjectId)}`)
      .sort();
  expect(await claim('pressing')).toEqual(['term 1', 'term 2']);
  expect(await claim('workflows')).toEqual([...Array(3).fill('message -1'), 'term 0', 'term 1']);
});
