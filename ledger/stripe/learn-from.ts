// A PaymentIntent and its Checkout Session each know things that the other does not. Whichever
// comes second fills in the rest, so the result is the same in either order.
import type { Metadata, OneOff } from '../../domain/stripe/facts.js';
import { instructionsIn } from '../../domain/stripe/metadata.js';
import { ownerOfEmail } from '../members/create-member.js';
import { updateMember } from '../members/update-member.js';
import { doubtAbout } from '../payments/doubts.js';
import { greetAgain, placeAgain } from '../payments/place-again.js';
import { mergeMembers } from '../people/merge-members.js';
import { audit, changesOf } from '../records/audit.js';
import { asJson, type Change } from '../records/ledger.js';
import { findMember } from '../records/member.js';
import { openTerm } from '../records/membership.js';
import { isCollected, type Payment } from '../records/payment.js';

const REASON = 'Stripe said more about a payment';

export async function learnFrom(
  change: Change,
  payment: Payment,
  oneOff: OneOff,
): Promise<Payment> {
  const { db } = change;
  const holder = await findMember(change, payment.memberId);
  if (holder.erasedAt) return payment;
  const floats =
    !!payment.termId &&
    (await db.term.count({ where: { id: payment.termId, origin: 'paid' } })) > 0;
  const identified = await learnBuyer(change, payment, oneOff);

  const earlier = oneOff.status === 'paid' && isCollected(payment) && oneOff.at < payment.paidAt;
  const updated = await db.payment.update({
    where: { id: payment.id },
    data: {
      paidAt: earlier ? oneOff.at : undefined,
      stripeCustomerId: payment.stripeCustomerId ?? oneOff.buyer.customerId,
      metadata: asJson({ ...oneOff.metadata, ...(payment.metadata as object) }),
      stripeRecord:
        oneOff.sessionId && oneOff.status === 'paid' ? asJson(oneOff.record) : undefined,
    },
  });
  if (earlier) {
    const changes = changesOf({ paidAt: payment.paidAt }, { paidAt: oneOff.at });
    await audit(change, {
      action: 'payment.corrected',
      reason: REASON,
      memberId: updated.memberId,
      paymentId: payment.id,
      changes,
    });
  }
  if (payment.purpose === 'term' && floats && (earlier || identified))
    await placeAgain(change, updated, REASON);
  if (updated.termId && !updated.flag) await doubtAgain(change, updated.termId, updated, oneOff);
  if (identified && updated.termId) await greetAgain(change, updated.termId);
  return updated;
}

/** A PaymentIntent alone often has no email, and then makes a member with none. Gives true if that is mended. */
async function learnBuyer(
  change: Change,
  payment: Payment,
  { buyer, metadata }: OneOff,
): Promise<boolean> {
  const { db } = change;
  const { customerId, email, name } = buyer;
  const payer = await findMember(change, payment.payerId);
  const customer = customerId
    ? await db.stripeCustomer.findUnique({ where: { id: customerId } })
    : null;
  const wasNamed = instructionsIn(payment.metadata as Record<string, string>).tenure_member;
  const isPayer = !!email && payer.email?.toLowerCase() === email.toLowerCase();
  if (customerId && !customer && (isPayer || !(wasNamed ?? metadata.tenure_member)))
    await db.stripeCustomer.createMany({
      data: { id: customerId, memberId: payer.id },
      skipDuplicates: true,
    });

  if (wasNamed || payer.email) {
    if (name && !payer.name && isPayer) await updateMember(change, payer.id, { name }, REASON);
    return false;
  }
  const named = instructionsIn(metadata).tenure_member;
  const candidates = [
    named && (await findMember(change, named)).id,
    customer?.memberId,
    email && (await ownerOfEmail(change, email))?.id,
  ];
  const survivor = candidates.find((id) => id && id !== payer.id);
  // Only a record that this very payment made is merged away.
  const madeByIt = payer.createdAt.getTime() === payment.createdAt.getTime();
  if (survivor && madeByIt)
    await mergeMembers(change, { survivor, duplicate: payer.id, note: REASON });
  else if (!survivor && email && madeByIt)
    await updateMember(change, payer.id, { email, name: payer.name ?? name }, REASON);
  else return false;
  return true;
}

/** Only the Checkout Session has the buyer's name. */
async function doubtAgain(
  change: Change,
  termId: string,
  payment: Payment,
  oneOff: OneOff,
): Promise<void> {
  const { id, paidAt, metadata } = payment;
  const dismissed = await change.db.auditEntry.count({
    where: { memberId: payment.memberId, paymentId: id, action: 'payment.flag-dismissed' },
  });
  if (dismissed || !oneOff.buyer.name || instructionsIn(metadata as Metadata).tenure_member) return;
  const { membership, term } = await openTerm(change, termId);
  const before = { ...membership, terms: membership.terms.slice(0, term.position) };
  const flag = await doubtAbout(change, before, {
    buyerName: oneOff.buyer.name,
    order: { paidAt },
  });
  if (flag) await change.db.payment.update({ where: { id }, data: { flag } });
}
