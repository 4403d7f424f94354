import { plan } from '../support/plans.js';
import { GOLD, openStripeOffice, SILVER, STRIPE_CONFIG } from '../support/stripe/office.js';

const ADA = 'ada@example.org';
let office, stripe;
beforeEach(async () => {
  office = await openStripeOffice();
  stripe = office.at('2027-01-01');
});

const pays = (request) => office.pays(request);
const lastTerm = () => office.lastTerm(ADA);

describe('Checkout', () => {
  test('joins, then renews as the same customer', async () => {
    const first = await pays({ plan: 'annual', email: ADA });
    const second = await pays({ plan: 'annual', member: ADA });
    expect(await office.billed(ADA)).toEqual([
      '2027-01-01 to 2027-12-31 annual renewed',
      '2028-01-01 to 2028-12-31 annual pending',
    ]);
    expect(second.customer).toBe(first.customer);
    expect((await office.post(`members/${ADA}/billing-portal`)).url).toBe(
      `${stripe.url}/portal/${first.customer}`,
    );
  });

  test('buys for someone else, and the payer manages the membership', async () => {
    const [ada, kit] = [
      await office.post('members', { email: ADA }),
      await office.post('members', { name: 'Kit' }),
    ];
    await pays({ plan: 'annual', member: kit.id, payer: ADA, chapter: 'north' });
    expect(await office.list(`members/${ada.id}/memberships`)).toMatchObject([
      { member: kit.id, chapter: 'north', managers: [ada.id] },
    ]);
    expect([await office.hasAccess(kit.id), await office.hasAccess(ADA)]).toEqual([true, false]);
    expect(await office.refusal('POST', `members/${kit.id}/billing-portal`)).toBe(
      '409 no_stripe_customer',
    );
  });

  test('upgrades when paid, and a refund takes the upgrade back', async () => {
    await pays({ plan: 'annual', email: ADA });
    office.at('2027-03-07');
    const { id } = await office.post('checkouts', {
      plan: 'patron',
      upgrade: (await lastTerm()).id,
    });
    expect((await lastTerm()).plan).toBe('annual');
    const upgrade = stripe.complete(id);
    await office.hear();
    expect([upgrade.amount, await office.billed(ADA)]).toEqual([
      30000,
      ['2027-01-01 to 2027-12-31 patron active'],
    ]);

    stripe.at('2027-03-08').refund(upgrade);
    await office.hear();
    expect(await office.billed(ADA)).toEqual(['2027-01-01 to 2027-12-31 annual active']);
  });

  test('flags an upgrade that was paid twice', async () => {
    await pays({ plan: 'annual', email: ADA });
    const request = { plan: 'patron', upgrade: (await lastTerm()).id };
    for (const { id } of [
      await office.post('checkouts', request),
      await office.post('checkouts', request),
    ])
      stripe.complete(id);
    await office.hear();
    expect(await office.attention()).toEqual(['upgrade_not_applied']);
  });

  test('takes credit off the price, and gives it back with a refund', async () => {
    await pays({ plan: 'patron', email: ADA });
    office.at('2027-12-22');
    await office.post(`terms/${(await lastTerm()).id}/change-plan`, {
      plan: 'annual',
      when: 'now',
    });
    const renewal = await pays({ plan: 'annual', member: ADA });
    expect([renewal.amount, (await office.get(`members/${ADA}`)).credit]).toEqual([11000, 0]);
    stripe.refund(renewal);
    await office.hear();
    expect((await office.get(`members/${ADA}`)).credit).toBe(1000);
  });

  test('passes on a quantity and a promotion code, and repeats under an Idempotency-Key', async () => {
    stripe.promotionCodes.SPRING = 'promo_1';
    const create = () =>
      office.call(
        'POST',
        'checkouts',
        { plan: 'annual', quantity: 3, promotionCode: 'SPRING' },
        { 'idempotency-key': 'k' },
      );
    expect((await create()).body).toEqual((await create()).body);
    expect([...stripe.open.values()]).toMatchObject([
      {
        discounts: [{ promotion_code: 'promo_1' }],
        line_items: [{ quantity: '3', price_data: { unit_amount: '12000' } }],
      },
    ]);
    expect(
      await office.refusal('POST', 'checkouts', { plan: 'annual', promotionCode: 'NOPE' }),
    ).toBe('422 promotion_code_unknown promotionCode');
  });

  test('opens on an account that has Managed Payments on', async () => {
    stripe.managedPayments = true;
    await pays({ plan: 'annual', email: ADA });
    expect(await office.hasAccess(ADA)).toBe(true);
  });

  test('makes a new customer for one that was deleted in Stripe', async () => {
    const first = await pays({ plan: 'annual', email: ADA });
    stripe.deletedCustomers.add(first.customer);
    const open = () =>
      office.call('POST', 'checkouts', { plan: 'annual', member: ADA }, { 'idempotency-key': 'k' });
    const { id } = (await open()).body;
    expect((await open()).body.id).toBe(id);
    const second = stripe.complete(id);
    await office.hear();
    expect((await office.post(`members/${ADA}/billing-portal`)).url).toContain(second.customer);

    stripe.deletedCustomers.add(second.customer);
    expect(await office.refusal('POST', `members/${ADA}/billing-portal`)).toBe(
      '409 no_stripe_customer',
    );
  });

  test("by a typed email shows nobody's saved cards", async () => {
    await pays({ plan: 'annual', email: ADA });
    const { id } = await office.post('checkouts', { plan: 'annual', email: ADA });
    const { customer, customer_email } = stripe.open.get(id);
    expect([customer, customer_email]).toEqual([undefined, ADA]);
  });

  test.each([
    ['is below the least charge', 50, 13000],
    ['Stripe finds too small after conversion', 200, 48500],
  ])('waives an upgrade that %s', async (_why, leastCharge, price) => {
    stripe.leastCharge = leastCharge;
    const plans = [...STRIPE_CONFIG.plans, plan('plus', { track: 'club', price })];
    await office.put('config', { ...STRIPE_CONFIG, plans });
    await pays({ plan: 'annual', email: ADA });
    office.at(price === 13000 ? '2027-12-22' : '2027-12-31');
    const upgrade = await pays({ plan: 'plus', upgrade: (await lastTerm()).id });
    expect([upgrade.amount, (await lastTerm()).plan, await office.attention()]).toEqual([
      0,
      'plus',
      [],
    ]);
  });

  test('charges whole krónur, as quoted', async () => {
    const organisation = { ...STRIPE_CONFIG.organisation, currency: 'isk' };
    const term = { kind: 'fixed', length: 'P1Y', starts: '01-01' };
    const plans = [plan('year', { term, prorate: true, price: 1_000_000 })];
    office = await openStripeOffice({ ...STRIPE_CONFIG, organisation, plans });
    office.at('2027-12-01');
    expect((await office.get('plans/year/quote')).price).toBe(84_900);
    expect((await pays({ plan: 'year', email: ADA })).amount).toBe(84_900);
    expect((await pays({ plan: 'year', email: 'ben@example.org', quantity: 2 })).amount).toBe(
      169_900,
    );
  });

  test("takes a purchase's own length and strictness, but not from a member", async () => {
    const term = { kind: 'fixed', length: 'P1Y', starts: '01-01', rollover: '10-01' };
    await office.put('config', {
      ...STRIPE_CONFIG,
      plans: [...STRIPE_CONFIG.plans, plan('rolls', { term })],
    });
    office.at('2027-11-01');
    await pays({ plan: 'annual', email: ADA, durationDays: 10 });
    await pays({ plan: 'rolls', email: 'ben@example.org', strict: true });
    stripe.checkout({
      email: 'cy@example.org',
      metadata: { tenure_plan: 'rolls', tenure_strict: 'true' },
    });
    stripe.checkout({
      email: 'di@example.org',
      metadata: { tenure_plan: 'annual', tenure_duration_days: '3' },
    });
    stripe.renew(
      await pays({ plan: 'silver', email: 'ed@example.org', durationDays: 45, autoRenew: true }),
    );
    await office.hear();
    expect((await office.list('terms')).map(({ lastDay }) => lastDay).sort()).toEqual([
      '2027-11-03',
      '2027-11-10',
      '2027-12-15',
      '2027-12-31',
      '2027-12-31',
      '2028-01-15',
    ]);

    const ada = office.as((await office.post(`members/${ADA}/tokens`)).token);
    for (const own of [{ durationDays: 9999 }, { strict: false }])
      expect(await ada.refusal('POST', 'checkouts', { plan: 'annual', ...own })).toBe(
        '403 not_for_members',
      );
  });

  test('says why it cannot sell', async () => {
    expect(await office.refusal('POST', 'checkouts', { plan: 'summer', autoRenew: true })).toBe(
      '422 cannot_auto_renew autoRenew',
    );
    stripe.failNext(500);
    expect(await office.refusal('POST', 'checkouts', { plan: 'annual' })).toBe(
      '503 stripe_unavailable',
    );
    office.at('2027-09-01');
    expect(await office.refusal('POST', 'checkouts', { plan: 'summer' })).toBe('422 season_over');
  });
});

