import type { Reading } from '../records/ledger.js';
import { stands } from '../records/payment.js';
import { toTerm, type StoredTerm } from '../records/term.js';

/** What has come of a Checkout Session, as far as its buyer may know. */
export type CheckoutResult =
  | { state: 'unheard' | 'pending' | 'failed' | 'with-staff' }
  | { state: 'paid' | 'renews'; term: StoredTerm };

export async function resultOfCheckout(
  { db }: Reading,
  sessionId: string,
): Promise<CheckoutResult> {
  const event = await db.stripeEvent.findFirst({
    where: { sessionId },
    omit: { body: true },
    orderBy: { number: 'desc' },
  });
  if (!event?.subject) return { state: 'unheard' };
  const { subject, state } = event;
  const payment = await db.payment.findFirst({
    where: {
      OR: [{ key: subject }, { stripePaymentIntentId: subject }, { stripeSubscriptionId: subject }],
    },
    include: { term: true },
    orderBy: { number: 'asc' },
  });
  if (payment?.term && stands(payment)) return { state: 'paid', term: toTerm(payment.term) };
  if (payment?.status === 'pending' || payment?.status === 'failed')
    return { state: payment.status };
  if (payment) return { state: 'with-staff' };

  const prepaid = await db.term.findFirst({ where: { subscriptionId: subject } });
  if (prepaid) return { state: 'renews', term: toTerm(prepaid) };
  const waits = await db.stripeEvent.count({ where: { subject, state: 'attention' } });
  return { state: waits > 0 || state === 'ignored' ? 'with-staff' : 'unheard' };
}
