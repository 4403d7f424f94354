import type { ReceivedEvent } from '../../domain/stripe/facts.js';
import type { Ledger } from '../ledger.js';
import { PRIORITY } from '../outbox/post.js';

/** Stores an event, if it is new, with the outbox row that starts its workflow. */
export async function storeEvent(
  { database }: Ledger,
  { id, type, body }: ReceivedEvent,
): Promise<void> {
  await database.pool.query({
    name: 'store-event',
    text: `WITH stored AS (
             INSERT INTO stripe_event (id, type, body) VALUES ($1, $2, $3)
             ON CONFLICT (id) DO NOTHING RETURNING id)
           INSERT INTO outbox (topic, subject_id, priority)
           SELECT 'stripe-event', id, ${PRIORITY.urgent} FROM stored`,
    values: [id, type, body],
  });
}
