import type { Day } from '../../domain/calendar.js';
import { isUuid } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import type { Payment, Term } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { findMember } from '../records/member.js';
import type { PaymentStatus } from '../records/payment.js';
import { withinDays } from '../records/term-filters.js';
import { toTerm, type StoredTerm } from '../records/term.js';
import { visiblePayments, visibleTerms } from '../records/visible.js';

export type PaymentWithTerm = Payment & { term: StoredTerm | null };

export interface PaymentFilter {
  /** As holder or as payer. */
  member?: string;
  term?: string;
  stripeCustomer?: string;
  paymentIntent?: string;
  status?: PaymentStatus;
  flagged?: boolean;
  paidFrom?: Day;
  paidTo?: Day;
}

export async function listPayments(
  reading: Reading,
  filter: PaymentFilter,
  page: ListRequest,
): Promise<Listing<PaymentWithTerm>> {
  const { after, direction, take } = windowOf(page);
  const member = filter.member ? await findMember(reading, filter.member) : null;
  const rows = await reading.db.payment.findMany({
    where: {
      number: after,
      OR: member ? [{ memberId: member.id }, { payerId: member.id }] : undefined,
      AND: visiblePayments(reading),
      termId: filter.term,
      stripeCustomerId: filter.stripeCustomer,
      stripePaymentIntentId: filter.paymentIntent,
      status: filter.status,
      flag: filter.flagged === undefined ? undefined : filter.flagged ? { not: null } : null,
      paidAt: withinDays(reading, filter.paidFrom, filter.paidTo),
    },
    include: { term: { where: visibleTerms(reading) } },
    orderBy: { number: direction },
    take,
  });
  return listingOf(
    rows.map((row) => withTerm(reading, row)),
    page,
    ({ number }) => number,
  );
}

export async function findPayment(reading: Reading, id: string): Promise<PaymentWithTerm> {
  const row = isUuid(id)
    ? await reading.db.payment.findUnique({
        where: { id },
        include: { term: { where: visibleTerms(reading) } },
      })
    : null;
  if (!row) throw Refusal.missing('payment', id);
  return withTerm(reading, row);
}

function withTerm({ viewer }: Reading, row: Payment & { term: Term | null }): PaymentWithTerm {
  // Stripe's record describes the payer, who may be someone other than the member who is looking.
  const hidden = viewer?.memberId && viewer.memberId !== row.payerId;
  // Programs read what a payment bought with `payments:read` alone. Notes are no part of that.
  const readsNotes = !viewer || viewer.memberId || viewer.scopes.includes('terms:read');
  return {
    ...row,
    stripeRecord: hidden ? null : row.stripeRecord,
    term: row.term && toTerm(readsNotes ? row.term : { ...row.term, notes: null }),
  };
}
