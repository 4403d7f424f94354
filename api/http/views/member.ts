import { z } from 'zod';
import type { Caller } from '../../../domain/callers/permissions.js';
import { seenMember, seenMembers, type SeenMember } from '../../../ledger/members/seen-member.js';
import type { MembershipSummary } from '../../../ledger/memberships/list-memberships.js';
import type { Reading } from '../../../ledger/records/ledger.js';
import type { Listing } from '../../../ledger/records/lists.js';
import {
  LEAVING_REASONS,
  type LeavingReason,
  type Member,
} from '../../../ledger/records/member.js';
import { dayView, instantView, iso } from './list.js';

export const memberSchema = z
  .object({
    id: z.uuid(),
    number: z.int(),
    paymentReference: z.string().meta({ description: 'For bank transfers. It never changes' }),
    kind: z.string().meta({ description: 'person or organisation' }),
    email: z.string().nullable(),
    name: z.string().nullable(),
    givenName: z.string().nullable(),
    familyName: z.string().nullable(),
    joinedOn: dayView
      .nullable()
      .meta({ description: 'As it was set, or else the start of the first term or seat' }),
    notes: z.string().nullable().meta({ description: "Always null for a member's token" }),
    locale: z
      .string()
      .nullable()
      .meta({ description: "Of their pages and letters. Null for the club's" }),
    contact: z
      .uuid()
      .nullable()
      .meta({ description: 'Who acts for them, and gets their mail if they have no email' }),
    fields: z
      .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
      .meta({ description: 'By code' }),
    mailStop: z
      .string()
      .nullable()
      .meta({ description: 'Why reminders are not sent: opted-out, bounced or complained' }),
    announcements: z.boolean().meta({ description: 'False when they have opted out of those' }),
    credit: z.int(),
    left: z.enum(LEAVING_REASONS).nullable(),
    leftAt: instantView.nullable(),
    createdAt: instantView,
    erasedAt: instantView.nullable(),
  })
  .meta({ id: 'Member' });

export function memberView(member: SeenMember): z.input<typeof memberSchema> {
  const {
    id,
    number,
    kind,
    email,
    name,
    givenName,
    familyName,
    joinedOn,
    notes,
    fields,
    mailStop,
  } = member;
  return {
    id,
    number,
    paymentReference: member.paymentReference,
    kind,
    email,
    name,
    ...{ givenName, familyName, joinedOn, notes, contact: member.contactId, fields },
    locale: member.locale,
    mailStop,
    announcements: member.announcements,
    credit: Number(member.credit),
    left: member.left as LeavingReason | null,
    leftAt: iso(member.leftAt),
    createdAt: member.createdAt.toISOString(),
    erasedAt: iso(member.erasedAt),
  };
}

export async function memberAnswer(
  reading: Reading,
  viewer: Caller,
  member: Member,
): Promise<z.input<typeof memberSchema>> {
  return memberView(await seenMember({ ...reading, viewer }, member));
}

export async function memberList(
  reading: Reading,
  { data, nextCursor }: Listing<Member>,
): Promise<Listing<z.input<typeof memberSchema>>> {
  return { data: (await seenMembers(reading, data)).map(memberView), nextCursor };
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
