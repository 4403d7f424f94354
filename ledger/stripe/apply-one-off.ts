import { chapterFor, planNamed } from '../../domain/config/config.js';
import type { OneOff } from '../../domain/stripe/facts.js';
import { takeTurn, type Change } from '../ledger.js';
import { createMember, ownerOfEmail } from '../members/create-member.js';
import { findMember } from '../members/find-member.js';
import { recordSale } from '../payments/record-sale.js';

/** Gives false for a payment that is not for a membership. */
export async function applyOneOff(change: Change, paid: OneOff): Promise<boolean> {
  const { db, config } = change;
  const { key, metadata, currency, amount, paidAt, buyer } = paid;
  await takeTurn(change, `payment/${key}`);
  if (await db.payment.findUnique({ where: { key } })) return true;
  if (!metadata.tenure_plan) return false;
  const plan = planNamed(config, metadata.tenure_plan);
  const holderId = await identify(change, paid);
  await recordSale(change, {
    order: { plan, paidAt, quantity: 1 },
    money: {
      source: 'stripe',
      key,
      currency,
      metadata,
      stripeCustomerId: buyer.customerId,
      stripePaymentIntentId: paid.paymentIntentId,
      stripeRecord: paid.record,
    },
    holderId,
    payerId: holderId,
    chapterCode: chapterFor(config, plan, metadata.tenure_chapter),
    amount,
    credit: 0,
  });
  return true;
}

async function identify(change: Change, { buyer, metadata }: OneOff): Promise<string> {
  if (metadata.tenure_member) return (await findMember(change, metadata.tenure_member)).id;
  const { customerId: id, email, name } = buyer;
  if (id) await takeTurn(change, `customer/${id}`);
  const customer = id && (await change.db.stripeCustomer.findUnique({ where: { id } }));
  if (customer) return customer.memberId;
  const member =
    (email ? await ownerOfEmail(change, email) : null) ??
    (await createMember(change, { email, name }, 'Paid through Stripe'));
  if (id) await change.db.stripeCustomer.create({ data: { id, memberId: member.id } });
  return member.id;
}
