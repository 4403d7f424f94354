// What keys and tokens share: a secret that is shown once, and found again by its hash.
import { hash, randomBytes } from 'node:crypto';
import {
  memberCaller,
  staffCaller,
  type Caller,
  type Scope,
} from '../../domain/callers/permissions.js';
import type { Credential, Prisma } from '../../prisma/database.js';
import type { Change, Ledger } from './ledger.js';
import { toStaff } from './staff.js';

export type { Credential };
export type Issued = Credential & { secret: string };

/** A secret is 256 random bits, so a slow hash would add nothing. */
export function hashOf(secret: string): string {
  return hash('sha256', secret);
}

type Details = Pick<
  Prisma.CredentialUncheckedCreateInput,
  'name' | 'scopes' | 'memberId' | 'staffId' | 'expiresAt'
>;

/** As opposed to an access token that an app was given. */
export function isCredential(secret: string): boolean {
  return /^tenure_(key|member|staff)_/.test(secret);
}

export async function issueCredential(
  { db, now }: Change,
  kind: 'key' | 'member' | 'staff',
  details: Details,
): Promise<Issued> {
  const secret = `tenure_${kind}_${randomBytes(32).toString('base64url')}`;
  const credential = await db.credential.create({
    data: {
      scopes: [],
      ...details,
      kind,
      hash: hashOf(secret),
      hint: secret.slice(-4),
      createdAt: now,
    },
  });
  return { ...credential, secret };
}

export function isLive({ revokedAt, expiresAt }: Credential, now: Date): boolean {
  return !revokedAt && (!expiresAt || expiresAt > now);
}

/** Null for a secret that is unknown, revoked or expired. Staff have the role that they have now. */
export async function callerOf(ledger: Ledger, secret: string): Promise<Caller | null> {
  const found = await ledger.database.prisma.credential.findUnique({
    where: { hash: hashOf(secret) },
    include: { staff: true },
  });
  if (!found || !isLive(found, ledger.now())) return null;
  if (found.memberId)
    return { ...memberCaller(found.memberId), signIn: { id: found.id, at: found.createdAt } };
  if (found.staff) return staffCaller(toStaff(found.staff));
  return { actor: `key:${found.id}`, scopes: found.scopes as Scope[] };
}
