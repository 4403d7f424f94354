// What Tenure asks of Stripe: it cuts no paid time short, and what is shown is what Stripe will do.
import { Refused } from '../support/stripe/fake.js';
import { SILVER, STRIPE_CONFIG, YEARLY } from '../support/stripe/office.js';
import { ADA, day, LOCKER, office, onTerm, stripe, subscribes, turn } from './subscriber.js';

describe('turning auto-renewal off', () => {
  test('while a bank debit is on its way keeps access, and the year stands when it clears', async () => {
    const subscription = await subscribes({ price: { ...SILVER, months: 12 } });
    const invoice = stripe.debit(stripe.startNextPeriod(subscription));
    stripe.at('2028-01-03');
    await turn(false);
    expect([subscription.status, await office.hasAccess(ADA, '2028-01-08')]).toEqual([
      'canceled',
      true,
    ]);

    stripe.at('2028-01-09').pay(invoice);
    await office.hear();
    expect((await office.billed(ADA)).at(-1)).toBe('2028-01-01 to 2028-12-31 silver active');
    expect(await office.list('books')).toEqual([]);
  });

  test('after a switch was declined leaves the days that were paid', async () => {
    const subscription = await subscribes({ price: SILVER });
    stripe
      .at('2027-01-12')
      .switch(subscription, { price: YEARLY }, 'always_invoice', (invoice) =>
        stripe.decline(invoice),
      );
    await turn(false);
    expect([subscription.status, await office.billed(ADA)]).toEqual([
      'canceled',
      ['2027-01-01 to 2027-01-31 silver active'],
    ]);
  });

  test('just after a renewal that has not been heard of yet can be undone', async () => {
    const subscription = await subscribes();
    const { id } = await office.lastTerm(ADA);
    stripe.renew(subscription);
    await office.put(`terms/${id}/auto-renewal`, { on: false });
    await office.hear();
    await turn(true);
    expect((await office.billed(ADA)).at(-1)).toBe('2028-01-01 to 2028-12-31 annual active renews');
  });

  test('leaves a later cancellation in the Dashboard its effect', async () => {
    const subscription = await subscribes();
    await turn(false);
    stripe.at('2027-03-01').end(subscription);
    await office.hear();
    expect(await office.hasAccess(ADA)).toBe(false);
  });

  test('releases a schedule', async () => {
    const subscription = await subscribes({ schedule: 'sub_sched_1' });
    await turn(false);
    expect([subscription.cancelAtPeriodEnd, await office.attention()]).toEqual([true, []]);
  });

  test("beside a monthly item ends at the membership's own end", async () => {
    const subscription = await subscribes();
    stripe.at('2027-02-01').addItem(subscription, LOCKER);
    await turn(false);
    expect([subscription.cancelAtPeriodEnd, day(subscription.cancelAt)]).toEqual([
      undefined,
      '2028-01-01',
    ]);
  });

  test("in the portal, which ends it with a monthly item's period, leaves the year", async () => {
    const subscription = await subscribes();
    stripe.at('2027-02-01').addItem(subscription, LOCKER);
    stripe.update(subscription, { cancelAtPeriodEnd: true });
    stripe.at('2027-03-01').end(subscription);
    await office.hear();
    expect(await office.billed(ADA)).toEqual(['2027-01-01 to 2027-12-31 annual active']);
  });

  test.each(['staff', 'the member'])(
    'that Stripe refuses is shown as on, and %s can try again',
    async (who) => {
      const subscription = await subscribes();
      stripe.fault = ({ method }) => (method === 'POST' ? 400 : undefined);
      await turn(false);
      const [item] = await office.list('attention');
      const term = await office.lastTerm(ADA);
      expect([term.autoRenews, item.term, await office.notices(ADA)]).toEqual([
        true,
        term.id,
        ['welcome', 'auto-renewal-unchanged'],
      ]);

      stripe.failNext();
      if (who === 'staff') await office.post(`attention/${item.id}/retry`);
      else await turn(false);
      await office.hear();
      expect([subscription.cancelAtPeriodEnd, (await office.lastTerm(ADA)).autoRenews]).toEqual([
        true,
        false,
      ]);
      expect(await office.attention()).toEqual([]);
    },
  );

  test('can be retried after a refusal that Stripe would repeat for the same key', async () => {
    const subscription = await subscribes();
    const { update } = stripe;
    stripe.update = () => {
      throw new Refused(400, 'Not now');
    };
    await turn(false);
    stripe.update = update;
    await office.post(`attention/${(await office.list('attention'))[0].id}/retry`);
    await office.hear();
    expect(subscription.cancelAtPeriodEnd).toBe(true);
  });
});

