import { chapterFor, planNamed } from '../../domain/config/config.js';
import { Refusal } from '../../domain/refusal.js';
import { edit, unpin, type Dates } from '../../domain/terms/edit.js';
import type { Change } from '../records/ledger.js';
import { openMembership, openTerm, readMembership } from '../records/membership.js';
import { moveTerms } from '../records/move-terms.js';
import { saveTerms } from '../records/save-terms.js';
import { findTerm, notVoid, termIn, type StoredTerm } from '../records/term.js';

export interface TermEdit extends Dates {
  /** Takes off every earlier edit of its dates and every extension, before any dates that are given. */
  asSold?: boolean;
  chapter?: string | null;
  notes?: string | null;
  /** If given, the edit is refused when someone has changed the term since this revision. */
  revision?: number;
  reason?: string;
}

export async function editTerm(
  change: Change,
  termId: string,
  request: TermEdit,
): Promise<StoredTerm> {
  const { membership, term } = await openTerm(change, termId);
  notVoid(term);
  if (request.revision !== undefined && request.revision !== term.revision) {
    throw new Refusal(
      'conflict',
      'term_changed',
      'Someone has changed this term meanwhile. Look at it again.',
    );
  }
  const { notes = term.notes, chapter = term.chapterCode } = request;
  const chapterCode = chapterFor(change.config, planNamed(change.config, term.planCode), chapter);
  const cause = {
    action: 'term.edited',
    termId: term.id,
    reason: 'Edited by staff',
    note: request.reason,
  };
  const held = request.asSold ? unpin(membership.terms, term) : membership.terms;
  const terms = await saveTerms(
    change,
    membership,
    edit(held, { ...termIn(held, term.id), notes }, request),
    cause,
  );
  if (chapterCode === term.chapterCode) return termIn(terms, term.id);

  const to = await openMembership(change, { ...membership, chapterCode });
  await moveTerms(
    change,
    { terms: [term], from: await readMembership(change, membership.id), to },
    cause,
  );
  return findTerm(change, term.id);
}
