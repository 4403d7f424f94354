// What a treasurer can do in the Dashboard, or a member in the portal, and what Stripe then reports.
import { adoptSubscriptions } from '../../activities/stripe-sync.js';
import { plan } from '../support/plans.js';
import * as as from '../support/stripe/objects.js';
import { openStripeOffice, SILVER, STRIPE_CONFIG, YEARLY } from '../support/stripe/office.js';

const ADA = 'ada@example.org';
const LOCKER = { id: 'price_locker', amount: 500, months: 1 };
const RAISED = { id: 'price_raised', amount: 13000, months: 12 };
const LIFE = { id: 'price_life', amount: 200000, months: 0 };
const life = plan('life', { track: 'club', term: { kind: 'lifetime' }, stripePrices: [LIFE.id] });
const CONFIG = { ...STRIPE_CONFIG, plans: [...STRIPE_CONFIG.plans, life] };

let office, stripe;
beforeEach(async () => {
  office = await openStripeOffice(CONFIG);
  stripe = office.at('2027-01-01');
});

async function subscribes(more = {}) {
  const subscription = stripe.subscribe({ email: ADA, price: YEARLY, ...more });
  await office.hear();
  return subscription;
}

async function lists(code: string, price) {
  const plans = CONFIG.plans.map((each) =>
    each.code === code ? { ...each, stripePrices: [...(each.stripePrices ?? []), price.id] } : each,
  );
  await office.put('config', { ...CONFIG, plans });
  await office.work();
}

