import { openStripeOffice, YEARLY } from '../support/stripe/office.js';
import { signedIn, Visitor } from '../support/visitor.js';

const ADA = 'ada@example.org';

let office, stripe;
beforeEach(async () => {
  office = await openStripeOffice();
  stripe = office.at('2027-01-01');
});

const words = ({ html }) => html.replace(/<[^>]+>/g, ' ').replace(/\s+/g, ' ');

describe('the page after Checkout', () => {
  /** Gives the session, and the page that Stripe sends its buyer to. */
  async function opens(form = {}, visitor = new Visitor(office.url)) {
    expect((await visitor.post('/join/annual', form)).status).toBeLessThan(400);
    const [session, { success_url }] = [...stripe.open].at(-1);
    const { pathname, search } = new URL(success_url.replace('{CHECKOUT_SESSION_ID}', session));
    return { session, back: () => visitor.get(pathname + search) };
  }

  test.each([{}, { autoRenew: 'yes' }])(
    'waits, then shows the plan and dates: %j',
    async (form) => {
      const { session, back } = await opens(form);
      const waiting = await back();
      expect(words(waiting)).toContain('waiting for Stripe');
      expect(waiting.headers.get('refresh')).toContain(`session=${session}&look=2`);

      stripe.complete(session, { email: ADA, name: 'Ada Quux' });
      await office.hear();
      const done = await back();
      expect(words(done)).toMatch(/in place.*Plan annual.*1 Jan\w* 2027.*31 Dec\w* 2027/i);
      expect([done.headers.get('refresh'), /Quux|ada@/.test(done.html)]).toEqual([null, false]);
    },
  );

  test('says that a bank debit is on its way, and that it has failed', async () => {
    const { session, back } = await opens();
    const debit = stripe.complete(session, { email: ADA, delayed: true });
    await office.hear();
    expect(words(await back())).toContain('bank debit is on its way');
    stripe.at('2027-01-05').settle(debit, 'failed');
    await office.hear();
    expect(words(await back())).toContain('nothing was bought');
  });

  test('says when auto-renewal begins after prepaid time', async () => {
    await office.buy(await office.member('Ada'));
    const { session, back } = await opens(
      { autoRenew: 'yes' },
      await signedIn(office, 'member', ADA),
    );
    stripe.complete(session);
    await office.hear();
    expect(words(await back())).toContain('Nothing is charged until');
  });

  test('says when the club must look at the payment, and stops looking for a session that never comes', async () => {
    const { session, back } = await opens();
    stripe.checkout({
      session,
      metadata: { tenure_plan: 'annual', tenure_member: 'gone@example.org' },
    });
    await office.hear();
    expect(words(await back())).toContain('need not pay again');
    const last = await new Visitor(office.url).get('/join/done/thanks?session=cs_none&look=40');
    expect([last.status, last.headers.get('refresh')]).toEqual([200, null]);
  });
});

describe("a subscriber's own page", () => {
  let subscription, ada, path;
  beforeEach(async () => {
    subscription = stripe.subscribe({ email: ADA, price: YEARLY });
    await office.hear();
    path = `/account/terms/${(await office.lastTerm(ADA)).id}`;
  });
  const page = async () => words(await (ada = await signedIn(office, 'member', ADA)).get(path));

  test('says that a change is asked for, and that Stripe has refused it', async () => {
    await page();
    await ada.post(`${path}/auto-renewal`);
    expect(await page()).toMatch(/It is off.*Stripe has yet to confirm/);
    stripe.fault = ({ method }) => (method === 'POST' ? 400 : undefined);
    await office.hear();
    expect(await page()).toMatch(/Turn it off.*did not go through.*It is on/);
  });

  test('says that collection is paused, and asks for no renewal', async () => {
    stripe.update(subscription, { paused: true });
    await office.hear();
    expect(await page()).toMatch(/Turn it off.*It is paused/);
    expect(await page()).not.toContain('Continue to payment');
  });

  test('asks for no renewal while a debit is on its way, and offers one when it has failed', async () => {
    const invoice = stripe.debit(stripe.startNextPeriod(subscription));
    stripe.at('2028-01-10');
    await office.hear();
    expect(await page()).toContain('bank debit for the renewal is on its way');
    expect(await page()).not.toContain('Continue to payment');
    stripe.decline(invoice);
    await office.hear();
    expect(await page()).toMatch(/could not be collected.*Continue to payment/);
  });
});

test("staff see who pays another price than the plan's, and move them", async () => {
  const subscription = stripe.subscribe({
    email: ADA,
    name: 'Ada',
    price: { ...YEARLY, amount: 11000 },
  });
  await office.hear();
  await office.post('staff', { email: 'tess@example.org', role: 'staff' });
  const tess = await signedIn(office, 'staff', 'tess@example.org');
  const path = '/admin/plans/annual/subscribers';
  expect(words(await tess.get(path))).toMatch(/Ada.*\$110\.00.*\$120\.00.*Move 1 subscriber/);

  await tess.post(path);
  await office.hear();
  expect(subscription.price.amount).toBe(12000);
  expect(words(await tess.get(path))).toContain('Every subscriber is on');
});
