import { execFileSync } from 'node:child_process';
import Stripe from 'stripe';
import { processEvent, tryEvent } from '../../activities/stripe-event.js';
import { waitingEvents } from '../../ledger/records/inbox.js';
import { WEBHOOK_SECRET } from '../support/api.js';
import { openOffice } from '../support/office.js';
import { configWith, plan } from '../support/plans.js';
import { openStripeOffice, STRIPE_CONFIG, YEARLY } from '../support/stripe/office.js';

const ADA = 'ada@example.org';
const annual = { tenure_plan: 'annual' };
let office, stripe;
beforeEach(async () => {
  office = await openStripeOffice();
  stripe = office.at('2027-03-10');
});
const states = async () => (await office.list('stripe-events')).map(({ state }) => state);

test("the fake's objects fit the SDK's types", () => {
  const options =
    '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node'.split(' ');
  expect(
    execFileSync(
      process.execPath,
      ['node_modules/typescript/bin/tsc', ...options, 'test/support/stripe/objects.ts'],
      { encoding: 'utf8' },
    ),
  ).toBe('');
});

describe('the webhook', () => {
  const payload = JSON.stringify({ id: 'evt_1', type: 'customer.created' });

  test('refuses a wrong, stale or missing signature, and says nothing of the secret', async () => {
    const sign = (options) =>
      Stripe.webhooks.generateTestHeaderString({ payload, secret: WEBHOOK_SECRET, ...options });
    for (const signature of [
      sign({ secret: 'whsec_other' }),
      sign({ timestamp: Math.floor(Date.now() / 1000) - 301 }),
      sign({ payload: `${payload} ` }),
      '',
    ]) {
      const { status, body } = await office
        .as(null)
        .call('POST', '/webhooks/stripe', payload, { 'stripe-signature': signature });
      expect([status, body.code, JSON.stringify(body).includes('whsec')]).toEqual([
        400,
        'invalid_signature',
        false,
      ]);
    }
    expect(await states()).toEqual([]);
  });

  test('takes any of several secrets, and with none refuses everything', async () => {
    const rolled = await openOffice(configWith(), {
      stripeWebhookSecrets: ['whsec_new', WEBHOOK_SECRET],
    });
    expect([
      (await rolled.deliver(payload)).status,
      (await rolled.deliver(payload, 'whsec_new')).status,
    ]).toEqual([200, 200]);
    const unset = await openOffice(configWith(), { stripeWebhookSecrets: [] });
    expect((await unset.deliver(payload)).body.code).toBe('webhooks_not_set_up');
  });

  test('refuses what is signed but is no event, and ignores a thin one', async () => {
    for (const body of ['null', '[]', 'not json', '{"id":1}'])
      expect((await office.deliver(body)).body.code).toBe('invalid_event');
    await office.receive({
      id: 'evt_thin',
      object: 'v2.core.event',
      type: 'v1.billing.meter.error_report_triggered',
    });
    expect(await states()).toEqual(['ignored']);
  });
});

test('who: the member that checkout named, else the customer, else the email, else someone new', async () => {
  const [ada, ben] = [
    await office.post('members', { email: ADA }),
    await office.post('members', { email: 'ben@example.org' }),
  ];
  stripe.checkout({ metadata: annual, customer: 'cus_ada', email: 'ADA@example.org' });
  stripe.checkout({ metadata: annual, customer: 'cus_ada', email: ben.email });
  stripe.checkout({
    metadata: { ...annual, tenure_member: ben.id },
    customer: 'cus_ada',
    email: ADA,
  });
  stripe.checkout({ metadata: annual, email: 'cy@example.org', name: 'Cy\0 Young' });
  await office.hear();

  const cy = await office.get('members/cy@example.org');
  expect((await office.list('payments')).map(({ member, payer }) => [member, payer])).toEqual([
    [ada.id, ada.id],
    [ada.id, ada.id],
    [ben.id, ada.id],
    [cy.id, cy.id],
  ]);
  expect(await office.list('terms?stripeCustomer=cus_ada')).toHaveLength(3);
});

test("a payment keeps Stripe's own record, without its client secret", async () => {
  const { intent } = stripe.checkout({
    intentMetadata: { ...annual, tenure_chapter: 'north' },
    customer: 'cus_1',
    email: ADA,
  });
  await office.receive(stripe.news()[0]);
  const [payment] = await office.list(`payments?paymentIntent=${intent}&stripeCustomer=cus_1`);
  expect(payment).toMatchObject({
    amount: 12000,
    currency: 'usd',
    stripeRecord: { id: intent },
    term: { chapter: 'north' },
  });
  expect(JSON.stringify(payment)).not.toContain('hush');
  expect((await office.get(`members/${payment.member}`)).email).toBe(ADA);
});

