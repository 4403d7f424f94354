import { openBooks } from './club.js';

// Corrections to payments on which something else has since been built.
let club, ada, ben;
beforeEach(async () => {
  club = await openBooks();
  [ada, ben] = [await club.member('Ada'), await club.member('Ben')];
});

const change = ({ term }, plan: string) =>
  club.post(`terms/${term.id}/change-plan`, { plan, when: 'now' });
const latestPayment = async () => (await club.list('payments')).at(-1);

test('credit passes with its membership, so a void still takes it back', async () => {
  const payment = await club.pay(ada, 'gold');
  await change(payment, 'bronze');
  await club.post(`memberships/${payment.term.membership}/transfer`, { member: ben });
  expect([await club.credit(ada), await club.credit(ben)]).toEqual([0, 73000]);
  await club.post(`payments/${payment.id}/void`);
  expect([await club.credit(ada), await club.credit(ben), await club.attention()]).toEqual([
    0,
    0,
    [],
  ]);
});

test.each(['annual', 'gold', 'life'])(
  'a change to %s is flagged while a correction has moved its term',
  async (plan) => {
    const payment = await club.pay(ada, 'bronze', { paidAt: '2026-12-20' });
    await change(payment, plan);
    await club.patch(`payments/${payment.id}`, { paidAt: '2026-01-20' });
    expect(await club.attention()).toEqual(['priced_for_other_days']);
    await club.patch(`payments/${payment.id}`, { paidAt: '2026-12-20' });
    expect(await club.attention()).toEqual([]);
  },
);

test('a void upgrade is not restored on top of another', async () => {
  const payment = await club.pay(ada);
  await change(payment, 'gold');
  const { id } = await latestPayment();
  await club.post(`payments/${id}/void`);
  await change(payment, 'gold');
  expect(await club.refusal('POST', `payments/${id}/restore`)).toBe('409 plan_changed_since');
});

test('an upgrade on a refunded term needs attention until it is refunded too', async () => {
  const payment = await club.pay(ada);
  await change(payment, 'gold');
  await club.post(`payments/${payment.id}/refund`);
  expect(await club.attention()).toEqual(['upgrade_without_term']);
  await club.post(`payments/${(await latestPayment()).id}/refund`);
  expect(await club.attention()).toEqual([]);
});

test('refunding an upgrade takes back the credit of stepping down again', async () => {
  const payment = await club.pay(ada);
  await change(payment, 'gold');
  await change(payment, 'annual');
  await club.post(`payments/${(await latestPayment()).id}/refund`);
  expect([await club.credit(ada), await club.revenue()]).toEqual([0, 12000]);
});

test('a payment that was met by credit is moved only with its real amount', async () => {
  await change(await club.pay(ada, 'gold'), 'bronze');
  const { id } = await club.pay(ada, 'calendar');
  expect(await club.refusal('PATCH', `payments/${id}`, { member: ben })).toBe(
    '422 paid_with_credit amount',
  );
  await club.patch(`payments/${id}`, { member: ben, amount: 12000 });
  expect([await club.credit(ada), await club.hasAccess(ben)]).toEqual([73000, true]);
});

test('restoring twice leaves a real refund alone', async () => {
  const { id } = await club.pay(ada);
  await club.post(`payments/${id}/refund`, { amount: 5000 });
  for (const step of ['void', 'restore', 'restore']) await club.post(`payments/${id}/${step}`);
  expect(await club.revenue()).toBe(7000);
});

test('the other half of a double entry buys the term while the first is void', async () => {
  const { id } = await club.pay(ada, 'life');
  await club.pay(ada, 'life');
  const state = async () => [await club.terms(ada), await club.attention()];
  await club.post(`payments/${id}/void`);
  expect(await state()).toEqual([['2027-01-01 to null active'], []]);
  await club.post(`payments/${id}/restore`);
  expect(await state()).toEqual([['2027-01-01 to null active'], ['held_for_life']]);
});

test('a back-dated term that gave its days before staff ended it is no double entry', async () => {
  await club.pay(ada, 'annual', { paidAt: '2026-09-23' });
  await club.post(`members/${ada}/leave`, { reason: 'resigned', endAccess: true });
  await club.pay(ada);
  expect(await club.attention()).toEqual([]);
});

test('a removed member is flagged when their payment is restored, and is not merged away', async () => {
  const { id } = await club.pay(ada);
  await club.post(`payments/${id}/void`);
  await club.post(`members/${ada}/leave`, { reason: 'removed' });
  await club.post(`payments/${id}/restore`);
  expect(await club.attention()).toEqual(['member_left']);
  expect(await club.refusal('POST', `members/${ben}/merge`, { duplicate: ada })).toBe(
    '409 member_left',
  );
  await club.delete(`members/${ada}/leave`);
  expect(await club.attention()).toEqual([]);
});

test('a payment is not corrected into the future', async () => {
  const { id } = await club.pay(ada);
  expect(await club.refusal('PATCH', `payments/${id}`, { paidAt: '2027-01-02' })).toBe(
    '422 paid_in_future paidAt',
  );
});
