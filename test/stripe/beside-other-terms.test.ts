// Stripe's money meets terms, seats and people that came some other way.
import { plan } from '../support/plans.js';
import { openStripeOffice, SILVER, STRIPE_CONFIG, YEARLY } from '../support/stripe/office.js';

const ADA = 'ada@example.org';
const family = plan('family', { seats: [{ plan: 'annual', count: 2 }] });
let office, stripe;
beforeEach(async () => {
  office = await openStripeOffice({ ...STRIPE_CONFIG, plans: [...STRIPE_CONFIG.plans, family] });
  stripe = office.at('2027-01-01');
  await office.member('Ada');
});

const as = async (member) => office.as((await office.post(`members/${member}/tokens`)).token);
const coming = async () =>
  (await office.list('messages?state=scheduled'))
    .filter(({ dueAt }) => dueAt > '2027-01-02')
    .map(({ template }) => template);
const pays = (request, caller?) => office.pays(request, caller);

test('a subscription that begins in grace keeps the family in their seats', async () => {
  await office.buy(ADA, 'family');
  const bo = await office.member('Bo');
  await office.post(`seats/${(await office.list('seats'))[0].id}/assign`, { member: bo });
  office.at('2028-01-10');
  await pays({ plan: 'family', member: ADA, autoRenew: true });
  expect(await office.hasAccess(bo, '2028-06-01')).toBe(true);
});

test('a subscriber whose imported term ends hours later is told of the charge, and not asked to renew', async () => {
  await office.post('terms', {
    member: ADA,
    plan: 'annual',
    source: 'legacy',
    lastDay: '2028-01-01',
  });
  stripe.at('2027-01-01T10:00:00Z').subscribe({ email: ADA, price: YEARLY });
  await office.hear();
  expect([await coming(), await office.attention()]).toEqual([['upcoming-charge'], []]);
  const [term] = (await office.list('terms')).filter(({ autoRenews }) => autoRenews);
  expect(
    (await office.call('PATCH', `terms/${term.id}/subscription`, { plan: 'patron' })).status,
  ).toBe(202);
});

test('a subscription that begins over paid time is flagged', async () => {
  await office.buy(ADA);
  stripe.at('2027-06-01').subscribe({ email: ADA, price: YEARLY });
  await office.hear();
  expect(await office.attention()).toEqual(['overlaps_paid_time']);
});

test("a stranger's gift does not make their Stripe customer the recipient's", async () => {
  const gran = { customer: 'cus_gran', email: 'gran@example.org' };
  const metadata = { tenure_plan: 'annual', tenure_member: ADA };
  stripe.checkout({ ...gran, metadata, intentMetadata: metadata });
  stripe.checkout({ ...gran, metadata: { tenure_plan: 'annual' } });
  await office.hear();
  expect([(await office.terms(ADA)).length, await office.hasAccess(gran.email)]).toEqual([1, true]);
  expect(await office.refusal('POST', `members/${ADA}/billing-portal`)).toBe(
    '409 no_stripe_customer',
  );
});

test('a refund takes back the credit that a downgrade of its term gave', async () => {
  const purchase = await pays({ plan: 'patron', member: ADA });
  await office.post(`terms/${(await office.list('terms'))[0].id}/change-plan`, {
    plan: 'annual',
    when: 'now',
  });
  expect((await office.get(`members/${ADA}`)).credit).toBe(36500);
  stripe.refund(purchase);
  await office.hear();
  expect((await office.get(`members/${ADA}`)).credit).toBe(0);
});

test('a holder can stop a subscription that someone else pays, but not restart it', async () => {
  const bo = await office.member('Bo');
  await pays({ plan: 'silver', member: ADA, payer: bo, autoRenew: true });
  const path = `terms/${(await office.list('terms'))[0].id}/auto-renewal`;
  await (await as(ADA)).put(path, { on: false });
  expect(await (await as(ADA)).refusal('PUT', path, { on: true })).toBe('403 not_the_payer');
  expect((await (await as(bo)).put(path, { on: true })).autoRenews).toBe(true);
});

test("managing one membership opens neither the holder's others nor their credit", async () => {
  const bo = await office.member('Bo');
  await office.buy(ADA, 'summer', { payer: bo });
  await office.post(`terms/${(await office.buy(ADA, 'patron')).id}/change-plan`, {
    plan: 'annual',
    when: 'now',
  });
  expect(await (await as(bo)).refusal('POST', 'checkouts', { plan: 'annual', member: ADA })).toBe(
    '403 not_yours',
  );
  expect((await pays({ plan: 'family', member: ADA }, await as(bo))).amount).toBe(12000);
});

test('a member whose subscription is only paused cannot be erased', async () => {
  stripe.update(stripe.subscribe({ email: ADA, price: SILVER }), { paused: true });
  await office.hear();
  expect(await office.refusal('POST', `members/${ADA}/erase`)).toBe('409 subscription_running');
});