describe('money is never ignored', () => {
  test('listing a price applies the subscriptions, invoices and links that waited for it', async () => {
    stripe.renew(await subscribes({ price: RAISED }));
    stripe.pay(stripe.invoiceFor({ email: 'ben@example.org' }, RAISED));
    stripe.checkout({ email: 'cy@example.org', items: [{ price: RAISED.id, quantity: 1 }] });
    stripe.checkout({ email: 'di@example.org', items: [{ price: LOCKER.id, quantity: 1 }] });
    await office.hear();
    expect(await office.list('members')).toEqual([]);

    await lists('annual', RAISED);
    const emails = (await office.list('members')).map(({ email }) => email);
    expect(emails.sort()).toEqual([ADA, 'ben@example.org', 'cy@example.org']);
    expect(await office.billed(ADA)).toEqual([
      '2027-01-01 to 2027-12-31 annual renewed',
      '2028-01-01 to 2028-12-31 annual active renews',
    ]);
  });

  test('a plan that Tenure switched to stays when its price is changed in Stripe', async () => {
    const subscription = await subscribes({ price: RAISED, metadata: { tenure_plan: 'annual' } });
    await office.patch(`terms/${(await office.lastTerm(ADA)).id}/subscription`, { plan: 'patron' });
    await office.hear();
    stripe.at('2027-06-01').switch(subscription, { price: { ...RAISED, id: 'price_new' } }, 'none');
    stripe.renew(subscription);
    await office.hear();
    expect(await office.billed(ADA)).toEqual([
      '2027-01-01 to 2027-12-31 patron renewed',
      '2028-01-01 to 2028-12-31 patron active renews',
    ]);
  });

  test('a plan that is newly named beside an unlisted price is followed', async () => {
    const subscription = await subscribes({ price: RAISED, metadata: { tenure_plan: 'annual' } });
    stripe.at('2027-06-01').update(subscription, { metadata: { tenure_plan: 'patron' } });
    await office.hear();
    expect(await office.billed(ADA)).toEqual(['2027-01-01 to 2027-12-31 patron active renews']);
  });

  test("a locker's invoice needs attention until one has been dismissed", async () => {
    const subscription = await subscribes();
    stripe.at('2027-02-01').addItem(subscription, LOCKER);
    await office.hear();
    const [item] = await office.list('attention');
    expect(item).toMatchObject({
      code: 'not_for_membership',
      term: (await office.lastTerm(ADA)).id,
    });
    expect(item.reason).toContain('$5.00');

    await office.post(`attention/${item.id}/dismiss`);
    stripe.renewItem(subscription);
    await office.hear();
    expect([await office.attention(), await office.list('books')]).toEqual([[], []]);
  });

  test('a subscription whose membership item is removed does not renew it', async () => {
    const subscription = await subscribes({ price: RAISED, metadata: { tenure_plan: 'annual' } });
    stripe.at('2027-02-01').addItem(subscription, LOCKER);
    await office.hear();
    stripe.at('2027-02-10').update(subscription, { ...subscription.others[0], others: [] });
    stripe.renew(subscription);
    await office.hear();
    expect(await office.billed(ADA)).toEqual(['2027-01-01 to 2027-12-31 annual active']);
  });

  test('an item that takes the place of the old one is the membership', async () => {
    const subscription = await subscribes();
    stripe.at('2027-06-01').switch(subscription, { item: 'si_new', price: RAISED }, 'none');
    stripe.renew(subscription);
    await office.hear();
    expect((await office.billed(ADA)).at(-1)).toBe('2028-01-01 to 2028-12-31 annual active renews');
  });

  test("a listed price that is added to a subscriber's invoice is flagged", async () => {
    const subscription = await subscribes();
    const [line] = stripe.invoiceFor({}, LIFE).lines;
    subscription.pendingLines.push(line);
    stripe.renew(subscription);
    await office.hear();
    expect((await office.money(ADA)).at(-1)).toBe('2028-01-01 212000 paid several_plans');
  });

  test('periods that are billed ahead on one invoice are all given', async () => {
    const invoice = stripe.startNextPeriod(await subscribes({ price: SILVER }));
    const [line] = invoice.lines;
    invoice.lines.push({ ...line, start: line.end, end: Date.parse('2027-04-01') / 1000 });
    stripe.pay(invoice);
    await office.hear();
    expect((await office.billed(ADA)).at(-1)).toBe('2027-02-01 to 2027-03-31 silver active renews');
  });

  test('a coupon for all of the price still buys the period', async () => {
    stripe.renew(await subscribes({ price: SILVER, percentOff: 100 }));
    await office.hear();
    expect((await office.billed(ADA)).at(-1)).toBe('2027-02-01 to 2027-02-28 silver active renews');
  });

  test("a Payment Link that names its plan takes the buyer's own quantity", async () => {
    const items = [{ price: 'price_any', quantity: 3 }];
    stripe.checkout({
      email: ADA,
      paymentLink: 'plink_1',
      metadata: { tenure_plan: 'annual' },
      items,
    });
    await office.hear();
    expect(await office.billed(ADA)).toEqual(['2027-01-01 to 2027-12-31 annual x3 active']);
  });

  test('an invoice that Stripe cannot finalise needs attention', async () => {
    const invoice = stripe.startNextPeriod(await subscribes());
    stripe.emit('invoice.finalization_failed', as.invoice(invoice, stripe.shape));
    await office.hear();
    expect(await office.attention()).toEqual(['invoice_not_finalized']);
  });

  test('an event of a connected account is ignored', async () => {
    stripe.checkout({ email: ADA, metadata: { tenure_plan: 'annual' } });
    await office.receive(...stripe.news().map((event) => ({ ...event, account: 'acct_other' })));
    expect([await office.list('members'), await office.attention()]).toEqual([[], []]);
  });
});