describe('turning auto-renewal on', () => {
  test('takes off the end that a schedule has set', async () => {
    const cancelAt = Date.parse('2028-01-01') / 1000;
    const subscription = await subscribes({ schedule: 'sub_sched_1', cancelAt });
    await turn(true);
    expect([subscription.cancelAt, (await office.lastTerm(ADA)).autoRenews]).toEqual([
      undefined,
      true,
    ]);
  });

  test('is refused while collection is paused in Stripe', async () => {
    await subscribes({ paused: true });
    const { id } = await office.lastTerm(ADA);
    expect(await office.refusal('PUT', `terms/${id}/auto-renewal`, { on: true })).toBe(
      '409 subscription_paused',
    );
  });
});

describe('time that staff add', () => {
  test('moves the charge, and taking it off moves the charge back', async () => {
    const subscription = await subscribes();
    stripe.at('2027-06-01');
    await onTerm('post', '/extend', { months: 3 });
    expect(day(subscription.end)).toBe('2028-04-01');
    await onTerm('patch', '', { asSold: true });
    expect(day(subscription.end)).toBe('2028-01-01');
    await onTerm('post', '/extend', { months: 2 });

    stripe.renew(subscription);
    await office.hear();
    expect(await office.billed(ADA)).toEqual([
      '2027-01-01 to 2028-02-29 annual renewed',
      '2028-03-01 to 2029-02-28 annual active renews',
    ]);
    expect([await office.money(ADA), await office.attention(), await office.list('books')]).toEqual(
      [['2027-01-01 12000 paid', '2028-03-01 12000 paid'], [], []],
    );
  });

  test('moves it for a prepaid term, and when auto-renewal comes back on', async () => {
    await office.buy(await office.member('Ada'));
    const subscription = await office.pays({ plan: 'annual', member: ADA, autoRenew: true });
    await turn(false);
    await onTerm('post', '/extend', { months: 1 });
    await turn(true);
    expect([day(subscription.end), await office.billed(ADA)]).toEqual([
      '2028-02-01',
      ['2027-01-01 to 2028-01-31 annual active renews'],
    ]);
  });

  test('never brings a charge into time that was paid for', async () => {
    const subscription = await subscribes();
    await onTerm('patch', '', { lastDay: '2027-06-30' });
    expect(day(subscription.end)).toBe('2028-01-01');
  });

  test('needs attention when the renewal is being collected, and is flagged if that is paid', async () => {
    const invoice = stripe.startNextPeriod(await subscribes());
    stripe.decline(invoice);
    await onTerm('post', '/extend', { months: 3 });
    expect(await office.attention()).toEqual(['renewal_under_way']);
    stripe.pay(invoice);
    await office.hear();
    expect(await office.attention()).toContain('overlaps_paid_time');
  });
});

describe('a subscription that has stopped collecting', () => {
  test('ends when a checkout opens, if it is unpaid', async () => {
    const old = await subscribes({ price: SILVER });
    stripe.decline(stripe.startNextPeriod(old));
    office.at('2027-03-01').update(old, { status: 'unpaid' });
    await office.hear();
    await office.pays({ plan: 'silver', member: ADA, autoRenew: true });
    expect([old.status, await office.hasAccess(ADA), await office.attention()]).toEqual([
      'canceled',
      true,
      [],
    ]);
  });

  test('ends when the member pays another way, once it has had time to settle', async () => {
    const old = await subscribes({ price: SILVER });
    stripe.decline(stripe.startNextPeriod(old));
    await office.hear();
    const request = { plan: 'silver', member: ADA };
    expect(await office.refusal('POST', 'checkouts', request)).toBe('409 subscription_running');

    office.at('2027-02-05');
    await office.post('checkouts', request);
    await office.hear();
    expect(old.status).toBe('past_due');
    await office.pays(request);
    expect([old.status, await office.attention()]).toEqual(['canceled', []]);
  });
});

