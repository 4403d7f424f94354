// The one place that writes terms, so every change is audited and reaches its workflow.
import { isDeepStrictEqual } from 'node:util';
import { planNamed } from '../../domain/config/config.js';
import type { SeatInstructions } from '../../domain/seats/instructions.js';
import { withTieTo } from '../../domain/terms/move.js';
import { tieTo } from '../../domain/terms/pins.js';
import { stateAt, transitionsOf } from '../../domain/terms/term.js';
import type { TermSignal } from '../../domain/timeline/schedule.js';
import { Prisma } from '../../prisma/database.js';
import { audit, changesOf, type Changes } from './audit.js';
import { isRoutine, markBooks } from './books-mark.js';
import { queueOwnEvent } from './inbox.js';
import { asJson, type Change } from './ledger.js';
import { openTerm, type Membership } from './membership.js';
import { afterTheBurst, enqueue } from './outbox.js';
import { syncMessages } from './planned-messages.js';
import { seatTerms } from './seat-terms.js';
import { shareSeats } from './share-seats.js';
import { recordState } from './term-state.js';
import { toTerm, type StoredTerm } from './term.js';

export interface Cause {
  /** The audit action of the term that was acted on. Its neighbours are renewed or moved. */
  action: string;
  termId?: string;
  reason: string;
  note?: string;
  paymentId?: string;
  /** What the payment says about the seats of the terms that it buys. */
  seats?: SeatInstructions;
}

/** Stores a membership's terms as laid out, and gives them back as stored. */
export async function saveTerms(
  change: Change,
  membership: Membership,
  terms: StoredTerm[],
  cause: Cause,
): Promise<StoredTerm[]> {
  const { id: membershipId, memberId, chapterCode } = membership;
  const saved: StoredTerm[] = [];
  for (const [position, term] of terms.entries()) {
    const before = membership.terms.find(({ id }) => id === term.id) ?? null;
    const after = { ...term, position, membershipId, memberId, chapterCode };
    saved.push(
      isDeepStrictEqual(before, after)
        ? after
        : await saveTerm(change, membership, { before, after }, cause),
    );
  }
  await followTies(change, membership, saved, cause);
  const reseated = saved.filter((term) => mayChangeSeats(change, membership, term));
  await seatTerms(change, { ...membership, terms: saved }, reseated, cause.seats);
  await shareSeats(change, membership.terms, saved);
  if (!isRoutine(membership, saved, cause.action)) await markBooks(change, memberId);
  return saved;
}

/** A term that was moved away still renews, or waits behind, its neighbours in the old membership. */
async function followTies(
  change: Change,
  before: Membership,
  saved: StoredTerm[],
  { reason }: Cause,
): Promise<void> {
  for (const term of saved) {
    const old = before.terms.find(({ id }) => id === term.id);
    for (const { id, ahead } of old?.pins.ties ?? []) {
      const isTied = term.pins.ties?.some((tie) => tie.id === id);
      if (saved.some((each) => each.id === id)) continue;
      if (old && isTied && JSON.stringify(tieTo(old, ahead)) === JSON.stringify(tieTo(term, ahead)))
        continue;
      const { membership } = await openTerm(change, id);
      const terms = withTieTo(membership.terms, term.id, isTied ? term : null);
      await saveTerms(change, membership, terms, { action: 'term.moved', termId: term.id, reason });
    }
  }
}

function mayChangeSeats({ config }: Change, { terms }: Membership, after: StoredTerm): boolean {
  const before = terms.find(({ id }) => id === after.id);
  if (before) return before.planCode !== after.planCode || before.quantity !== after.quantity;
  return [after, ...terms].some(({ planCode }) => planNamed(config, planCode).seats.length > 0);
}

async function saveTerm(
  change: Change,
  membership: Membership,
  { before, after }: { before: StoredTerm | null; after: StoredTerm },
  cause: Cause,
): Promise<StoredTerm> {
  const current = before ? await recordState(change, before) : null;
  const recordedState = stateAt(after, change.now);
  const changes = changesOf(current && factsOf(current), factsOf({ ...after, recordedState }));
  const personal = changesOf(before && { notes: before.notes }, { notes: after.notes });
  const differs = Object.keys({ ...changes, ...personal }).length > 0;

  const { number, ...columns } = after;
  const data = {
    ...columns,
    rule: asJson(after.rule),
    pins: asJson(after.pins),
    soldWithEdits: after.soldWithEdits ? asJson(after.soldWithEdits) : Prisma.DbNull,
    recordedState,
    revision: after.revision + Number(differs),
  };
  const term = toTerm(
    before
      ? await change.db.term.update({ where: { number }, data })
      : await change.db.term.create({ data }),
  );
  if (!differs) return term;

  const signal = signalFor(before, term);
  const { termId, action, seats, ...why } = cause;
  const acted = termId === undefined || termId === term.id;
  await audit(change, {
    ...why,
    action: acted ? action : neighbourAction(signal, changes),
    memberId: term.memberId,
    termId: term.id,
    changes,
    personal,
  });
  const { scheduled } = await syncMessages(change, term, membership.recipients, !before);
  // The next charge follows the end of the time that the member has.
  if (before?.subscriptionId && term.autoRenews && (changes.endsAt ?? changes.autoRenews)) {
    const where = { endedAt: null, OR: [{ id: before.subscriptionId }, { behindTermId: term.id }] };
    for (const { id } of await change.db.stripeSubscription.findMany({ where }))
      await queueOwnEvent(change, 'moveCharge', id);
  }
  // With `beforeGrant`, the member is waiting for the workflow.
  const canYield = action === 'term.created' && !change.gatedSince;
  const ahead = transitionsOf(term).filter(({ at }) => at > change.now);
  const steps = [...scheduled.map(({ dueAt }) => dueAt), ...ahead.map(({ at }) => at)];
  await enqueue(change, {
    topic: 'term',
    subjectId: term.id,
    signal,
    revision: term.revision,
    priority: 'normal',
    deadline: canYield ? afterTheBurst(change, ...steps) : undefined,
  });
  return term;
}

export function factsOf(term: StoredTerm): object {
  const { startsAt, endsAt, cutoffAt, cancellation, cancelledAt, handoverAt, quantity } = term;
  return {
    member: term.memberId,
    membership: term.membershipId,
    plan: term.planCode,
    nextPlan: term.nextPlanCode,
    chapter: term.chapterCode,
    source: term.source,
    subscription: term.subscriptionId,
    state: term.recordedState,
    quantity,
    startsAt,
    endsAt,
    cutoffAt,
    handoverAt,
    cancellation,
    cancelledAt,
    // Null for no, so that a new term's entry does not list all that it is not.
    followed: term.followed || null,
    autoRenews: term.autoRenews || null,
    trial: term.trial || null,
    debitExpiresAt: term.pins.awaitedUntil ? new Date(term.pins.awaitedUntil) : null,
  };
}

function signalFor(before: StoredTerm | null, after: StoredTerm): TermSignal {
  if (!before) return 'datesChanged';
  if (after.cancellation && after.cancellation !== before.cancellation) return 'cancelled';
  return after.followed && !before.followed ? 'renewed' : 'datesChanged';
}

function neighbourAction(signal: TermSignal, changes: Changes): string {
  if (signal === 'renewed') return 'term.renewed';
  return changes.followed ? 'term.renewal-undone' : 'term.moved';
}
