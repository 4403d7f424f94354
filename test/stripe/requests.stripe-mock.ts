// Sends each kind of request to stripe-mock, which checks it against Stripe's OpenAPI document.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { eventsSince, liveSubscriptions } from '../../gateways/stripe/catch-up.js';
import { connectStripe } from '../../gateways/stripe/client.js';
import { lookUp, rereadSubscription } from '../../gateways/stripe/look-up.js';
import { readEvent } from '../../gateways/stripe/read-event.js';
import { createRefund } from '../../gateways/stripe/refunds.js';
import { createCheckout, openPortal, setCustomerEmail } from '../../gateways/stripe/selling.js';
import {
  createPrice,
  endAtOnce,
  endWithPeriod,
  keepRenewing,
  moveCharge,
  nextCharge,
  renewalUnderWay,
  switchSubscription,
} from '../../gateways/stripe/subscriptions.js';
import { eventually } from '../support/eventually.js';
import { Account } from '../support/stripe/account.js';

const DAY = 86_400_000;
const later = new Date(Date.now() + 30 * DAY);
const every = { unit: 'month', count: 1 } as const;

let mock, account;
const called = new Set<string>();
const refused: string[] = [];

beforeAll(async () => {
  // Without both addresses it listens on every interface.
  const addresses = ['-http-addr', '127.0.0.1:', '-https-addr', '127.0.0.1:'];
  mock = spawn(process.env.STRIPE_MOCK ?? 'stripe-mock', addresses);
  await once(mock, 'spawn').catch(() => {
    throw new Error('Put stripe-mock on PATH or in STRIPE_MOCK. docs/testing.md says how.');
  });
  let said = '';
  mock.stdout.on('data', (text) => (said += text));
  const [, address] = await eventually(() => {
    expect(said).toMatch(/HTTP at address: /);
    return /HTTP at address: (\S+)/.exec(said);
  });
  const { sdk, live } = connectStripe({ secretKey: 'sk_test_123', apiUrl: `http://${address}` });
  // Some refusals are caught on purpose, and would otherwise pass unseen.
  sdk.on('response', ({ method, path, status }) => {
    if (status >= 400) refused.push(`${method} ${path} ${status}`);
  });
  account = { sdk: watched(sdk, 'sdk'), live };
});

afterAll(() => mock?.kill());
afterEach(() => expect(refused.splice(0)).toEqual([]));

function watched(object, path: string) {
  return new Proxy(object, {
    get(target, key: string) {
      if (typeof target[key] !== 'function') return watched(target[key], `${path}.${key}`);
      called.add(`${path}.${key}`);
      return target[key].bind(target);
    },
  });
}

const single = { name: 'Annual', unitAmount: 12000, quantity: 2 };
const recurring = { ...single, every };

test.each([
  ['a one-off', { charges: [single] }, {}],
  ['a waived one-off', { charges: [{ ...single, unitAmount: 0 }] }, {}],
  [
    'a customer and a code',
    { charges: [single], customerId: 'cus_1' },
    { promotionCode: 'SPRING' },
  ],
  ['a subscription', { charges: [recurring] }, {}],
  ['a trial', { charges: [single, recurring], firstRenewal: { at: later, by: 'trial' } }, {}],
  ['an anchor', { charges: [recurring], firstRenewal: { at: later, by: 'anchor' } }, {}],
])('a checkout with %s', async (_what, checkout: any, options) => {
  const buyer = { currency: 'usd', customerId: null, email: 'ada@example.org' };
  const { id } = await createCheckout(
    account,
    { ...buyer, metadata: { tenure_plan: 'annual' }, ...checkout },
    {
      successUrl: 'https://example.org/?s={CHECKOUT_SESSION_ID}',
      cancelUrl: 'https://example.org/',
      ...options,
    },
  );
  expect(id).toMatch(/^cs_/);
});

test('the portal, an email and a refund', async () => {
  expect(await openPortal(account, 'cus_1', 'https://example.org/')).toMatch(/^https:/);
  await setCustomerEmail(account, 'cus_1', 'ada@example.org');
  expect(
    (await createRefund(account, { paymentIntentId: 'pi_1', amount: 100 }, 'key')).amount,
  ).toBe(100);
});

test('each change of a subscription', async () => {
  const read = await rereadSubscription(account, 'sub_1', new Date());
  const item = { ...read.items[0], end: later };
  const snapshot = {
    ...read,
    status: 'active',
    cancelAt: null,
    scheduleId: 'sub_sched_1',
    latestInvoiceId: 'in_1',
  };
  const reread = (more = {}) => ({
    snapshot: { ...snapshot, items: [item], ...more },
    item,
    paidThrough: null,
  });

  expect(await renewalUnderWay(account, reread())).not.toBe(null);
  await endWithPeriod(account, reread());
  await endWithPeriod(account, reread({ items: [item, { ...item, end: new Date() }] }));
  await endAtOnce(account, 'sub_1');
  for (const cancelsAtPeriodEnd of [true, false])
    await keepRenewing(account, { ...snapshot, cancelAt: later, cancelsAtPeriodEnd });
  for (const to of [later, null]) await moveCharge(account, 'sub_1', to);

  for (const productId of ['prod_1', null]) {
    const price = { ...recurring, currency: 'usd', productId, taxBehavior: 'inclusive' };
    const priceId = await createPrice(account, price);
    for (const difference of ['charge', 'credit', 'none'] as const)
      await switchSubscription(account, reread({ byInvoice: !productId }), {
        priceId,
        quantity: 2,
        difference,
      });
    await switchSubscription(account, reread(), {
      priceId,
      quantity: 1,
      difference: 'none',
      from: later,
    });
  }
  expect(await nextCharge(account, 'sub_1')).toMatchObject({ amount: expect.any(Number) });
});

test('what an event leaves out, and what no webhook brought', async () => {
  const stripe = new Account();
  const subscription = stripe.subscribe({ price: { id: 'price_1', amount: 1000, months: 1 } });
  for (let quantity = 2; quantity < 9; quantity += 1) stripe.switch(subscription, { quantity });
  stripe.pay(stripe.debit(stripe.startNextPeriod(subscription)));
  stripe.refund(stripe.checkout({ customer: 'cus_1', intentMetadata: { tenure_plan: 'annual' } }));

  const no = async () => false;
  const known = { payment: no, customer: no, subscription: no, listedPrices: ['price_1'] };
  for (const event of stripe.events) {
    const read = readEvent({ type: event.type, body: JSON.stringify(event) });
    expect((await lookUp(account, read, known)).fact.kind).toBeDefined();
  }
  for (const batches of [eventsSince(account, new Date(0)), liveSubscriptions(account)])
    expect((await batches.next()).done).toBe(false);
});

test('no call that Tenure makes is left out', () => {
  const files = readdirSync('gateways/stripe').map((name) =>
    readFileSync(`gateways/stripe/${name}`, 'utf8'),
  );
  const calls = new Set(files.join().match(/sdk(\.\w+){2,3}(?=\()/g));
  expect([...called].sort()).toEqual([...calls].sort());
});
