import type { Buyer } from '../../domain/stripe/facts.js';
import type { Instructions } from '../../domain/stripe/metadata.js';
import { lockName, type Change } from '../records/ledger.js';
import { createMember, ownerOfEmail } from '../members/create-member.js';
import { findMember } from '../records/member.js';

export interface Parties {
  holderId: string;
  payerId: string;
  managerId?: string;
}

/** Who a payment is for: the member that checkout named, else the customer, else the email, else someone new. */
export async function identify(
  change: Change,
  buyer: Buyer,
  instructions: Instructions,
): Promise<Parties> {
  const { tenure_member: holderName, tenure_payer: payerName } = instructions;
  const { customerId, email, name } = buyer;
  if (customerId) await lockName(change, `customer/${customerId}`);
  const holderId = holderName && (await findMember(change, holderName)).id;
  const managerId = payerName && (await findMember(change, payerName)).id;
  const customer = customerId
    ? await change.db.stripeCustomer.findUnique({ where: { id: customerId } })
    : null;

  const known =
    managerId ??
    customer?.memberId ??
    (email ? (await ownerOfEmail(change, email))?.id : undefined);
  // A stranger who pays for a member is not that member, who must not get their cards and invoices.
  if (!known && holderId) return { holderId, payerId: holderId };
  const payerId = known ?? (await createMember(change, { email, name }, 'Paid through Stripe')).id;
  if (customerId && !customer)
    await change.db.stripeCustomer.create({ data: { id: customerId, memberId: payerId } });
  return { holderId: holderId ?? payerId, payerId, managerId };
}
