import { plan } from '../support/plans.js';
import { GOLD, openStripeOffice, SILVER, STRIPE_CONFIG, YEARLY } from '../support/stripe/office.js';
import { checkDaily, findingsOf } from './findings.js';

const life = plan('life', { track: 'club', term: { kind: 'lifetime' } });
const CONFIG = { ...STRIPE_CONFIG, plans: [...STRIPE_CONFIG.plans, life] };
const email = 'ada@example.org';

let office, stripe;
beforeEach(async () => {
  office = await openStripeOffice(CONFIG);
  stripe = office.at('2027-03-10');
});

async function subscribe(price = SILVER, more = {}) {
  const subscription = stripe.subscribe({ price, email, ...more });
  await office.hear();
  return subscription;
}

test('a trial, renewals, switches and an end at once are no findings', async () => {
  const subscription = await subscribe(SILVER, { trialEnd: stripe.now + 7 * 86_400 });
  const steps = [
    () => stripe.renew(subscription),
    () => stripe.at('2027-03-25').switch(subscription, { price: GOLD }, 'always_invoice'),
    () => stripe.at('2027-04-01').switch(subscription, { price: YEARLY }),
    () => stripe.at('2027-06-01').switch(subscription, { price: SILVER }),
    () => stripe.at('2027-06-10').end(subscription),
  ];
  for (const step of steps) {
    step();
    await office.hear();
    expect(await findingsOf(office)).toEqual([]);
  }
  expect(await office.billed(email)).toHaveLength(4);
});

test('an invoice that was collected and ignored is a finding, and a retry gives its term', async () => {
  const subscription = await subscribe();
  const invoice = stripe.renew(subscription);
  const [paid] = stripe.news().filter(({ type }) => type === 'invoice.paid');
  // Release 0.1 ignored a renewal on a price that no plan listed.
  await office.database.prisma.stripeEvent.create({
    data: {
      ...{ id: paid.id, type: paid.type, body: JSON.stringify(paid) },
      ...{ state: 'ignored', subject: subscription.id },
    },
  });
  const [finding] = await office.list('books');
  expect(finding).toMatchObject({ code: 'invoice_without_term', canRetry: true });
  expect(finding.reason).toContain(`$10.00 by invoice ${invoice.id}`);
  await office.post(`attention/${finding.id}/retry`);
  await office.hear();
  expect(await office.billed(email)).toHaveLength(2);
  expect(await office.list('books')).toEqual([]);
});

test('a subscription that bills someone who has left is flagged until it is turned off', async () => {
  await subscribe();
  await office.database.pool.query(`UPDATE member SET left_reason = 'removed', left_at = now()`);
  await checkDaily(office);
  const [item] = await office.list('attention');
  expect(item.code).toBe('billing_after_leaving');
  await office.post(`terms/${item.term}/cancel`, { when: 'at-end' });
  expect(await office.attention()).toEqual([]);
});

test('a subscription that bills a life member is flagged at once', async () => {
  await subscribe();
  await office.post('terms', { member: email, plan: 'life' });
  expect(await office.attention()).toEqual(['billing_life_member']);
});

test('a life member whom release 0.1 left waiting behind an ended subscription is found', async () => {
  const subscription = await subscribe(YEARLY);
  const { id, startsAt } = await office.buy(email, 'life');
  stripe.at('2027-04-10').end(subscription);
  await office.hear();
  expect(await office.list('books')).toEqual([]);

  const { term } = office.database.prisma;
  await term.updateMany({ where: { cancellation: 'now' }, data: { pins: { keepsPlaceFor: [] } } });
  const start = { at: startsAt, yields: true, kept: true };
  await term.update({ where: { id }, data: { startsAt, pins: { start } } });
  const [finding] = await office.list('books');
  expect(finding.code).toBe('no_access');
  await office.post(`attention/${finding.id}/retry`);
  expect(await office.hasAccess(email)).toBe(true);
});

test("what a payment's flag says needs attention once, and is dismissed with the flag", async () => {
  await office.buy(await office.member('Ada'));
  office.at('2027-05-01');
  const subscription = await subscribe();
  stripe.renew(subscription);
  await office.hear();
  await checkDaily(office);
  expect(await findingsOf(office)).toEqual(['ada paid_twice', 'ada paid_twice']);
  expect(await office.attention()).toEqual(['overlaps_paid_time']);
  await office.post(`attention/${(await office.list('attention'))[0].id}/dismiss`);
  expect([await office.list('books'), await office.attention()]).toEqual([[], []]);
});
