import { isUuid } from '../../domain/fields.js';
import type { MailStop, Recipient } from '../../domain/messages/plan-messages.js';
import { Refusal } from '../../domain/refusal.js';
import type { Member, Prisma } from '../../prisma/database.js';
import type { Change, Reading } from './ledger.js';
import { findMember, isGone } from './member.js';
import { asRetracked, retrack } from './retrack.js';
import { termIn, toTerm, type StoredTerm } from './term.js';

export interface MembershipKey {
  memberId: string;
  track: string;
  chapterCode: string | null;
}

export interface Membership extends MembershipKey {
  id: string;
  /** In the order that `layOut` takes them. */
  terms: StoredTerm[];
  /** The holder, their contact if they have no email, then the managers. */
  recipients: Recipient[];
}

export const WITH_PEOPLE = {
  member: { include: { contact: true } },
  managers: { include: { member: true }, orderBy: { since: 'asc' } },
} as const satisfies Prisma.MembershipInclude;

const WHOLE = { ...WITH_PEOPLE, terms: { orderBy: { position: 'asc' } } } as const;

export async function findMembership(
  reading: Reading,
  key: MembershipKey,
): Promise<Membership | null> {
  const { db, unfinished } = reading;
  const { memberId, track, chapterCode } = key;
  if (unfinished?.retracked.length) {
    const all = await db.membership.findMany({ where: { memberId, chapterCode }, include: WHOLE });
    return asRetracked(reading, all.map(toMembership), track);
  }
  const row = await db.membership.findFirst({
    where: { memberId, track, chapterCode },
    include: WHOLE,
  });
  return row && toMembership(row);
}

/** Finds or makes a membership. The caller holds the holder's lock. */
export async function openMembership(change: Change, key: MembershipKey): Promise<Membership> {
  const { memberId, track, chapterCode } = key;
  return (
    (await findMembership(change, key)) ??
    toMembership(
      await change.db.membership.create({ data: { memberId, track, chapterCode }, include: WHOLE }),
    )
  );
}

export async function readMembership({ db }: Reading, id: string): Promise<Membership> {
  return toMembership(await db.membership.findUniqueOrThrow({ where: { id }, include: WHOLE }));
}

/** Locks a term's holder, then reads the term and its neighbours as they stand under that lock. */
export async function openTerm(
  change: Change,
  termId: string,
): Promise<{ membership: Membership; term: StoredTerm }> {
  if (!isUuid(termId)) throw Refusal.missing('term', termId);
  const id = termId.toLowerCase();
  const [holder] = await change.db.$queryRaw<{ id: string }[]>`
    SELECT id FROM member WHERE id = (SELECT member_id FROM term WHERE id = ${id}::uuid)
    FOR NO KEY UPDATE`;
  if (!holder) throw Refusal.missing('term', termId);
  await retrack(change, [holder.id]);
  const row = await change.db.membership.findFirstOrThrow({
    where: { terms: { some: { id } } },
    include: WHOLE,
  });
  // The holder was merged into another member while this waited for the lock.
  if (row.memberId !== holder.id) return openTerm(change, termId);
  const membership = toMembership(row);
  return { membership, term: termIn(membership.terms, id) };
}

export function recipientsOf(
  row: Prisma.MembershipGetPayload<{ include: typeof WITH_PEOPLE }>,
): Recipient[] {
  const { member: holder } = row;
  const managers = row.managers.map(({ member, since }) => asRecipient(member, since));
  const contact = contactFor(holder, holder.contact);
  const others = managers.filter(({ id }) => id !== contact?.id);
  return [asRecipient(holder), ...(contact ? [contact] : []), ...others];
}

function contactFor(member: Member, contact: Member | null): Recipient | null {
  if (member.email || !contact) return null;
  const mailStop = contact.mailStop ?? (member.mailStop === 'opted-out' ? 'opted-out' : null);
  return { ...asRecipient({ ...contact, mailStop }), hasLeft: isGone(contact) };
}

/** Who gets a letter that is for this member. */
export async function addresseeOf(reading: Reading, memberId: string): Promise<Recipient> {
  const member = await findMember(reading, memberId);
  const contact =
    member.contactId && !member.left ? await findMember(reading, member.contactId) : null;
  return contactFor(member, contact) ?? asRecipient(member);
}

export function asRecipient(
  { id, email, mailStop, left }: Member,
  since: Date | null = null,
): Recipient {
  return { id, email, mailStop: mailStop as MailStop | null, hasLeft: left !== null, since };
}

function toMembership(row: Prisma.MembershipGetPayload<{ include: typeof WHOLE }>): Membership {
  const { id, memberId, track, chapterCode } = row;
  return {
    id,
    memberId,
    track,
    chapterCode,
    terms: row.terms.map(toTerm),
    recipients: recipientsOf(row),
  };
}
