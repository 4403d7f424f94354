import type { StripeSubscription } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { toTerm } from '../records/term.js';
import { subscriptionBehind } from './subscription-of.js';

export interface NextCharge {
  amount: number | null;
  currency: string;
  byInvoice: boolean;
}

/** What the ledger knows of a subscription's next charge, before discounts and tax. */
export async function chargeOnRecord(
  { db, config }: Reading,
  row: StripeSubscription,
): Promise<NextCharge> {
  // Release 0.1 did not keep the price.
  const last =
    row.amount === null &&
    (await db.payment.findFirst({
      where: {
        stripeSubscriptionId: row.id,
        purpose: 'term',
        termId: { not: null },
        amount: { gt: 0 },
      },
      orderBy: { paidAt: 'desc' },
    }));
  const { amount, currency } = last || row;
  return {
    amount: amount === null ? null : Number(amount),
    currency: currency ?? config.organisation.currency,
    byInvoice: row.byInvoice,
  };
}

export const CHARGE_TEMPLATES = ['upcoming-charge', 'price-change'];

/** The subscription whose next invoice a message states, unless that invoice may be for another item. */
export async function subscriptionToQuote(
  reading: Reading,
  messageId: string,
): Promise<string | undefined> {
  const messages = {
    some: { id: messageId, state: 'scheduled', template: { in: CHARGE_TEMPLATES } },
  };
  const term = await reading.db.term.findFirst({ where: { messages } });
  const row = term && (await subscriptionBehind(reading, toTerm(term)));
  return row?.otherItems.length === 0 ? row.id : undefined;
}
