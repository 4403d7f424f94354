import { randomBytes } from 'node:crypto';
import { isUuid } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import { isPrivateUrl } from '../../domain/webhooks/addresses.js';
import { EVENT_FAMILIES } from '../../domain/webhooks/events.js';
import type { WebhookEndpoint as Endpoint } from '../../prisma/database.js';
import { audit, changesOf } from '../records/audit.js';
import { lockName, type Change, type Reading } from '../records/ledger.js';

export type { Endpoint };
export type EndpointEdit = Partial<Pick<Endpoint, 'url' | 'description' | 'events' | 'enabled'>>;

export interface Targets {
  allowPrivateWebhooks?: boolean;
}

export const MAX_ENDPOINTS = 20;

export function listEndpoints({ db }: Reading): Promise<Endpoint[]> {
  return db.webhookEndpoint.findMany({ orderBy: { number: 'asc' } });
}

export async function findEndpoint({ db }: Reading, id: string): Promise<Endpoint> {
  const endpoint = isUuid(id) ? await db.webhookEndpoint.findUnique({ where: { id } }) : null;
  if (!endpoint) throw Refusal.missing('webhook endpoint', id);
  return endpoint;
}

export async function addEndpoint(
  change: Change,
  request: EndpointEdit & { url: string },
  targets: Targets,
): Promise<Endpoint> {
  const { db, now } = change;
  const { url, description, events = [...EVENT_FAMILIES], enabled = true } = request;
  checkUrl(url, targets);
  await lockName(change, 'webhook-endpoints');
  if ((await db.webhookEndpoint.count()) >= MAX_ENDPOINTS)
    throw new Refusal(
      'against-rules',
      'too_many_endpoints',
      `There can be at most ${MAX_ENDPOINTS} endpoints.`,
    );
  const endpoint = await db.webhookEndpoint.create({
    data: { url, description, events, enabled, secret: newSecret(), createdAt: now },
  });
  await record(change, endpoint.id, 'added', changesOf(null, factsOf(endpoint)));
  return endpoint;
}

export async function editEndpoint(
  change: Change,
  id: string,
  edit: EndpointEdit,
  targets: Targets = {},
): Promise<Endpoint> {
  const before = await findEndpoint(change, id);
  if (edit.url) checkUrl(edit.url, targets);
  const after = await change.db.webhookEndpoint.update({ where: { id }, data: edit });
  await record(change, id, 'edited', changesOf(factsOf(before), factsOf(after)));
  return after;
}

export async function replaceSecret(change: Change, id: string): Promise<Endpoint> {
  await findEndpoint(change, id);
  await record(change, id, 'rekeyed', {});
  return change.db.webhookEndpoint.update({ where: { id }, data: { secret: newSecret() } });
}

/** Its delivery log goes with it. */
export async function removeEndpoint(change: Change, id: string): Promise<Endpoint> {
  const endpoint = await findEndpoint(change, id);
  await record(change, id, 'removed', { host: { from: new URL(endpoint.url).host, to: null } });
  return change.db.webhookEndpoint.delete({ where: { id } });
}

function checkUrl(url: string, { allowPrivateWebhooks }: Targets): void {
  const { username, password } = new URL(url);
  if (username || password)
    throw Refusal.field(
      'url_has_password',
      'url',
      'must not hold a user name or password. Check the signature instead',
    );
  if (!allowPrivateWebhooks && isPrivateUrl(url))
    throw Refusal.field(
      'private_address',
      'url',
      'is a private address. Set TENURE_ALLOW_PRIVATE_WEBHOOKS=true to allow it',
    );
}

function newSecret(): string {
  return `whsec_${randomBytes(32).toString('base64')}`;
}

// The host alone, since many receivers keep a secret in the path.
function factsOf({ url, description, events, enabled }: Endpoint): object {
  return { host: new URL(url).host, description, events, enabled };
}

function record(
  change: Change,
  id: string,
  what: string,
  changes: ReturnType<typeof changesOf>,
): Promise<void> {
  return audit(change, {
    action: `webhook.${what}`,
    reason: `The endpoint ${id} was ${what}`,
    changes,
  });
}
