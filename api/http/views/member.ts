import { z } from 'zod';
import type { MembershipSummary } from '../../../ledger/memberships/list-memberships.js';
import {
  LEAVING_REASONS,
  type LeavingReason,
  type Member,
} from '../../../ledger/records/member.js';
import { instantView, iso } from './list.js';

export const memberSchema = z
  .object({
    id: z.uuid(),
    number: z.int(),
    kind: z.string().meta({ description: 'person or organisation' }),
    email: z.string().nullable(),
    name: z.string().nullable(),
    mailStop: z
      .string()
      .nullable()
      .meta({ description: 'Why reminders are not sent: opted-out, bounced or complained' }),
    credit: z.int(),
    left: z.enum(LEAVING_REASONS).nullable(),
    leftAt: instantView.nullable(),
    createdAt: instantView,
    erasedAt: instantView.nullable(),
  })
  .meta({ id: 'Member' });

export function memberView(member: Member): z.input<typeof memberSchema> {
  const { id, number, kind, email, name, mailStop } = member;
  return {
    id,
    number,
    kind,
    email,
    name,
    mailStop,
    credit: Number(member.credit),
    left: member.left as LeavingReason | null,
    leftAt: iso(member.leftAt),
    createdAt: member.createdAt.toISOString(),
    erasedAt: iso(member.erasedAt),
  };
}

export const membershipSchema = z
  .object({
    id: z.uuid(),
    member: z.uuid(),
    track: z.string(),
    chapter: z.string().nullable(),
    managers: z.array(z.uuid()),
  })
  .meta({ id: 'Membership' });

export function membershipView(membership: MembershipSummary): z.input<typeof membershipSchema> {
  const { id, memberId, track, chapterCode, managers } = membership;
  return {
    id,
    member: memberId,
    track,
    chapter: chapterCode,
    managers: managers.map((each) => each.memberId),
  };
}