describe('a change of plan', () => {
  test.each([{ sendInvoice: true }, { byDebit: true }])('upward works for %j', async (how) => {
    Object.assign(await subscribes({ price: SILVER }), how);
    stripe.at('2027-01-16');
    await onTerm('patch', '/subscription', { plan: 'gold' });
    expect(await office.billed(ADA)).toEqual(['2027-01-01 to 2027-01-31 gold active renews']);
  });

  test('from yearly to monthly waits for the paid year to end', async () => {
    const subscription = await subscribes();
    stripe.at('2027-03-01');
    await onTerm('patch', '/subscription', { plan: 'silver' });
    stripe.renew(subscription);
    await office.hear();
    expect(await office.billed(ADA)).toEqual([
      '2027-01-01 to 2027-12-31 annual renewed',
      '2028-01-01 to 2028-01-31 silver active renews',
    ]);
  });

  test('waits for the renewal once the charge has been moved', async () => {
    const subscription = await subscribes();
    await onTerm('post', '/extend', { months: 3 });
    await onTerm('patch', '/subscription', { plan: 'patron' });
    expect([day(subscription.end), await office.lastTerm(ADA)]).toMatchObject([
      '2028-04-01',
      { plan: 'annual', nextPlan: 'patron' },
    ]);
  });
});

describe('a price rise', () => {
  const raise = () =>
    office.put('config', {
      ...STRIPE_CONFIG,
      plans: STRIPE_CONFIG.plans.map((each) =>
        each.code === 'annual' ? { ...each, price: 13000 } : each,
      ),
    });

  test('is previewed, and reaches subscribers from their next renewal', async () => {
    const ada = await subscribes({ quantity: 2 });
    const ben = await subscribes({ email: 'ben@example.org', schedule: 'sub_sched_1' });
    await subscribes({ email: 'cy@example.org', price: SILVER });
    await subscribes({ email: 'di@example.org', cancelAtPeriodEnd: true });
    await raise();
    office.at('2027-06-01');

    const move = async (query = '') => {
      const { data } = await office.post(`plans/annual/move-subscribers${query}`);
      await office.hear();
      return data.map(({ from, to, renewsAt, skipped }) => [
        from,
        to,
        renewsAt.slice(0, 10),
        skipped,
      ]);
    };
    const expected = [
      [24000, 26000, '2028-01-01', null],
      [12000, 13000, '2028-01-01', 'schedule'],
    ];
    expect([await move('?dryRun=true'), ada.price]).toEqual([expected, YEARLY]);
    expect([await move(), await move()]).toEqual([expected, expected.slice(1)]);
    expect([ada.price.amount, ada.quantity, ben.price]).toEqual([13000, 2, YEARLY]);
    expect(stripe.requests.find(({ path }) => path === '/v1/prices').body).toMatchObject({
      product: `prod_${YEARLY.id}`,
      tax_behavior: 'inclusive',
    });
    expect(await office.notices(ADA)).toEqual(['welcome', 'price-change']);

    stripe.renew(ada);
    await office.hear();
    expect((await office.money(ADA)).map((line) => line.slice(0, 16))).toEqual([
      '2027-01-01 24000',
      '2028-01-01 26000',
    ]);
    expect((await office.lastTerm(ADA)).plan).toBe('annual');
  });

  test('that Stripe refuses for one subscriber needs attention and stops no other', async () => {
    const [ada, ben] = [await subscribes(), await subscribes({ email: 'ben@example.org' })];
    await raise();
    stripe.fault = ({ method, path }) =>
      method === 'POST' && path.endsWith(ada.id) ? 400 : undefined;
    await office.post('plans/annual/move-subscribers');
    await office.hear();
    expect([ada.price.amount, ben.price.amount, await office.attention()]).toEqual([
      12000,
      13000,
      ['stripe_refused'],
    ]);
  });
});

test("a member's changed email reaches their Stripe customer, unless that is gone", async () => {
  const subscription = await subscribes();
  await office.patch(`members/${ADA}`, { email: 'ada@example.com' });
  await office.hear();
  expect(subscription.email).toBe('ada@example.com');

  stripe.deletedCustomers.add(subscription.customer);
  await office.patch('members/ada@example.com', { email: ADA });
  await office.hear();
  expect(await office.attention()).toEqual([]);
});
