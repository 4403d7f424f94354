import { openClub } from '../support/club.js';
import { startStripe } from '../support/stripe/fake.js';
import { SILVER, STRIPE_CONFIG, YEARLY } from '../support/stripe/office.js';

const ADA = 'ada@example.org';

async function adaSubscribes(price) {
  const stripe = await startStripe();
  const club = await openClub(STRIPE_CONFIG, { stripe: stripe.connect() });
  /** Moves to a time, lets something happen in Stripe, and delivers its events. */
  async function on(when: string, act) {
    await club.on(when);
    const result = act(stripe.at(when));
    for (const event of stripe.news()) {
      await club.deliver(event);
      await club.settle();
    }
    return result;
  }
  const subscription = await on('2055-03-10T10:00:00Z', () =>
    stripe.subscribe({ email: ADA, price }),
  );
  const sinceJoining = async () => (await club.calendar(ADA)).slice(2);
  return { club, on, subscription, sinceJoining };
}

test('a subscriber is told of the charge, keeps access while it settles, and never hears "expired"', async () => {
  const { club, on, subscription, sinceJoining } = await adaSubscribes(SILVER);
  const invoice = await on('2055-04-10T10:00:00Z', (stripe) =>
    stripe.startNextPeriod(subscription),
  );
  await on('2055-04-10T11:00:00Z', (stripe) => stripe.decline(invoice));
  await on('2055-04-11T11:00:00Z', (stripe) => stripe.decline(invoice));
  await club.on('2055-04-13T08:00:00Z');
  expect(await club.hasAccess(ADA)).toBe(true);
  await on('2055-04-13T09:00:00Z', (stripe) => stripe.pay(invoice));
  await club.on('2055-05-09');

  expect(await sinceJoining()).toEqual([
    '2055-04-07 upcoming-charge',
    '2055-04-10 [expiring]',
    '2055-04-10 payment-failed',
    '2055-04-13 [renewed]',
    '2055-04-13 [created]',
    '2055-04-13 renewal-thanks',
    '2055-05-07 upcoming-charge',
  ]);
});

test('a renewal that is never collected ends in the ordinary grace and cutoff', async () => {
  const { club, on, subscription, sinceJoining } = await adaSubscribes(YEARLY);
  await on('2056-03-10T10:00:00Z', (stripe) =>
    stripe.decline(stripe.startNextPeriod(subscription)),
  );
  await club.on('2056-12-31');

  expect(await sinceJoining()).toEqual([
    '2056-02-11 upcoming-charge',
    '2056-03-10 [expiring]',
    '2056-03-10 payment-failed',
    '2056-03-17 in-grace',
    '2056-05-02 last-chance',
    '2056-05-09 [expired]',
    '2056-05-09 expired',
  ]);
});

test.each([
  ['turning auto-renewal off', { cancelAtPeriodEnd: true }],
  ['pausing collection', { paused: true }],
])('%s brings the ordinary reminders', async (_what, changes) => {
  const { club, on, subscription, sinceJoining } = await adaSubscribes(SILVER);
  await on('2055-03-20T10:00:00Z', (stripe) => stripe.update(subscription, changes));
  await club.on('2055-12-31');

  expect(await sinceJoining()).toEqual([
    '2055-03-20 [subscription-changed]',
    '2055-04-07 renew-now',
    '2055-04-10 [expired]',
    '2055-04-10 expired',
  ]);
});

test('a pause stops access at once, and asks for no renewal', async () => {
  const { club, on, subscription, sinceJoining } = await adaSubscribes(SILVER);
  await on('2055-03-20T10:00:00Z', (stripe) => stripe.pause(subscription));
  expect(await club.hasAccess(ADA)).toBe(false);
  await club.on('2055-12-31');
  expect(await sinceJoining()).toEqual([
    '2055-03-20 [subscription-changed]',
    '2055-03-20 [cancelled]',
  ]);
});

test('a renewal by bank debit brings no request to renew while it is on its way', async () => {
  const { club, on, subscription, sinceJoining } = await adaSubscribes(YEARLY);
  const invoice = await on('2056-03-10T10:00:00Z', (stripe) =>
    stripe.debit(stripe.startNextPeriod(subscription)),
  );
  await on('2056-03-22T10:00:00Z', (stripe) => stripe.pay(invoice));
  await club.on('2056-12-31');
  expect((await sinceJoining()).filter((line) => !line.includes('['))).toEqual([
    '2056-02-11 upcoming-charge',
    '2056-03-22 renewal-thanks',
  ]);
});

test.each([
  [undefined, 'We will charge $9.00 to'],
  [500, 'We will charge $10.00, before any discount or tax, to'],
])('the notice of a charge states its amount, when Stripe fails with %s', async (fault, words) => {
  const { club, on, subscription } = await adaSubscribes(SILVER);
  await on('2055-03-11T10:00:00Z', (stripe) => {
    subscription.percentOff = 10;
    stripe.fault = () => fault;
  });
  await club.on('2055-04-08');
  const [{ id }] = (await club.list(`messages?member=${ADA}`)).filter(
    ({ template }) => template === 'upcoming-charge',
  );
  expect((await club.get(`messages/${id}`)).text).toContain(words);
});