test('a free session is a payment of nothing, and a bank debit gives no access while it is pending', async () => {
  stripe.checkout({ metadata: annual, email: ADA, amount: 0 });
  stripe.checkout({ metadata: annual, email: 'ben@example.org', delayed: true });
  await office.hear();
  expect([await office.money(ADA), await office.hasAccess(ADA)]).toEqual([
    ['2027-03-10 0 paid'],
    true,
  ]);
  expect([
    await office.money('ben@example.org'),
    await office.hasAccess('ben@example.org'),
  ]).toEqual([['2027-03-10 12000 pending'], false]);
});

test('the rest of the Stripe account creates nothing', async () => {
  const donation = stripe.checkout({
    email: ADA,
    items: [{ price: 'price_donation', quantity: 1 }],
  });
  stripe.refund(donation);
  stripe.renew(stripe.subscribe({ email: ADA, price: { ...YEARLY, id: 'price_magazine' } }));
  stripe.emit('payment_intent.payment_failed', {
    id: 'pi_declined',
    amount: 1,
    currency: 'usd',
    metadata: annual,
  });
  await office.hear();
  expect(new Set(await states())).toEqual(new Set(['ignored']));
  expect([await office.list('members'), await office.list('payments')]).toEqual([[], []]);
});

describe('needs attention', () => {
  test('an unknown plan waits, blocks no other event, and applies once the plan exists', async () => {
    stripe.checkout({ metadata: { tenure_plan: 'student' }, email: ADA });
    stripe.checkout({ metadata: annual, email: 'ben@example.org' });
    await office.hear();
    expect(await office.list('attention')).toMatchObject([
      { kind: 'event', code: 'plan_not_found', reason: 'There is no plan "student".' },
    ]);
    expect((await office.list('members')).map(({ email }) => email)).toEqual(['ben@example.org']);

    office.at('2027-04-01');
    await office.put('config', {
      ...STRIPE_CONFIG,
      plans: [...STRIPE_CONFIG.plans, plan('student')],
    });
    await office.work();
    expect([await office.billed(ADA), await office.attention()]).toEqual([
      ['2027-03-10 to 2028-03-09 student active'],
      [],
    ]);
  });

  test('an unknown member waits until it is retried, and a broken event until it is dismissed', async () => {
    stripe.checkout({ metadata: { ...annual, tenure_member: ADA } });
    stripe.checkout({ metadata: { ...annual, tenure_quantity: 'lots' } });
    stripe.emit('invoice.paid', { id: 7 });
    await office.hear();
    const [unknown, ...broken] = await office.list('attention?limit=2');
    expect([unknown, ...broken].map(({ reason }) => reason.split(/[:.]/)[0])).toEqual([
      'There is no member "ada@example',
      'tenure_quantity',
      'id',
    ]);

    await office.member('Ada');
    await office.post(`attention/${unknown.id}/retry`);
    for (const { id } of broken)
      await office.post(`attention/${id}/dismiss`, { reason: 'Refunded by hand' });
    await office.work();
    expect([await office.hasAccess(ADA), await office.attention()]).toEqual([true, []]);
  });

  test('money for a season that is over is kept and flagged, and buys the next one when retried', async () => {
    office.at('2027-09-05').checkout({ metadata: { tenure_plan: 'summer' }, email: ADA });
    await office.hear();
    const [concern] = await office.list('attention');
    expect([concern.kind, await office.money(ADA)]).toEqual([
      'payment',
      ['2027-09-05 12000 paid season_over'],
    ]);

    const next = plan('summer', {
      term: { kind: 'season', firstDay: '2028-06-01', lastDay: '2028-08-31' },
    });
    await office.put('config', { ...STRIPE_CONFIG, plans: [next] });
    await office.post(`attention/${concern.id}/retry`);
    expect([await office.billed(ADA), await office.money(ADA)]).toEqual([
      ['2028-06-01 to 2028-08-31 summer pending'],
      ['2027-09-05 12000 paid'],
    ]);
  });

  test('a partial refund, an inquiry and an open dispute are flagged and leave the term', async () => {
    const [first, second, third] = [1, 2, 3].map(() =>
      stripe.checkout({ metadata: annual, email: ADA }),
    );
    stripe.refund(first, 500);
    stripe.dispute(second, 'warning_needs_response');
    stripe.dispute(third, 'under_review');
    await office.hear();
    expect(await office.attention()).toEqual(['partial_refund', 'dispute_inquiry', 'dispute_open']);
    expect(await office.list('terms?state=cancelled')).toEqual([]);

    stripe.dispute(second, 'warning_closed');
    await office.post(`attention/${(await office.list('attention'))[0].id}/dismiss`);
    await office.hear();
    expect(await office.attention()).toEqual(['dispute_open']);
  });

  test('a Payment Link waits for a key', async () => {
    office.parts.stripe = null;
    stripe.checkout({ email: ADA, items: [{ price: YEARLY.id, quantity: 1 }] });
    await office.hear();
    expect(await office.attention()).toEqual(['stripe_key_needed']);
  });

  test('while Stripe fails, an event is retried, then applied from what it carries or left waiting', async () => {
    stripe.subscribe({ email: ADA, price: YEARLY });
    stripe.checkout({ email: 'ben@example.org', items: [{ price: YEARLY.id, quantity: 1 }] });
    const [invoice, link] = stripe
      .news()
      .filter(({ type }) => /^invoice.paid|^checkout/.test(type));
    for (const event of [invoice, link]) await office.deliver(event);
    stripe.fault = () => 429;

    await expect(processEvent(office.parts, invoice.id, 1)).rejects.toThrow('Stripe answered 429');
    await processEvent(office.parts, invoice.id, 5);
    expect(await office.hasAccess(ADA)).toBe(true);
    stripe.fault = () => 500;
    await expect(processEvent(office.parts, link.id, 5)).rejects.toThrow('Stripe answered 500');
    await processEvent(office.parts, link.id, 12);
    expect(await office.attention()).toEqual(['stripe_unavailable']);
  });

  test('a refused key is named without being shown', async () => {
    office.parts.stripe = stripe.connect('sk_test_wrong');
    stripe.checkout({ email: ADA, items: [{ price: YEARLY.id, quantity: 1 }] });
    await office.hear();
    expect(await office.attention()).toEqual(['stripe_key_refused']);
    expect(JSON.stringify(await office.list('attention'))).not.toContain('sk_test');
  });
});

