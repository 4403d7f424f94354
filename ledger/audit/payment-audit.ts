import type { Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { idsOf } from '../records/member.js';
import { asEnteredOf, type Payment } from '../records/payment.js';
import { visibleTerms } from '../records/visible.js';
import type { AuditEntry } from './list-audit.js';

/** What has happened to a payment and because of it, also while it was another member's. */
export async function listPaymentAudit(
  reading: Reading,
  payment: Payment,
  page: ListRequest,
): Promise<Listing<AuditEntry>> {
  const { db, viewer } = reading;
  const { after, direction, take } = windowOf(page);
  const termIds = [payment.termId ?? [], asEnteredOf(payment).voidTerms ?? []].flat();
  const terms = await db.term.findMany({
    where: { id: { in: termIds }, AND: visibleTerms(reading) },
    select: { id: true },
  });
  // The log is indexed by term and by member. Only a term says which chapter an entry is of.
  const byTerm = { termId: { in: terms.map(({ id }) => id) } };
  const byMember = { memberId: { in: await idsOf(reading, payment.memberId) } };
  const rows = await db.auditEntry.findMany({
    where: {
      id: after,
      paymentId: payment.id,
      OR: viewer?.chapters ? [byTerm] : [byTerm, byMember],
    },
    orderBy: { id: direction },
    take,
  });
  return listingOf(rows, page, ({ id }) => id);
}
