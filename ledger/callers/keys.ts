import { isUuid } from '../../domain/fields.js';
import { requireToGive, type Caller, type Scope } from '../../domain/callers/permissions.js';
import { Refusal } from '../../domain/refusal.js';
import { audit, changesOf } from '../records/audit.js';
import type { Change, Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { issueCredential, type Credential, type Issued } from '../records/credentials.js';

export interface NewKey {
  name: string;
  scopes?: Scope[];
  expiresAt?: Date;
}

export async function createKey(change: Change, by: Caller, request: NewKey): Promise<Issued> {
  const { name, expiresAt } = request;
  const scopes = [...new Set(request.scopes)];
  requireToGive(by, scopes);
  if (expiresAt && expiresAt <= change.now)
    throw Refusal.field('already_expired', 'expiresAt', 'must be in the future');
  const key = await issueCredential(change, 'key', { name, scopes, expiresAt });
  await audit(change, {
    action: 'key.created',
    reason: 'An API key was made',
    changes: changesOf(null, { key: key.id, name, scopes, expiresAt }),
  });
  return key;
}

export async function setKeyScopes(
  change: Change,
  by: Caller,
  { id, scopes }: { id: string; scopes: Scope[] },
): Promise<Credential> {
  const before = await findKey(change, id);
  requireToGive(by, [...scopes, ...(before.scopes as Scope[])]);
  const key = await change.db.credential.update({
    where: { id },
    data: { scopes: [...new Set(scopes)] },
  });
  await audit(change, {
    action: 'key.edited',
    reason: `The scopes of the key ${id} were set`,
    changes: changesOf({ scopes: before.scopes }, { scopes: key.scopes }),
  });
  return key;
}

export async function revokeKey(change: Change, by: Caller, id: string): Promise<Credential> {
  const key = await findKey(change, id);
  requireToGive(by, key.scopes as Scope[]);
  if (key.revokedAt) return key;
  await audit(change, {
    action: 'key.revoked',
    reason: 'An API key was revoked',
    changes: { key: { from: id, to: null } },
  });
  return change.db.credential.update({ where: { id }, data: { revokedAt: change.now } });
}

export async function listKeys({ db }: Reading, page: ListRequest): Promise<Listing<Credential>> {
  const { after, direction, take } = windowOf(page);
  const rows = await db.credential.findMany({
    where: { kind: 'key', number: after },
    orderBy: { number: direction },
    take,
  });
  return listingOf(rows, page, ({ number }) => number);
}

async function findKey({ db }: Reading, id: string): Promise<Credential> {
  const key = isUuid(id) ? await db.credential.findUnique({ where: { id, kind: 'key' } }) : null;
  if (!key) throw Refusal.missing('key', id);
  return key;
}
