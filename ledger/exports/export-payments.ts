import { dayOf } from '../../domain/calendar.js';
import { PAYMENT_ID_HEADER } from '../../domain/files/fields.js';
import { decimalsOf } from '../../domain/money.js';
import { firstDayOf, isVoid, lastDayOf } from '../../domain/terms/term.js';
import type { Member } from '../../prisma/database.js';
import {
  listPayments,
  type PaymentFilter,
  type PaymentWithTerm,
} from '../payments/list-payments.js';
import type { Reading } from '../records/ledger.js';
import { findMember } from '../records/member.js';
import { stands } from '../records/payment.js';
import { inPages } from './in-pages.js';

interface Row extends PaymentWithTerm {
  holder?: Member;
  payer?: Member;
  day: string;
}

const COLUMNS: Record<string, (row: Row) => string | null | undefined> = {
  'Paid on': ({ day }) => day,
  Amount: ({ amount, currency }) => inUnits(amount, currency),
  Currency: ({ currency }) => currency.toUpperCase(),
  'Credit used': ({ creditUsed, currency }) => inUnits(creditUsed, currency),
  Status: ({ status }) => status,
  Email: ({ holder }) => holder?.email,
  Name: ({ holder }) => holder?.name,
  'Payer email': ({ payer }) => payer?.email,
  'Payer name': ({ payer }) => payer?.name,
  Plan: ({ planCode }) => planCode,
  Chapter: ({ chapterCode }) => chapterCode,
  Quantity: ({ quantity }) => String(quantity),
  'First day': ({ term }) => (term && !isVoid(term) ? firstDayOf(term) : null),
  'Last day': ({ term }) => (term && !isVoid(term) ? lastDayOf(term) : null),
  Source: ({ source }) => source,
  Purpose: ({ purpose }) => purpose,
  Reference: ({ reference }) => reference,
  Flag: ({ flag }) => flag,
  'Paid at': ({ paidAt }) => paidAt.toISOString(),
  'Stripe customer': ({ stripeCustomerId }) => stripeCustomerId,
  'Stripe payment': ({ stripePaymentIntentId }) => stripePaymentIntentId,
  'Member ID': ({ memberId }) => memberId,
  'Term ID': ({ termId }) => termId,
  [PAYMENT_ID_HEADER]: ({ id }) => id,
  Method: ({ method }) => method,
  Refunded: ({ refunded, currency }) => inUnits(refunded, currency),
  Kept: (row) => inUnits(stands(row) ? row.amount - row.refunded : 0n, row.currency),
};

/** For the treasurer's books. Amounts are in whole units, as a spreadsheet sums them. */
export async function exportPayments(
  reading: Reading,
  filter: PaymentFilter,
): Promise<AsyncIterable<string>> {
  const { timeZone } = reading.config.organisation;
  // Refused now, while the answer can still be an error and not half a file.
  if (filter.member) await findMember(reading, filter.member);
  return inPages(Object.keys(COLUMNS), async ({ where, take }) => {
    const page = { limit: take, cursor: String(where.number.gt) };
    const { data } = await listPayments(reading, filter, page);
    const ids = data.flatMap(({ memberId, payerId }) => [memberId, payerId]);
    const members = await reading.db.member.findMany({ where: { id: { in: ids } } });
    const byId = new Map(members.map((member) => [member.id, member]));
    const rows = data.map((payment) => {
      const people = { holder: byId.get(payment.memberId), payer: byId.get(payment.payerId) };
      const row = {
        ...payment,
        ...people,
        day: dayOf(payment.paidAt, payment.term?.timeZone ?? timeZone),
      };
      return Object.values(COLUMNS).map((cell) => cell(row) ?? '');
    });
    return { rows, last: data.at(-1) };
  });
}

function inUnits(minor: bigint, currency: string): string {
  const decimals = decimalsOf(currency);
  return (Number(minor) / 10 ** decimals).toFixed(decimals);
}
