import type { Change, Reading } from '../records/ledger.js';

/** The Stripe customer that the member last paid as, preferring one with a subscription. */
export async function customerOf({ db }: Reading, memberId: string): Promise<string | null> {
  const ids = (await db.stripeCustomer.findMany({ where: { memberId, deleted: false } })).map(
    ({ id }) => id,
  );
  if (ids.length < 2) return ids[0] ?? null;
  const subscription = await db.stripeSubscription.findFirst({
    where: { customerId: { in: ids }, endedAt: null },
  });
  const payment = await db.payment.findFirst({
    where: { stripeCustomerId: { in: ids } },
    orderBy: { paidAt: 'desc' },
  });
  return subscription?.customerId ?? payment?.stripeCustomerId ?? ids[0] ?? null;
}

/** For a customer that was deleted in Stripe. The member's next checkout makes a new one. */
export async function forgetCustomer({ db }: Change, id: string): Promise<void> {
  await db.stripeCustomer.updateMany({ where: { id }, data: { deleted: true } });
}
