import { wholeName } from '../../domain/people/names.js';
import { orRefusal } from '../../domain/refusal.js';
import type { Buyer } from '../../domain/stripe/facts.js';
import type { Instructions } from '../../domain/stripe/metadata.js';
import { receive, takeDetails } from '../applications/receive.js';
import { ownerOfEmail, storeMember } from '../members/create-member.js';
import { updateMember } from '../members/update-member.js';
import { lookUpApplication } from '../records/application.js';
import { lockName, type Change } from '../records/ledger.js';
import { findMember } from '../records/member.js';
import { requestLink } from '../sign-in/links.js';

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
  const payerId = known ?? (await storeMember(change, { email, name }, 'Paid through Stripe')).id;
  if (instructions.tenure_application)
    await attachApplication(change, instructions.tenure_application, payerId, !known);
  if (customerId && !customer)
    await change.db.stripeCustomer.create({ data: { id: customerId, memberId: payerId } });
  return { holderId: holderId ?? payerId, payerId, managerId };
}

/** Paying confirms a newcomer's form. A member must open a link, since anyone can pay with their email. */
async function attachApplication(
  change: Change,
  id: string,
  memberId: string,
  isNew: boolean,
): Promise<void> {
  const application = await lookUpApplication(change, id);
  if (application?.state !== 'unconfirmed') return;
  if (isNew) {
    const { fields, ...names } = application.applicants[0].details ?? {};
    if (names.name ?? wholeName(names))
      await updateMember(
        change,
        memberId,
        { ...names, name: names.name ?? wholeName(names) },
        'Given in an application',
      );
    await orRefusal(
      takeDetails(change, application, memberId).then((taken) => receive(change, taken)),
    );
    return;
  }
  const { email } = await findMember(change, memberId);
  if (email && !(await change.db.signInLink.count({ where: { id } })))
    await requestLink(change, { id, purpose: 'apply', email });
}