describe('test-mode events never touch a live installation', () => {
  test('known by its key', async () => {
    office.parts.stripe = stripe.connect('sk_live_fake');
    stripe.checkout({ metadata: annual, email: ADA });
    await office.hear();
    expect([await states(), await office.list('members')]).toEqual([['ignored', 'ignored'], []]);
  });

  test('known, with no key, by its first live event', async () => {
    office.parts.stripe = null;
    for (const livemode of [true, false])
      Object.assign(stripe, { livemode }).checkout({ metadata: annual, email: ADA });
    await office.hear();
    expect(await office.money(ADA)).toHaveLength(1);
  });

  test('and live money is not dropped by a test installation', async () => {
    Object.assign(stripe, { livemode: true }).checkout({ metadata: annual, email: ADA });
    await office.hear();
    expect(new Set(await office.attention())).toEqual(new Set(['live_event_test_key']));
  });
});

test('erasing a person leaves no trace of them in any table, while the payment stays and can be refunded', async () => {
  const purchase = stripe.checkout({
    metadata: annual,
    email: 'zelda.old@example.org',
    name: 'Zelda Quux',
    customer: 'cus_1',
  });
  stripe.emit('customer.updated', { id: 'cus_1', name: 'Zelda Quux' });
  const events = stripe.events;
  await office.hear();
  const { id } = await office.patch('members/zelda.old@example.org', {
    email: 'zelda@example.org',
  });
  const [term] = await office.list('terms');
  await office.call(
    'PATCH',
    `terms/${term.id}`,
    { notes: 'Zelda coxes', reason: 'Zelda asked' },
    { 'idempotency-key': 'k' },
  );
  expect(await office.post(`members/${id}/erase`)).toMatchObject({ email: null, name: null });
  await office.receive(...events);

  const { rows: tables } = await office.database.pool.query(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`,
  );
  for (const { tablename } of tables) {
    const { rows } = await office.database.pool.query(
      `SELECT t::text FROM "${tablename}" t WHERE t::text ILIKE '%zelda%'`,
    );
    expect({ tablename, rows }).toEqual({ tablename, rows: [] });
  }
  stripe.refund(purchase);
  await office.hear();
  expect(await office.money(id)).toEqual(['2027-03-10 12000 refunded']);
});

test('a price that is listed while its event is being tried is not missed', async () => {
  stripe.checkout({
    email: ADA,
    items: [{ price: 'price_late', quantity: 1 }],
  });
  const event = stripe.news().find(({ type }) => type === 'checkout.session.completed');
  await office.deliver(event);
  const before = await office.ledger.read();
  const [waiting] = await waitingEvents(before, [event.id]);
  const config = await office.get('config');
  config.plans[0].stripePrices.push('price_late');
  await office.put('config', config);

  await expect(tryEvent(office.parts, before, waiting, 1)).rejects.toThrow('listed meanwhile');
  await office.work();
  expect(await office.list(`terms?member=${ADA}`)).toHaveLength(1);
});
