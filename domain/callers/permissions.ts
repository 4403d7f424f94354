// Who may do what, as far as it can be said without looking anything up.
import type { Difference } from '../config/difference.js';
import { Refusal } from '../refusal.js';

const READING = [
  'access:read',
  'members:read',
  'terms:read',
  'payments:read',
  'seats:read',
  'groups:read',
  'messages:read',
  'audit:read',
  'config:read',
  'exports:read',
  'metrics:read',
] as const;
const DAILY_WORK = [
  'members:write',
  'terms:write',
  'payments:write',
  'checkout:write',
  'seats:write',
  'groups:write',
  'tokens:write',
  'imports:write',
  'announcements:write',
] as const;
const OWNING = [
  'members:erase',
  'config:write',
  'keys:manage',
  'staff:manage',
  'webhooks:manage',
  'apps:manage',
] as const;

export const SCOPES = [...READING, ...DAILY_WORK, ...OWNING, 'grants:manage'] as const;
export type Scope = (typeof SCOPES)[number];

export const ROLES = ['owner', 'staff', 'read-only'] as const;
export type Role = (typeof ROLES)[number];

const SCOPES_OF: Record<Role, readonly Scope[]> = {
  owner: [...READING, ...DAILY_WORK, ...OWNING],
  staff: [...READING, ...DAILY_WORK],
  'read-only': READING,
};

export interface Caller {
  /** How the audit log names them. */
  actor: string;
  scopes: readonly Scope[];
  /** Set for staff who are limited to these chapters. */
  chapters?: string[];
  /** Set for a member, who has no scope and reaches only their own data. */
  memberId?: string;
  /** The member's token, and when it was issued. */
  signIn?: { id: string; at: Date };
  role?: Role;
}

export const ADMIN: Caller = { actor: 'admin', scopes: SCOPES };
export const ANYONE: Caller = { actor: 'anyone', scopes: [] };

export function memberCaller(memberId: string): Caller {
  return { actor: `member:${memberId}`, scopes: [], memberId };
}

export interface StaffRights {
  role: Role;
  /** Empty for every chapter. */
  chapters: string[];
  managesGrants: boolean;
}

export function scopesOf({ role, managesGrants }: StaffRights): readonly Scope[] {
  return managesGrants ? [...SCOPES_OF[role], 'grants:manage'] : SCOPES_OF[role];
}

export function staffCaller(staff: StaffRights & { id: string }): Caller {
  const { id, role, chapters } = staff;
  return {
    actor: `staff:${id}`,
    scopes: scopesOf(staff),
    chapters: chapters.length > 0 ? chapters : undefined,
    role,
  };
}

/** What an action asks of its caller. */
export interface Need {
  /** `self` is no scope: it is for what only a member can do. */
  scope: Scope | 'self';
  /** A member may do it too, with their own data. */
  own?: boolean;
}

export function requireScope(caller: Caller, { scope, own }: Need): void {
  if (caller.memberId) {
    if (!own) throw new Refusal('forbidden', 'not_for_members', 'A member cannot do this.');
  } else if (scope === 'self') {
    throw new Refusal('forbidden', 'member_token_required', "This takes a member's token.");
  } else if (!caller.scopes.includes(scope)) {
    throw new Refusal('forbidden', 'scope_required', `This needs the scope "${scope}".`);
  }
}

export function isLimited({ chapters, memberId }: Caller): boolean {
  return chapters !== undefined || memberId !== undefined;
}

/** Nobody but an owner hands out more than they have, or a narrow key could mint a wide one. */
export function requireToGive(caller: Caller, scopes: readonly Scope[]): void {
  const lacking = scopes.find((scope) => !caller.scopes.includes(scope));
  if (lacking && caller.role !== 'owner') {
    throw new Refusal(
      'forbidden',
      'scope_not_held',
      `You cannot give or take away the scope "${lacking}", which you do not have.`,
    );
  }
}

/** A key that could manage staff in release 0.1 still can, though their roles have gained scopes. */
export function requireToAppoint(caller: Caller, rights: StaffRights): void {
  requireToGive(
    caller,
    scopesOf(rights).filter((scope) => scope !== 'announcements:write' && scope !== 'apps:manage'),
  );
}

/** What a group permits is as much a way to raise one's own access as who gets it. */
export function requireForConfig(caller: Caller, differences: Difference[]): void {
  const permits = (value: unknown): boolean =>
    Boolean((value as { permissions?: string[] } | null)?.permissions?.length);
  const touchesGrants = differences.some(
    ({ path, from, to }) =>
      path.startsWith('grants.') ||
      (path.startsWith('groups.') && (Array.isArray(to) || permits(from) || permits(to))),
  );
  if (touchesGrants) requireScope(caller, { scope: 'grants:manage' });
}
