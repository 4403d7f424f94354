// What staff, members and Stripe do to a subscription, in combination.
import { processEvent } from '../../activities/stripe-event.js';
import { plan } from '../support/plans.js';
import { GOLD, SILVER, STRIPE_CONFIG, YEARLY } from '../support/stripe/office.js';
import { ADA, day, LOCKER, office, onTerm, stripe, subscribes, turn } from './subscriber.js';

const renews = async () => (await office.lastTerm(ADA)).autoRenews;
const leave = () => office.post(`members/${ADA}/leave`, { reason: 'resigned' }).then(office.hear);

test('off after an extension is shown as off, and can be undone', async () => {
  const subscription = await subscribes();
  await onTerm('post', '/extend', { months: 3 });
  await turn(false);
  expect(await renews()).toBe(false);
  await turn(true);
  expect([await renews(), subscription.cancelAtPeriodEnd]).toEqual([true, false]);
});

test('a new subscription behind one that is off is shown, moved and stopped', async () => {
  const old = await subscribes();
  await turn(false);
  office.at('2027-06-01');
  const next = await office.pays({ plan: 'patron', member: ADA, autoRenew: true });
  await turn(true);
  expect([await renews(), old.cancelAtPeriodEnd]).toEqual([true, true]);
  expect(await office.refusal('POST', 'checkouts', { plan: 'annual', member: ADA })).toBe(
    '409 subscription_running',
  );
  expect((await office.post('plans/annual/move-subscribers?dryRun=true')).data).toEqual([]);

  await onTerm('post', '/extend', { months: 1 });
  expect([day(old.end), day(next.end)]).toEqual(['2028-01-01', '2028-02-01']);
  await leave();
  expect([next.cancelAtPeriodEnd, await office.attention()]).toEqual([true, []]);
});

test('and takes over at its end', async () => {
  const old = await subscribes();
  await turn(false);
  const next = await office.pays({ plan: 'annual', member: ADA, autoRenew: true });
  stripe.at('2028-01-01').end(old);
  stripe.renew(next);
  await office.hear();
  expect([await office.billed(ADA), await office.attention()]).toEqual([
    ['2027-01-01 to 2027-12-31 annual renewed', '2028-01-01 to 2028-12-31 annual active renews'],
    [],
  ]);
});

test('of two subscriptions that wait for one prepaid term, the older is stopped', async () => {
  await office.buy(await office.member('Ada'));
  const request = { plan: 'annual', member: ADA, autoRenew: true };
  const tabs = [await office.post('checkouts', request), await office.post('checkouts', request)];
  const both = tabs.map(({ id }, index) => stripe.at(`2027-01-01T00:0${index}:00Z`).complete(id));
  await office.hear();
  expect([both.map((each) => each.cancelAtPeriodEnd), await renews()]).toEqual([
    [true, undefined],
    true,
  ]);
});

test('a renewal that is paid after a cancellation in the Dashboard buys its period', async () => {
  const subscription = await subscribes();
  const invoice = stripe.debit(stripe.startNextPeriod(subscription));
  stripe.at('2028-01-03').end(subscription);
  stripe.at('2028-01-09').pay(invoice);
  await office.hear();
  expect((await office.billed(ADA)).at(-1)).toBe('2028-01-01 to 2028-12-31 annual active');
});

test('an item that is added beside the membership and then takes its place renews it', async () => {
  const subscription = await subscribes();
  const item = {
    item: 'si_new',
    price: { id: 'price_new', amount: 13000, months: 12 },
    quantity: 1,
  };
  stripe.at('2027-12-01').update(subscription, { others: [{ ...subscription, ...item }] });
  await office.hear();
  stripe.update(subscription, { ...item, others: [] });
  stripe.renew(subscription);
  await office.hear();
  expect((await office.billed(ADA)).at(-1)).toBe('2028-01-01 to 2028-12-31 annual active renews');
});

test("dismissing a locker's invoice dismisses no other item's, and leaving stops what is left", async () => {
  const subscription = await subscribes();
  stripe.at('2027-02-01').addItem(subscription, LOCKER);
  await office.hear();
  await office.post(`attention/${(await office.list('attention'))[0].id}/dismiss`);
  stripe.addItem(subscription, { ...LOCKER, id: 'price_gym' });
  await office.hear();
  expect(await office.attention()).toEqual(['not_for_membership']);

  stripe.update(subscription, { ...subscription.others[0], others: [] });
  await office.hear();
  await leave();
  expect(subscription.cancelAtPeriodEnd).toBe(true);
});

