import type { Club } from '../club.js';
import { MONTHLY, MONTHLY_PLUS, YEARLY } from './config.js';

const buyer = (handle: string) => ({ email: `${handle}@example.org`, name: handle });

function pays(
  { stripe }: Club,
  handle: string,
  { plan = 'annual', metadata = {}, ...more }: any = {},
) {
  return stripe.checkout({
    ...buyer(handle),
    customer: `cus_${handle.replaceAll('-', '')}`,
    metadata: { tenure_plan: plan, ...metadata },
    ...more,
  });
}

async function termOf(club: Club, handle: string) {
  await club.settle();
  return (await club.list(`terms?member=${handle}@example.org`)).at(-1);
}

export async function* oneOffs(club: Club) {
  const { stripe } = club;
  yield '2026-03-01';
  const { id } = await club.post('checkouts', {
    plan: 'annual',
    member: await club.member('stripe-checkout'),
    chapter: 'north',
  });
  stripe.complete(id);
  const [refunded, partly, unrefunded] = ['refunded', 'partly-refunded', 'refund-failed'].map(
    (handle) => pays(club, handle),
  );
  const [open, lost, won] = ['disputed', 'dispute-lost', 'dispute-won'].map((handle) =>
    pays(club, handle),
  );
  const bounced = pays(club, 'debit-failed', { delayed: true });
  pays(club, 'seats-not-carried', {
    plan: 'couple',
    metadata: { keep_requests_unactivated: 'true' },
    amount: 20000,
  });
  yield '2026-03-20';
  stripe.refund(refunded);
  stripe.refund(partly, 2000);
  const refund = stripe.refund(unrefunded);
  for (const payment of [open, lost, won]) stripe.dispute(payment, 'needs_response');
  stripe.settle(bounced, 'failed');
  yield '2026-04-10';
  refund.fail();
  stripe.dispute(lost, 'lost');
  stripe.dispute(won, 'won');
  const upgrade = (await termOf(club, 'stripe-checkout')).id;
  stripe.complete((await club.post('checkouts', { plan: 'patron', upgrade })).id);
  yield '2026-06-14';
  pays(club, 'debit-pending', { delayed: true });
}

export async function* needingAttention(club: Club) {
  yield '2026-05-20';
  pays(club, 'for-life');
  pays(club, 'quantity-unused', { metadata: { tenure_quantity: '2' } });
  pays(club, 'unknown-plan', { plan: 'platinum' });
  club.stripe.checkout({ ...buyer('not-for-membership') });
  await club.settle();
  const [{ id }] = await club.list('attention');
  await club.post(`attention/${id}/dismiss`, { reason: 'Seen' });
  pays(club, 'unknown-chapter', { metadata: { tenure_chapter: 'east' } });
}

export async function* subscriptions(club: Club) {
  const { stripe } = club;
  const subscribe = (handle: string, more = {}) =>
    stripe.subscribe({ ...buyer(handle), price: MONTHLY, ...more });
  yield '2026-04-14';
  const steady = subscribe('subscriber');
  const switched = subscribe('subscriber-switched');
  const overdue = subscribe('subscriber-past-due');
  const ended = subscribe('subscriber-ended');
  stripe.shape = 'before-basil';
  subscribe('subscriber-old-shape', { price: YEARLY });
  stripe.shape = 'since-basil';
  subscribe('subscriber-stopping', { price: YEARLY });
  subscribe('subscriber-upgraded', { price: YEARLY });
  yield '2026-04-30';
  stripe.switch(switched, { price: MONTHLY_PLUS }, 'always_invoice');
  stripe.end(ended);
  await club.put(`terms/${(await termOf(club, 'subscriber-stopping')).id}/auto-renewal`, {
    on: false,
  });
  await club.patch(`terms/${(await termOf(club, 'subscriber-upgraded')).id}/subscription`, {
    plan: 'patron',
    when: 'now',
  });
  yield steady.end * 1000;
  for (const each of [steady, switched, overdue]) stripe.pay(stripe.startNextPeriod(each));
  yield '2026-06-10';
  subscribe('subscriber-on-trial', { trialEnd: stripe.now + 14 * 86_400 });
  yield steady.end * 1000;
  for (const each of [steady, switched]) stripe.pay(stripe.startNextPeriod(each));
  stripe.decline(stripe.startNextPeriod(overdue));
}

export async function* subscribingWithTimeLeft(club: Club) {
  yield '2025-12-10';
  const { member } = await club.joins('subscriber-prepaid');
  yield '2026-05-10';
  const { id } = await club.post('checkouts', { plan: 'annual', member, autoRenew: true });
  club.stripe.complete(id);
}
