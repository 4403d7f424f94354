import { transitionsOf } from '../../domain/terms/term.js';
import { audit } from './audit.js';
import type { Change } from './ledger.js';
import type { StoredTerm } from './term.js';

/** Audits each change of state that time has brought since the last one on record. Safe to repeat. */
export async function recordState(change: Change, term: StoredTerm): Promise<StoredTerm> {
  const transitions = transitionsOf(term);
  const recorded = transitions.findIndex(({ state }) => state === term.recordedState);
  const due = transitions.slice(recorded + 1).filter(({ at }) => at <= change.now);
  let { recordedState } = term;
  for (const { at, state } of due) {
    await audit(
      { ...change, actor: 'workflow' },
      {
        action: `term.${state}`,
        reason: `Its dates say so, from ${at.toISOString()}`,
        memberId: term.memberId,
        termId: term.id,
        changes: { state: { from: recordedState, to: state } },
      },
    );
    recordedState = state;
  }
  if (due.length > 0)
    await change.db.term.updateMany({ where: { id: term.id }, data: { recordedState } });
  return { ...term, recordedState };
}
