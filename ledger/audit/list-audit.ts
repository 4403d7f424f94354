import { isLimited } from '../../domain/callers/permissions.js';
import { fieldsOf } from '../../domain/config/field.js';
import type { AuditEntry, Prisma } from '../../prisma/database.js';
import { outOfReach } from '../callers/authorise.js';
import type { Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { findMember, idsOf } from '../records/member.js';
import { visibleTerms, whollyVisibleMembers } from '../records/visible.js';

export type { AuditEntry };

export interface AuditFilter {
  member?: string;
  term?: string;
  action?: string;
}

export async function listAudit(
  reading: Reading,
  filter: AuditFilter,
  page: ListRequest,
): Promise<Listing<AuditEntry>> {
  const { after, direction, take } = windowOf(page);
  const member = filter.member ? await findMember(reading, filter.member) : null;
  const rows = await reading.db.auditEntry.findMany({
    where: {
      id: after,
      memberId: member ? { in: await idsOf(reading, member.id) } : undefined,
      termId: filter.term,
      action: filter.action,
      OR: await visibleEntries(reading, filter, member?.id),
    },
    orderBy: { id: direction },
    take,
  });
  const seen = reading.viewer?.memberId ? rows.map((row) => forMember(reading, row)) : rows;
  return listingOf(seen, page, ({ id }) => id);
}

/** Without what only staff see of a person: typed reasons, their notes, and some of their fields. */
function forMember({ config }: Reading, whole: AuditEntry): AuditEntry {
  const entry = { ...whole, note: null };
  if (!entry.personal || !entry.action.startsWith('member.')) return entry;
  const open = fieldsOf(config).flatMap(({ code, access }) =>
    access === 'staff' ? [] : `fields.${code}`,
  );
  const isOpen = (key: string): boolean =>
    key !== 'notes' && (!key.startsWith('fields.') || open.includes(key));
  const personal = JSON.stringify(entry.personal, (key, value: unknown) =>
    isOpen(key) ? value : undefined,
  );
  return { ...entry, personal: JSON.parse(personal) as AuditEntry['personal'] };
}

/** An entry has no chapter, so staff who are limited to some must ask about a member or a term. */
async function visibleEntries(
  reading: Reading,
  { term }: AuditFilter,
  memberId?: string,
): Promise<Prisma.AuditEntryWhereInput[] | undefined> {
  const { db, viewer } = reading;
  if (!viewer || !isLimited(viewer)) return undefined;
  if (!term && !memberId) throw outOfReach(viewer);
  const about = term ? { id: term } : { OR: [{ memberId }, { seats: { some: { memberId } } }] };
  const terms = await db.term.findMany({
    where: { AND: [about, visibleTerms(reading)] },
    select: { id: true },
  });
  // Such entries as a new manager's name no term, and may be about another chapter's membership.
  const whole =
    memberId &&
    (await db.member.count({ where: { AND: [{ id: memberId }, whollyVisibleMembers(reading)] } }));
  const action = whole ? undefined : { startsWith: 'member.' };
  return [{ termId: { in: terms.map(({ id }) => id) } }, { termId: null, paymentId: null, action }];
}
