import { isUuid } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import { succeeded, type Attempt, type DeliveryState } from '../../domain/webhooks/events.js';
import type { WebhookDelivery } from '../../prisma/database.js';
import { audit, type Changes } from '../records/audit.js';
import { asJson, type Change, type Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { enqueue } from '../records/outbox.js';
import { editEndpoint, findEndpoint, type Endpoint } from './endpoints.js';

export type Delivery = Omit<WebhookDelivery, 'state' | 'attempts'> & {
  state: DeliveryState;
  attempts: Attempt[];
};

const ATTEMPTS_KEPT = 50;
const GONE = 410;

const toDelivery = (row: WebhookDelivery): Delivery => row as unknown as Delivery;

export async function listDeliveries(
  { db }: Reading,
  filter: { endpoint?: string; state?: DeliveryState; type?: string },
  page: ListRequest,
): Promise<Listing<Delivery>> {
  const { after, direction, take } = windowOf(page);
  const rows = await db.webhookDelivery.findMany({
    where: { number: after, endpointId: filter.endpoint, state: filter.state, type: filter.type },
    orderBy: { number: direction },
    take,
  });
  return listingOf(rows.map(toDelivery), page, ({ number }) => number);
}

export async function findDelivery({ db }: Reading, id: string): Promise<Delivery> {
  const row = isUuid(id) ? await db.webhookDelivery.findUnique({ where: { id } }) : null;
  if (!row) throw Refusal.missing('webhook delivery', id);
  return toDelivery(row);
}

/** Made from the audit entry, so it is the same at every attempt. It has ids, and nothing personal. */
export async function eventOf({ db }: Reading, { entryId }: Delivery): Promise<object> {
  const entry = await db.auditEntry.findUniqueOrThrow({ where: { id: entryId } });
  const changes = entry.changes as Changes;
  const named = (field: string): unknown => changes[field]?.to ?? changes[field]?.from;
  return {
    type: entry.action,
    timestamp: entry.at.toISOString(),
    data: {
      sequence: Number(entry.id),
      member: entry.memberId,
      term: entry.termId,
      payment: entry.paymentId ?? undefined,
      group: named('group'),
      seat: named('seat'),
      changes,
    },
  };
}

/** Null when there is nothing to send: it has gone, or its endpoint has. */
export async function prepareDelivery(
  reading: Reading,
  id: string,
): Promise<{ endpoint: Endpoint; body: string } | null> {
  const row = await reading.db.webhookDelivery.findUnique({
    where: { id, state: 'pending' },
    include: { endpoint: true },
  });
  return (
    row && { endpoint: row.endpoint, body: JSON.stringify(await eventOf(reading, toDelivery(row))) }
  );
}

/** Gives whether the delivery is still pending. */
export async function recordAttempt(
  change: Change,
  id: string,
  { last, ...answer }: Omit<Attempt, 'at'> & { last: boolean },
): Promise<boolean> {
  const row = await change.db.webhookDelivery.findUnique({ where: { id } });
  if (!row) return false;
  const attempts = [...toDelivery(row).attempts, { at: change.now.toISOString(), ...answer }];
  const gone = answer.status === GONE;
  const state = succeeded(answer) ? 'delivered' : last || gone ? 'failed' : row.state;
  await change.db.webhookDelivery.updateMany({
    where: { id },
    data: { state, attempts: asJson(attempts.slice(-ATTEMPTS_KEPT)) },
  });
  // By the specification, this is how a receiver asks for no more.
  if (gone) await editEndpoint(change, row.endpointId, { enabled: false });
  return state === 'pending';
}

/** Sends it again under the same id, with three more days of retries. */
export async function resendDelivery(change: Change, id: string): Promise<Delivery> {
  const { endpointId, state } = await findDelivery(change, id);
  if (!(await findEndpoint(change, endpointId)).enabled)
    throw new Refusal(
      'conflict',
      'endpoint_disabled',
      'Its endpoint is switched off. Enable it first.',
    );
  await audit(change, {
    action: 'webhook.resent',
    reason: `The delivery ${id} was sent again`,
    changes: { state: { from: state, to: 'pending' } },
  });
  await enqueue(change, { topic: 'webhook', subjectId: id, priority: 'normal' });
  return toDelivery(
    await change.db.webhookDelivery.update({ where: { id }, data: { state: 'pending' } }),
  );
}