describe('auto-renewal', () => {
  test.each([
    ['2027-06-01', 'as a trial'],
    ['2027-12-31', 'as an anchor, when a trial would be too short'],
  ])('turned on in mid-term (%s) starts charging when the prepaid time ends, %s', async (day) => {
    await office.buy(await office.member('Ada'));
    office.at(day);
    const subscription = await pays({ plan: 'annual', member: ADA, autoRenew: true });
    expect([await office.billed(ADA), await office.money(ADA)]).toEqual([
      ['2027-01-01 to 2027-12-31 annual active renews'],
      ['2027-01-01 12000 paid'],
    ]);

    stripe.renew(subscription);
    await office.hear();
    expect(await office.billed(ADA)).toEqual([
      '2027-01-01 to 2027-12-31 annual renewed',
      '2028-01-01 to 2028-12-31 annual active renews',
    ]);
  });

  test('of a fixed year charges the days left once, then the full price at each new year', async () => {
    office.at('2027-12-01');
    stripe.renew(await pays({ plan: 'year', email: ADA, autoRenew: true }));
    await office.hear();
    expect(await office.billed(ADA)).toEqual([
      '2027-12-01 to 2027-12-31 year renewed',
      '2028-01-01 to 2028-12-31 year active renews',
    ]);
    expect(await office.money(ADA)).toEqual(['2027-12-01 3100 paid', '2028-01-01 36500 paid']);
  });

  test('can be turned off and on again, and the term runs on', async () => {
    const subscription = await pays({ plan: 'silver', email: ADA, autoRenew: true });
    for (const on of [false, true]) {
      expect(await office.put(`terms/${(await lastTerm()).id}/auto-renewal`, { on })).toMatchObject(
        { autoRenews: on, state: 'active' },
      );
      await office.hear();
      expect([subscription.cancelAtPeriodEnd, (await lastTerm()).autoRenews]).toEqual([!on, on]);
    }
  });

  test('never leaves two subscriptions billing for one track', async () => {
    const request = { plan: 'silver', member: await office.member('Ada'), autoRenew: true };
    const tabs = [await office.post('checkouts', request), await office.post('checkouts', request)];
    const [older, newer] = tabs.map(({ id }, index) =>
      stripe.at(`2027-01-01T00:0${index}:00Z`).complete(id),
    );
    await office.receive(...stripe.news());
    await office.hear();

    expect([older.cancelAtPeriodEnd, newer.cancelAtPeriodEnd]).toEqual([true, undefined]);
    expect((await office.list('terms')).filter(({ autoRenews }) => autoRenews)).toMatchObject([
      { stripeSubscription: newer.id },
    ]);
    expect(await office.refusal('POST', 'checkouts', request)).toBe('409 subscription_running');
  });

  test('a cheque beside a subscription is flagged, and its time is pushed back and not lost', async () => {
    const subscription = await pays({ plan: 'silver', email: ADA, autoRenew: true });
    expect((await office.post('payments', { member: ADA, plan: 'annual' })).flag).toBe(
      'subscription_running',
    );
    stripe.renew(subscription);
    await office.hear();
    expect((await office.billed(ADA)).at(-1)).toBe('2027-03-01 to 2028-02-29 annual pending');
  });
});

