import { z } from 'zod';
import { ROLES, SCOPES, scopesOf, type Scope } from '../../../domain/callers/permissions.js';
import type { Credential, Issued } from '../../../ledger/records/credentials.js';
import type { Staff } from '../../../ledger/records/staff.js';
import { instantView, iso } from './list.js';

export const shownOnce = z
  .string()
  .nullable()
  .meta({ description: 'Shown once: a retry by Idempotency-Key gets null' });

export const credentialSchema = z
  .object({
    id: z.uuid(),
    name: z.string().nullable(),
    hint: z.string().meta({ description: 'Its last four characters' }),
    scopes: z.array(z.enum(SCOPES)),
    createdAt: instantView,
    expiresAt: instantView.nullable(),
    revokedAt: instantView.nullable(),
  })
  .meta({ id: 'Credential' });

export function credentialView(credential: Credential): z.input<typeof credentialSchema> {
  const { id, name, hint, scopes, createdAt, expiresAt, revokedAt } = credential;
  return {
    id,
    name,
    hint,
    scopes: scopes as Scope[],
    createdAt: createdAt.toISOString(),
    expiresAt: iso(expiresAt),
    revokedAt: iso(revokedAt),
  };
}

export const tokenSchema = z.object({ token: shownOnce, expiresAt: instantView.nullable() });

export function tokenView({ secret, expiresAt }: Issued): z.input<typeof tokenSchema> {
  return { token: secret, expiresAt: iso(expiresAt) };
}

export const staffSchema = z
  .object({
    id: z.uuid(),
    email: z.string(),
    name: z.string().nullable(),
    role: z.enum(ROLES),
    chapters: z.array(z.string()).meta({ description: 'Empty for every chapter' }),
    managesGrants: z.boolean(),
    scopes: z.array(z.enum(SCOPES)),
  })
  .meta({ id: 'Staff' });

export function staffView(staff: Staff): z.input<typeof staffSchema> {
  const { id, email, name, role, chapters, managesGrants } = staff;
  return { id, email, name, role, chapters, managesGrants, scopes: [...scopesOf(staff)] };
}
