import { isUuid } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import { isVoid, type Term, type TermState } from '../../domain/terms/term.js';
import type { Term as Row } from '../../prisma/database.js';
import type { Reading } from './ledger.js';

/** A term's row, with its text columns narrowed to what the rules put there. */
export type StoredTerm = Omit<Row, keyof Term | 'recordedState'> &
  Term & { recordedState: TermState };

export function toTerm(row: Row): StoredTerm {
  return row as unknown as StoredTerm;
}

export async function findTerm({ db }: Reading, id: string): Promise<StoredTerm> {
  const row = isUuid(id) ? await db.term.findUnique({ where: { id } }) : null;
  if (!row) throw Refusal.missing('term', id);
  return toTerm(row);
}

export type TermDetails = Pick<StoredTerm, 'planCode' | 'source'> &
  Partial<Pick<StoredTerm, 'notes' | 'quantity' | 'trial'>>;

/** A term that is not yet stored. `saveTerms` gives it its number, place and holder. */
export function draftTerm(term: Term, details: TermDetails): StoredTerm {
  return {
    ...term,
    ...details,
    notes: details.notes ?? null,
    quantity: details.quantity ?? 1,
    trial: details.trial ?? false,
    nextPlanCode: null,
    billedUntil: null,
    position: 0,
    membershipId: '',
    memberId: '',
    chapterCode: null,
    revision: 0,
    recordedState: 'pending',
  };
}

export function termIn(terms: StoredTerm[], id: string): StoredTerm {
  const term = terms.find((each) => each.id === id);
  if (!term) throw Refusal.missing('term', id);
  return term;
}

export function notVoid(term: StoredTerm): StoredTerm {
  if (isVoid(term))
    throw new Refusal('conflict', 'term_void', 'This term is void. Restore it first.');
  return term;
}