describe('cancelling a term', () => {
  test.each(['now', 'at-end'])(
    '%s stops its subscription, and undoing that resumes it',
    async (when) => {
      const subscription = await pays({ plan: 'silver', email: ADA, autoRenew: true });
      const { id } = await lastTerm();
      expect((await office.post(`terms/${id}/cancel`, { when })).autoRenews).toBe(false);
      await office.hear();
      expect(subscription.cancelAtPeriodEnd).toBe(true);
      await office.post(`terms/${id}/restore`);
      await office.hear();
      expect([subscription.cancelAtPeriodEnd, await office.billed(ADA)]).toEqual([
        false,
        ['2027-01-01 to 2027-01-31 silver active renews'],
      ]);
    },
  );

  test('and undoing it does not turn on a renewal that the member had turned off', async () => {
    const subscription = await pays({ plan: 'silver', email: ADA, autoRenew: true });
    const { id } = await lastTerm();
    await office.put(`terms/${id}/auto-renewal`, { on: false });
    await office.post(`terms/${id}/cancel`);
    await office.post(`terms/${id}/restore`);
    await office.hear();
    expect(subscription.cancelAtPeriodEnd).toBe(true);
  });

  test('while its renewal is being collected ends the subscription at once', async () => {
    const subscription = await pays({ plan: 'silver', email: ADA, autoRenew: true });
    stripe.decline(stripe.startNextPeriod(subscription));
    await office.hear();
    await office.post(`terms/${(await lastTerm()).id}/cancel`);
    await office.hear();
    expect(subscription.status).toBe('canceled');
  });

  test('with no key says that Stripe has not been told', async () => {
    await pays({ plan: 'silver', email: ADA, autoRenew: true });
    office.parts.stripe = null;
    await office.post(`terms/${(await lastTerm()).id}/cancel`);
    await office.hear();
    expect(await office.list('attention')).toMatchObject([
      { reason: expect.stringMatching(/STRIPE_SECRET_KEY.*stop the subscription/) },
    ]);
  });
});