describe('a bank debit', () => {
  test.each([
    ['since-basil', true],
    ['since-basil', false],
    ['before-basil', true],
    ['before-basil', false],
  ])('holds access while it is on its way, %s, with a key: %s', async (shape, withKey) => {
    stripe.shape = shape;
    if (!withKey) office.parts.stripe = null;
    const subscription = await subscribes({ price: SILVER });
    const invoice = stripe.debit(
      stripe.startNextPeriod(Object.assign(subscription, { byDebit: true })),
    );
    await office.hear();
    expect(await office.hasAccess(ADA, '2027-02-14')).toBe(true);

    stripe.at('2027-02-08').decline(invoice);
    await office.hear();
    expect(await office.hasAccess(ADA)).toBe(false);
  });

  test('that begins a subscription is pending, then fails, and paying another way ends that', async () => {
    const metadata = { tenure_plan: 'annual' };
    const subscription = await subscribes({ byDebit: true, metadata, sessionMetadata: metadata });
    expect([await office.money(ADA), await office.hasAccess(ADA)]).toEqual([
      ['2027-01-01 12000 pending'],
      false,
    ]);
    stripe.at('2027-01-06').decline(stripe.invoices.at(-1));
    await office.hear();
    expect([await office.money(ADA), await office.notices(ADA), subscription.status]).toEqual([
      ['2027-01-06 12000 failed'],
      ['payment-failed'],
      'active',
    ]);

    await office.buy(ADA);
    await office.hear();
    expect([subscription.status, await office.attention()]).toEqual(['canceled', []]);
  });

  test('for a one-off that is cancelled does not stay pending', async () => {
    const debit = stripe.checkout({
      email: ADA,
      metadata: { tenure_plan: 'annual' },
      delayed: true,
    });
    stripe.at('2027-01-02').emit('payment_intent.canceled', as.paymentIntent(debit, 'canceled'));
    await office.hear();
    expect(await office.money(ADA)).toEqual(['2027-01-02 12000 failed']);
  });
});

describe('staff are told of days that are paid twice', () => {
  test('by a change in the portal that ends the wait for prepaid time', async () => {
    await office.buy(await office.member('Ada'));
    const subscription = await office.pays({ plan: 'annual', member: ADA, autoRenew: true });
    stripe.at('2027-06-01').endTrial(subscription);
    await office.hear();
    expect(await office.attention()).toEqual(['overlaps_paid_time']);
  });

  test('by a change of interval that credits nothing, and the paid year stands', async () => {
    const subscription = await subscribes();
    stripe.at('2027-06-01').switch(subscription, { price: SILVER }, 'none');
    stripe.update(subscription, { cancelAtPeriodEnd: true });
    stripe.at('2027-07-01').end(subscription);
    await office.hear();
    expect(await office.attention()).toEqual(['paid_twice']);
    expect(await office.hasAccess(ADA, '2027-12-31')).toBe(true);
  });

  test('or paid for after leaving', async () => {
    const invoice = stripe.debit(stripe.startNextPeriod(await subscribes()));
    await office.hear();
    await office.post(`members/${ADA}/leave`, { reason: 'resigned' });
    await office.hear();
    stripe.at('2028-01-06').pay(invoice);
    await office.hear();
    expect(await office.attention()).toEqual(['member_left']);
  });
});

test('life membership follows without a gap when the old subscription is cancelled at once', async () => {
  const subscription = await subscribes();
  stripe.at('2027-01-20').checkout({ email: ADA, items: [{ price: LIFE.id, quantity: 1 }] });
  await office.hear();
  expect(await office.attention()).toEqual(['subscription_running']);
  stripe.at('2027-01-31T12:00:00Z').end(subscription);
  await office.hear();
  for (const at of ['2027-01-31T12:00:01Z', '2027-06-01', '2080-01-01'])
    expect(await office.hasAccess(ADA, at)).toBe(true);
});

test('adoption takes the period that is running, after a switch and beside a locker', async () => {
  const ben = stripe.subscribe({ email: 'ben@example.org', price: YEARLY });
  stripe.at('2027-01-02').addItem(ben, LOCKER);
  for (let month = 0; month < 10; month += 1) stripe.renewItem(ben);
  const cy = stripe.at('2027-01-01').subscribe({ email: 'cy@example.org', price: YEARLY });
  stripe.at('2027-11-01').switch(cy, { price: SILVER });

  office.at('2027-11-10');
  await adoptSubscriptions(office.ledger, office.parts.stripe);
  await office.work();
  expect([await office.billed(ben.email), await office.billed(cy.email)]).toEqual([
    ['2027-01-01 to 2027-12-31 annual active renews'],
    ['2027-11-01 to 2027-11-30 silver active renews'],
  ]);
  expect(await office.attention()).toEqual([]);
});
