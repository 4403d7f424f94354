import { z } from 'zod';
import type { Subscription, UnrecordedInvoice } from '../../domain/books/account.js';
import { END_OF_TIME } from '../../domain/calendar.js';
import type { Reading } from '../records/ledger.js';
import { isCollected } from '../records/payment.js';
import type { StoredTerm } from '../records/term.js';
import { billingOf, subscriptionsOf } from '../subscriptions/subscription-of.js';

export async function readSubscriptions(
  reading: Reading,
  terms: StoredTerm[],
): Promise<Subscription[]> {
  const { db } = reading;
  const ids = (await subscriptionsOf(reading, terms)).map(({ id }) => id);
  if (ids.length === 0) return [];
  const rows = await db.stripeSubscription.findMany({
    where: { id: { in: ids } },
    include: {
      observations: { where: { uncredited: true, paymentId: { not: null } }, select: { at: true } },
      terms: {
        select: { id: true, billedUntil: true, endsAt: true },
        // A prepaid term that it stands behind comes before any that it billed.
        orderBy: { billedUntil: { sort: 'desc', nulls: 'last' } },
        take: 1,
      },
    },
  });
  const dead = await db.member.findMany({
    where: { id: { in: rows.flatMap(({ payerId }) => payerId ?? []) }, left: 'deceased' },
    select: { id: true },
  });
  return rows.flatMap(({ terms: last, observations, ...row }) =>
    (last.length > 0 ? last : terms.filter(({ id }) => id === row.behindTermId)).map(
      ({ id: lastTermId, billedUntil, endsAt }) => ({
        ...billingOf(row),
        ...{ id: row.id, endedAt: row.endedAt, lastTermId },
        paidThrough: billedUntil ?? endsAt ?? END_OF_TIME,
        uncredited: observations.map(({ at }) => at),
        abandoned: row.request === 'abandoned',
        payerHasDied: dead.some(({ id }) => id === row.payerId),
      }),
    ),
  );
}

// An event that was not applied left nothing but its body.
const collected = z.object({
  data: z.object({
    object: z.object({
      id: z.string(),
      amount_paid: z.int().positive(),
      currency: z.string().length(3),
    }),
  }),
});

export async function readInvoices(
  { db }: Reading,
  subscriptions: Subscription[],
): Promise<UnrecordedInvoice[]> {
  if (subscriptions.length === 0) return [];
  const events = await db.stripeEvent.findMany({
    where: {
      subject: { in: subscriptions.map(({ id }) => id) },
      type: 'invoice.paid',
      state: { in: ['ignored', 'attention'] },
    },
  });
  const invoices = new Map<string, UnrecordedInvoice>();
  for (const { id: eventId, subject, body, state, receivedAt: at } of events) {
    const invoice = collected.safeParse(JSON.parse(body)).data?.data.object;
    if (!invoice || !subject) continue;
    const { id, amount_paid: amount, currency } = invoice;
    const waits = state === 'attention';
    invoices.set(id, { id, eventId, subscriptionId: subject, amount, currency, at, waits });
  }
  if (invoices.size === 0) return [];
  const payments = await db.payment.findMany({ where: { key: { in: [...invoices.keys()] } } });
  for (const { key } of payments.filter(isCollected)) invoices.delete(key ?? '');
  return [...invoices.values()];
}
