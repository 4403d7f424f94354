import { chapterFor, planNamed } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import type { LookedUp, SubscriptionUpdate } from '../../domain/stripe/facts.js';
import { hasEnded } from '../../domain/stripe/subscription.js';
import { swap } from '../../domain/terms/chain.js';
import { isStopped } from '../../domain/terms/term.js';
import { APPLIED, ignored, type EventOutcome } from '../records/inbox.js';
import type { Change } from '../records/ledger.js';
import { lockMember } from '../records/member.js';
import { findMembership } from '../records/membership.js';
import { saveTerms } from '../records/save-terms.js';
import { followSubscription, membershipOf } from './follow-subscription.js';
import { identify } from './identify.js';
import { openSubscription, type OpenSubscription } from './subscription-record.js';

/** News of a subscription can change or stop a term. Only a paid invoice makes one. */
export async function applySubscriptionUpdate(
  change: Change,
  update: SubscriptionUpdate,
  { reread }: Pick<LookedUp, 'reread'>,
): Promise<EventOutcome> {
  const subscription = await openSubscription(change, update.subscriptionId, {
    snapshots: [update.snapshot, reread],
    metadata: update.sessionMetadata,
  });
  await standBehindPrepaidTerm(change, subscription);
  // A new record has a term only if it has just been put behind one, which gave it a payer.
  const mayHaveTerm = !subscription.isNew || !!subscription.row.payerId;
  const membership = mayHaveTerm ? await membershipOf(change, subscription) : null;
  if (membership) await followSubscription(change, subscription, { membership });
  const { usual, instructions } = subscription;
  if (!membership && !usual && instructions.tenure_plan)
    planNamed(change.config, instructions.tenure_plan);
  return (membership ?? usual)
    ? APPLIED
    : ignored('The subscription names no plan and has no listed price');
}

/** Auto-renewal that was turned on in mid-term belongs to the prepaid term until it first bills. */
export async function standBehindPrepaidTerm(
  change: Change,
  subscription: OpenSubscription,
): Promise<void> {
  const { db, config } = change;
  const { row, instructions } = subscription;
  if (!instructions.tenure_prepaid_until || !instructions.tenure_plan || row.payerId) return;
  if (hasEnded(row) || row.status === 'incomplete') return;
  const plan = planNamed(config, instructions.tenure_plan);
  const { holderId, payerId } = await identify(
    change,
    { customerId: row.customerId, email: null, name: null },
    instructions,
  );
  const holder = await lockMember(change, holderId);
  const chapterCode = chapterFor(config, plan, instructions.tenure_chapter);
  const membership = await findMembership(change, {
    memberId: holder.id,
    track: trackOf(plan),
    chapterCode,
  });
  const last = membership?.terms.findLast((term) => !isStopped(term) && !term.followed);
  if (!membership || !last) return;
  // A term that is another subscription's stays so.
  const behindTermId = last.subscriptionId && last.id;
  subscription.row = await db.stripeSubscription.update({
    where: { id: row.id },
    data: { payerId, behindTermId },
  });
  if (behindTermId) return;
  const cause = { action: 'term.edited', reason: 'Auto-renewal was turned on' };
  await saveTerms(
    change,
    membership,
    swap(membership.terms, { ...last, subscriptionId: row.id }),
    cause,
  );
}
