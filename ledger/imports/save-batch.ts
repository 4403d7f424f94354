// Writes what `saveTerms` would, for a whole batch in a few statements.
// Messages are left to each term's workflow, which plans them when it first runs.
import { isDeepStrictEqual } from 'node:util';
import { stateAt } from '../../domain/terms/term.js';
import { Prisma } from '../../prisma/database.js';
import { changesOf, type NewAuditEntry } from '../records/audit.js';
import { insertRows, updateRows } from '../records/bulk-rows.js';
import type { Change } from '../records/ledger.js';
import { openTerm } from '../records/membership.js';
import { rescheduleTermsOfRecipient } from '../records/reschedule-terms.js';
import { factsOf } from '../records/save-terms.js';
import { seatTerms } from '../records/seat-terms.js';
import type { StoredTerm } from '../records/term.js';
import { enqueueLater } from './import-outbox.js';
import type { BatchMember, MemberBatch } from './member-batch.js';
import { isMailedAnew, saveMembers } from './save-members.js';

interface TermChange {
  before: StoredTerm | null;
  after: StoredTerm;
  line: number;
}

export async function saveBatch(
  change: Change,
  importId: string,
  batch: MemberBatch,
): Promise<void> {
  const people = [...batch.people.values()];
  const reasonOf = (line: number): string => `Import ${importId}, line ${line}`;
  const members = await saveMembers(change, people, reasonOf);
  const terms = await saveMemberships(change, people);

  const entries: NewAuditEntry[] = terms.map(({ before, after, line }) => ({
    action: actionOf(before, after),
    reason: reasonOf(line),
    memberId: after.memberId,
    termId: after.id,
    changes: changesOf(before && factsOf(before), factsOf(after)),
    personal: !before && after.notes ? changesOf(null, { notes: after.notes }) : undefined,
  }));
  const { actor, now: at } = change;
  const rows = [...members, ...entries].map(({ termId, changes = {}, personal, ...entry }) => {
    return { ...entry, actor, at, termId, changes, personal };
  });
  await insertRows(change, 'audit_entry', rows);
  const open = terms.filter(
    ({ before, after }) => isOpen(after, at) || (before && isOpen(before, at)),
  );
  for (const { after } of terms) {
    // Other terms get their seats from their workflow, or from the first row that asks for one.
    const mix = batch.mixes.get(after.id);
    if (!mix) continue;
    const { membership, term } = await openTerm(change, after.id);
    await seatTerms(change, membership, [term], { mix, keepUnactivated: false });
  }
  await enqueueLater(
    change,
    importId,
    open.map(({ after }) => after),
  );
  await insertRows(
    change,
    'stripe_customer',
    batch.newCustomers,
    Prisma.sql`ON CONFLICT DO NOTHING`,
  );
  await insertRows(
    change,
    'import_memory',
    [...batch.newMemories.values()],
    Prisma.sql`ON CONFLICT (identity) DO UPDATE SET member_id = excluded.member_id, seen = excluded.seen`,
  );
}

async function saveMemberships(change: Change, people: BatchMember[]): Promise<TermChange[]> {
  const added: object[] = [];
  const changes: TermChange[] = [];
  const reordered: StoredTerm[] = [];
  for (const { member, memberships, line } of people) {
    for (const { id, track, chapterCode, before: stored, terms } of memberships) {
      if (!stored) added.push({ id, memberId: member.id, track, chapterCode });
      if (stored === terms) continue;
      for (const [position, term] of terms.entries()) {
        const before = stored?.find((each) => each.id === term.id) ?? null;
        const placed = { ...term, position, membershipId: id, memberId: member.id, chapterCode };
        if (before && isDeepStrictEqual(factsOf(before), factsOf(placed))) {
          if (!isDeepStrictEqual(before, placed)) reordered.push(placed);
          continue;
        }
        const recordedState = stateAt(placed, change.now);
        changes.push({
          before,
          after: { ...placed, recordedState, revision: term.revision + 1 },
          line,
        });
      }
    }
  }
  const columns = ({ number, ...rest }: StoredTerm): Omit<StoredTerm, 'number'> => rest;
  const afters = (stored: boolean): StoredTerm[] =>
    changes.flatMap(({ before, after }) => (!!before === stored ? after : []));
  await insertRows(change, 'membership', added);
  await insertRows(change, 'term', afters(false).map(columns));
  await updateRows(change, 'term', [...afters(true), ...reordered].map(columns));
  for (const found of people)
    if (isMailedAnew(found)) await rescheduleTermsOfRecipient(change, found.member.id);
  return changes;
}

function actionOf(before: StoredTerm | null, after: StoredTerm): string {
  if (!before) return 'term.created';
  return after.followed && !before.followed ? 'term.renewed' : 'term.edited';
}

/** A term that has lapsed has nothing left for a workflow to do. */
function isOpen({ accessEndsAt }: StoredTerm, now: Date): boolean {
  return accessEndsAt === null || accessEndsAt > now;
}