describe('changing a subscription', () => {
  const change = async (request) => {
    await office.patch(`terms/${(await lastTerm()).id}/subscription`, request);
    await office.hear();
  };

  test("upward is billed at Stripe's own proration, and keeps the quantity", async () => {
    stripe.subscribe({ email: ADA, price: SILVER, quantity: 2 });
    await office.hear();
    office.at('2027-01-16T12:00:00Z');
    await change({ plan: 'gold' });
    await change({ quantity: 3 });
    expect(await office.billed(ADA)).toEqual(['2027-01-01 to 2027-01-31 gold x3 active renews']);
    expect(await office.money(ADA)).toEqual([
      '2027-01-01 2000 paid quantity_unused',
      '2027-01-16 1500 paid upgrade quantity_unused',
      '2027-01-16 2000 paid upgrade quantity_unused',
    ]);
    expect(
      await office.refusal('POST', `terms/${(await lastTerm()).id}/change-plan`, {
        plan: 'silver',
      }),
    ).toBe('409 billed_by_stripe');
  });

  test('downward waits for the renewal', async () => {
    const subscription = stripe.subscribe({ email: ADA, price: GOLD });
    await office.hear();
    office.at('2027-01-10');
    await change({ plan: 'silver' });
    expect(await lastTerm()).toMatchObject({ plan: 'gold', nextPlan: 'silver' });
    stripe.renew(subscription);
    await office.hear();
    expect(await office.billed(ADA)).toEqual([
      '2027-01-01 to 2027-01-31 gold renewed',
      '2027-02-01 to 2027-02-28 silver active renews',
    ]);
  });

  test('so often that the invoice hides its plan line still renews', async () => {
    const subscription = stripe.subscribe({ email: ADA, price: SILVER });
    for (let day = 2; day <= 8; day += 1)
      stripe.at(`2027-01-0${day}`).switch(subscription, { quantity: day });
    stripe.pageSize = 4;
    stripe.renew(subscription);
    await office.hear();
    expect(await office.billed(ADA)).toEqual([
      '2027-01-01 to 2027-01-31 silver x8 renewed',
      '2027-02-01 to 2027-02-28 silver x8 active renews',
    ]);
  });
});
