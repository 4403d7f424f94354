import { adoptSubscriptions, syncEvents } from '../../activities/stripe-sync.js';
import { reopenEvents } from '../../ledger/records/inbox.js';
import { claimOutboxRows } from '../../ledger/records/outbox-claims.js';
import { openStripeOffice, SILVER, YEARLY } from '../support/stripe/office.js';

let office, stripe;
beforeEach(async () => {
  office = await openStripeOffice();
  stripe = office.at('2127-03-10');
  stripe.pageSize = 3;
});
const buys = (name: string) =>
  stripe.checkout({ metadata: { tenure_plan: 'annual' }, email: `${name}@example.org` });

async function sync(options = {}) {
  const stored = await syncEvents(office.ledger, office.parts.stripe, options);
  await office.work();
  return stored;
}

test('missed events are found across pages and rate limits, and each run goes on from the last', async () => {
  buys('ada');
  await office.hear();
  for (const name of ['ben', 'cy', 'di']) buys(name);
  stripe.failNext(undefined, 429, 500);
  expect(await sync()).toBe(6);

  stripe.at('2127-03-12');
  buys('ed');
  expect(await sync()).toBe(2);
  stripe.requests = [];
  expect([await sync(), stripe.requests.length]).toEqual([0, 1]);
  expect(await office.list('terms')).toHaveLength(5);
});

test('a sync that is cut short loses nothing', async () => {
  buys('ada');
  stripe.at('2127-03-12');
  for (const name of ['ben', 'cy']) buys(name);
  stripe.failNext(undefined, 401);
  await expect(sync()).rejects.toThrow('Stripe refused');
  await sync();
  expect(await office.list('terms')).toHaveLength(3);
});

test('money from before Tenure was installed is left alone unless it is asked for', async () => {
  stripe.clock = Math.floor(Date.now() / 1000) - 5 * 86400;
  buys('ada');
  expect([await sync(), await sync({ since: new Date(Date.now() - 6 * 86_400_000) })]).toEqual([
    0, 2,
  ]);
});

test('a sync applies what was waiting for a key', async () => {
  office.parts.stripe = null;
  stripe.checkout({ email: 'ada@example.org', items: [{ price: YEARLY.id, quantity: 1 }] });
  await office.hear();
  office.parts.stripe = stripe.connect();
  await sync();
  expect([await office.hasAccess('ada@example.org'), await office.attention()]).toEqual([true, []]);
});

test('adopting an account takes what live subscriptions have paid for, and mails nobody', async () => {
  const subscribe = (name, price = SILVER) =>
    stripe.at('2127-01-20').subscribe({ email: `${name}@example.org`, price });
  const [ada, ben, cy] = ['ada', 'ben', 'cy'].map((name) => subscribe(name));
  subscribe('di', YEARLY);
  subscribe('ed', { ...SILVER, id: 'price_magazine' });
  stripe.renew(ada);
  stripe.decline(stripe.startNextPeriod(ben));
  stripe.end(cy);
  office.at('2127-02-21');

  for (let run = 0; run < 2; run += 1) {
    await adoptSubscriptions(office.ledger, office.parts.stripe);
    await office.work();
  }
  expect((await office.list('members')).map(({ email }) => email).sort()).toEqual([
    'ada@example.org',
    'ben@example.org',
    'di@example.org',
  ]);
  expect(await office.billed('ada@example.org')).toEqual([
    '2127-02-20 to 2127-03-19 silver active renews',
  ]);
  expect(await office.billed('ben@example.org')).toEqual([
    '2127-01-20 to 2127-02-19 silver expiring renews',
  ]);
  const due = (await office.list('messages?state=scheduled')).filter(
    ({ dueAt }) => dueAt <= office.ledger.now().toISOString(),
  );
  expect(due).toEqual([]);
});

test('a new payment goes ahead of what a sync found, and a request to Stripe gets no first try', async () => {
  buys('ada');
  stripe.news();
  await syncEvents(office.ledger, office.parts.stripe, {});
  const request = {
    id: 'request_1',
    type: 'tenure.subscription.wish',
    body: '{}',
    state: 'attention',
  };
  await office.database.prisma.stripeEvent.create({ data: request });
  await office.ledger.write('staff', (change) => reopenEvents(change, { id: request.id }));
  buys('ben');
  const event = stripe.news().at(-1);
  await office.deliver(event);

  const claimed = (kind) => claimOutboxRows(office.ledger, 1, kind);
  expect(await claimed('inbox')).toMatchObject([{ subjectId: event.id }]);
  expect(await claimed('pressing')).toMatchObject([{ subjectId: request.id }]);
});
