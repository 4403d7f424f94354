import {
  planMessages,
  sameMessage,
  type PlannedMessage,
} from '../../domain/messages/plan-messages.js';
import { edit, type Dates } from '../../domain/terms/edit.js';
import type { Reading } from '../records/ledger.js';
import { readMembership } from '../records/membership.js';
import { occasionsFor, toPlanned } from '../records/planned-messages.js';
import { findTerm, termIn, type StoredTerm } from '../records/term.js';

export interface EditPreview {
  term: StoredTerm;
  /** Each message that is to go out before the edit, after it, or both. */
  messages: { before: PlannedMessage | undefined; after: PlannedMessage }[];
  /** Other terms that would move with it. */
  moved: StoredTerm[];
}

/** What an edit would do, by the code that then does it. */
export async function previewEdit(
  reading: Reading,
  termId: string,
  dates: Dates,
): Promise<EditPreview> {
  const { id, membershipId } = await findTerm(reading, termId);
  const { terms, recipients } = await readMembership(reading, membershipId);
  const edited = edit(terms, termIn(terms, id), dates);
  const onRecord = (
    await reading.db.message.findMany({ where: { termId: id, planned: true } })
  ).map(toPlanned);
  const plan = (term: StoredTerm): PlannedMessage[] =>
    planMessages({
      term,
      occasions: occasionsFor(reading, term),
      recipients,
      onRecord,
      now: reading.now,
    });

  const [old, term] = [plan(termIn(terms, id)), termIn(edited, id)];
  return {
    term,
    messages: plan(term)
      .map((after) => ({ before: old.find((each) => sameMessage(each, after)), after }))
      .filter(({ before, after }) => before?.state === 'scheduled' || after.state === 'scheduled'),
    moved: edited.filter(
      (each) => each.id !== id && Number(each.startsAt) !== Number(termIn(terms, each.id).startsAt),
    ),
  };
}