test('a charge that was pending does not make the wait for a moved renewal a purchase', async () => {
  const subscription = await subscribes();
  subscription.pendingLines.push(...stripe.invoiceFor({}, LOCKER).lines);
  stripe.at('2027-03-01');
  await onTerm('patch', '/subscription', { plan: 'silver' });
  expect([await office.billed(ADA), await office.attention()]).toEqual([
    ['2027-01-01 to 2027-12-31 annual active renews'],
    ['not_for_membership'],
  ]);
});

test('leaving during a first debit stops the subscription, and the money is flagged', async () => {
  const metadata = { tenure_plan: 'annual' };
  const subscription = await subscribes({ byDebit: true, metadata, sessionMetadata: metadata });
  expect(await office.refusal('POST', `members/${ADA}/erase`)).toBe('409 subscription_running');
  office.at('2027-01-03');
  await leave();
  stripe.at('2027-01-08').pay(stripe.invoices[0]);
  await office.hear();
  expect([subscription.status, await office.attention()]).toEqual(['canceled', ['member_left']]);
});

test('a pause after an extension stops access, and resuming gives it back', async () => {
  const subscription = await subscribes();
  await onTerm('post', '/extend', { months: 3 });
  stripe.at('2028-02-01').pause(subscription);
  await office.hear();
  expect(await office.hasAccess(ADA)).toBe(false);
  stripe.at('2028-03-01').resume(subscription, 'unchanged');
  await office.hear();
  expect(await office.hasAccess(ADA)).toBe(true);
});

test('off during a pause gives back the time that was left', async () => {
  const subscription = await subscribes();
  stripe.at('2027-03-01').pause(subscription);
  await turn(false);
  expect(await office.billed(ADA)).toEqual(['2027-01-01 to 2027-12-31 annual active']);
});

test('no change of plan is made while a renewal is being collected', async () => {
  stripe.debit(stripe.startNextPeriod(await subscribes({ price: GOLD })));
  await office.hear();
  const path = `terms/${(await office.lastTerm(ADA)).id}/subscription`;
  expect(await office.refusal('PATCH', path, { plan: 'silver' })).toBe('409 renewal_under_way');
});

test.each(['the portal', 'Tenure'])(
  'a change that waits is taken back in %s, at the old price',
  async (where) => {
    const kept = { ...GOLD, amount: 2500 };
    const subscription = await subscribes({ price: kept });
    stripe.at('2027-01-10');
    await onTerm('patch', '/subscription', { plan: 'silver' });
    stripe.at('2027-01-12');
    if (where === 'Tenure') await onTerm('patch', '/subscription', { plan: 'gold' });
    else stripe.switch(subscription, { price: kept }, 'none');
    await office.hear();
    expect([subscription.price.amount, await office.lastTerm(ADA)]).toMatchObject([
      2500,
      { plan: 'gold', nextPlan: null },
    ]);
  },
);

test('a new price is told once, also when the first try lost its answer', async () => {
  await subscribes({ price: { ...YEARLY, amount: 11000 } });
  await office.post('plans/annual/move-subscribers');
  await office.post('plans/annual/move-subscribers');
  const { id } = await office.database.prisma.stripeEvent.findFirst({
    where: { state: 'received' },
  });
  stripe.failNext(undefined, undefined, undefined, 429);
  await expect(processEvent(office.parts, id, 1)).rejects.toThrow('429');
  await office.hear();
  expect(await office.notices(ADA)).toEqual(['welcome', 'price-change']);
});

test('a refused request is not retried against a later wish', async () => {
  const subscription = await subscribes();
  stripe.failNext(undefined, 400);
  await turn(false);
  await turn(true);
  expect([subscription.cancelAtPeriodEnd, await office.attention()]).toEqual([undefined, []]);
});

test('a donation by debit holds no membership open that is ending', async () => {
  const { customer } = await subscribes({ price: SILVER });
  await turn(false);
  stripe.at('2027-01-31T12:00:00Z').checkout({ customer, amount: 500, delayed: true });
  await office.hear();
  expect(await office.hasAccess(ADA, '2027-02-05')).toBe(false);
});

test("a switch in Stripe to another track's plan is flagged", async () => {
  const gym = plan('gym', { stripePrices: ['price_gym'] });
  await office.put('config', { ...STRIPE_CONFIG, plans: [...STRIPE_CONFIG.plans, gym] });
  const subscription = await subscribes();
  stripe.at('2027-03-01').switch(subscription, { price: { ...YEARLY, id: 'price_gym' } }, 'none');
  stripe.renew(subscription);
  await office.hear();
  expect(await office.attention()).toEqual(['other_track']);
});
