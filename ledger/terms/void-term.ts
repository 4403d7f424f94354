import { Refusal } from '../../domain/refusal.js';
import { makeVoid } from '../../domain/terms/cancellation.js';
import { followTerms } from '../applications/follow-terms.js';
import type { Change } from '../records/ledger.js';
import { openTerm, type Membership } from '../records/membership.js';
import { saveTerms, type Cause } from '../records/save-terms.js';
import { termIn, type StoredTerm } from '../records/term.js';
import { billingSubscriptions } from '../subscriptions/auto-renewal.js';

/** Takes back a term that was added by hand or imported. `restoreTerm` undoes this. */
export async function voidTerm(
  change: Change,
  termId: string,
  { reason }: { reason?: string },
): Promise<StoredTerm> {
  const { membership, term } = await openTerm(change, termId);
  if (term.origin !== 'given')
    throw new Refusal(
      'conflict',
      'term_was_bought',
      'A payment bought this term. Void or refund the payment instead.',
    );
  const cause = { reason: 'It was entered by mistake', note: reason };
  return saveVoid({ ...change, quiet: true }, membership, term, cause);
}

export async function saveVoid(
  change: Change,
  membership: Membership,
  term: StoredTerm,
  why: Omit<Cause, 'action'>,
): Promise<StoredTerm> {
  if ((await billingSubscriptions(change, [term])).length > 0)
    throw new Refusal(
      'conflict',
      'subscription_running',
      'A subscription is waiting to take over from this term. Turn auto-renewal off first.',
    );
  const terms = makeVoid(membership.terms, term, change.now);
  const cause = { ...why, action: 'term.voided', termId: term.id };
  const saved = await saveTerms(change, membership, terms, cause);
  await followTerms(change, term.memberId);
  return termIn(saved, term.id);
}
