import { Refusal } from '../../domain/refusal.js';
import type { StripeEvent } from '../../prisma/database.js';
import type { EventState } from '../records/inbox.js';
import type { Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';

export type EventSummary = Omit<StripeEvent, 'body'>;

export async function listEvents(
  { db }: Reading,
  filter: { state?: EventState; subject?: string },
  page: ListRequest,
): Promise<Listing<EventSummary>> {
  const { after, direction, take } = windowOf(page);
  const rows = await db.stripeEvent.findMany({
    where: { number: after, state: filter.state, subject: filter.subject },
    omit: { body: true },
    orderBy: { number: direction },
    take,
  });
  return listingOf(rows, page, ({ number }) => number);
}

export async function findEvent({ db }: Reading, id: string): Promise<StripeEvent> {
  const event = await db.stripeEvent.findUnique({ where: { id } });
  if (!event) throw Refusal.missing('Stripe event', id);
  return event;
}
