// Writes what `createMember` and `saveTerms` would, for a whole batch in a few statements.
// Messages are left to each term's workflow, which plans them when it first runs.
import { isDeepStrictEqual } from 'node:util';
import { stateAt } from '../../domain/terms/term.js';
import { Prisma } from '../../prisma/database.js';
import { changesOf, type Entry } from '../audit/audit.js';
import type { Change } from '../ledger.js';
import { openTerm } from '../memberships/membership.js';
import { followTerms } from '../seats/follow-terms.js';
import { factsOf } from '../memberships/save-terms.js';
import type { StoredTerm } from '../terms/stored-term.js';
import { touchTermsOfRecipient } from '../terms/touch-terms.js';
import { insertRows, updateRows } from './bulk-rows.js';
import { postLater } from './import-posts.js';
import type { Card, Roll } from './roll.js';

interface TermChange {
  before: StoredTerm | null;
  after: StoredTerm;
  line: number;
}

export async function saveRoll(change: Change, importId: string, roll: Roll): Promise<void> {
  const cards = [...roll.cards.values()];
  const reasonOf = (line: number): string => `Import ${importId}, line ${line}`;
  const members = await saveMembers(change, cards, reasonOf);
  const terms = await saveHoldings(change, cards);

  const entries: Entry[] = terms.map(({ before, after, line }) => ({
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
    const mix = roll.mixes.get(after.id);
    if (!mix) continue;
    const { membership, term } = await openTerm(change, after.id);
    await followTerms(change, membership, [term], { mix, keepUnactivated: false });
  }
  await postLater(
    change,
    importId,
    open.map(({ after }) => after),
  );
  await insertRows(
    change,
    'stripe_customer',
    roll.newCustomers,
    Prisma.sql`ON CONFLICT DO NOTHING`,
  );
  await insertRows(
    change,
    'import_memory',
    [...roll.newMemories.values()],
    Prisma.sql`ON CONFLICT (identity) DO UPDATE SET member_id = excluded.member_id, seen = excluded.seen`,
  );
}

async function saveMembers(
  change: Change,
  cards: Card[],
  reasonOf: (line: number) => string,
): Promise<Entry[]> {
  const identity = ({ email, name }: Card['member']): object => ({ email, name });
  const added = cards.filter(({ before }) => !before);
  const edited = cards.filter(
    ({ before, member }) => before && !isDeepStrictEqual(identity(before), identity(member)),
  );
  await insertRows(
    change,
    'member',
    added.map(({ member }) => ({ ...member, createdAt: change.now })),
  );
  await updateRows(
    change,
    'member',
    edited.map(({ member }) => ({ id: member.id, ...identity(member) })),
  );
  return [...added, ...edited].map(({ before, member, line }) => ({
    action: before ? 'member.edited' : 'member.created',
    reason: reasonOf(line),
    memberId: member.id,
    personal: changesOf(before && identity(before), identity(member)),
  }));
}

async function saveHoldings(change: Change, cards: Card[]): Promise<TermChange[]> {
  const memberships: object[] = [];
  const changes: TermChange[] = [];
  const reordered: StoredTerm[] = [];
  for (const { member, holdings, line } of cards) {
    for (const { id, track, chapterCode, before: stored, terms } of holdings) {
      if (!stored) memberships.push({ id, memberId: member.id, track, chapterCode });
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
  await insertRows(change, 'membership', memberships);
  await insertRows(change, 'term', afters(false).map(columns));
  await updateRows(change, 'term', [...afters(true), ...reordered].map(columns));
  // A member who had no email had their messages suppressed.
  for (const { before, member } of cards)
    if (before && !before.email && member.email) await touchTermsOfRecipient(change, member.id);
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
