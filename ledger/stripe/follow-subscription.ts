import { randomUUID } from 'node:crypto';
import { sameInstant } from '../../domain/calendar.js';
import { planNamed } from '../../domain/config/config.js';
import { seatInstructionsIn } from '../../domain/seats/instructions.js';
import { pauseOf, periodsOf, withPlansKept, type Period } from '../../domain/stripe/periods.js';
import { layOut, positionOfBilled, swap } from '../../domain/terms/chain.js';
import { conditionsOf } from '../../domain/terms/conditions.js';
import { startingAt } from '../../domain/terms/span.js';
import { newTerm, soldAs } from '../../domain/terms/term.js';
import type { StripeSubscription } from '../../prisma/database.js';
import type { Change } from '../records/ledger.js';
import { openTerm, type Membership } from '../records/membership.js';
import { queueNotice } from '../records/notices.js';
import { saveTerms } from '../records/save-terms.js';
import { draftTerm, termIn, type StoredTerm } from '../records/term.js';
import { keepOneSubscription, withAutoRenewal } from '../subscriptions/auto-renewal.js';
import { lastTermOf, termsServedBy } from '../subscriptions/subscription-of.js';
import { greetingAfter } from '../terms/purchase.js';
import { updateStop } from '../terms/update-stop.js';
import type { OpenSubscription } from './subscription-record.js';

/** The membership of the subscription's latest term, locked. Null until it has one. */
export async function membershipOf(
  change: Change,
  { row }: OpenSubscription,
): Promise<Membership | null> {
  const term = lastTermOf(await termsServedBy(change, row), row);
  return term ? (await openTerm(change, term.id)).membership : null;
}

/** Makes a membership's terms agree with all that is known of one of its subscriptions. */
export async function followSubscription(
  change: Change,
  { row, justEnded }: OpenSubscription,
  { membership, quietly }: { membership: Membership; quietly?: boolean },
): Promise<void> {
  const { db } = change;
  const held = await withoutUndoneChange(change, row, membership.terms);
  const all = await db.term.findMany({
    where: { subscriptionId: row.id },
    select: { billedUntil: true, nextPlanCode: true, membershipId: true },
  });
  const termOf = ({ periodEnd }: { periodEnd: Date }): (typeof all)[number] | undefined =>
    all.find(({ billedUntil }) => sameInstant(billedUntil, periodEnd));
  const seen = withPlansKept(
    await db.stripeObservation.findMany({ where: { subscriptionId: row.id } }),
  );
  // A downgrade that waits for the renewal is already the subscription's price, but not yet the term's.
  const observations = seen.filter(
    (observation) =>
      observation.paymentId ?? observation.planCode !== termOf(observation)?.nextPlanCode,
  );
  // Staff may have moved an old term to another chapter.
  const periods = periodsOf(observations).filter(
    (period) => (termOf(period)?.membershipId ?? membership.id) === membership.id,
  );

  const planCode = seen.at(-1)?.planCode;
  if (planCode && planCode !== row.planCode)
    await db.stripeSubscription.update({ where: { id: row.id }, data: { planCode } });

  let terms = held;
  const billed = new Map<string, Period>();
  for (const period of periods) {
    const old = terms.find(
      (term) => term.subscriptionId === row.id && sameInstant(term.billedUntil, period.periodEnd),
    );
    const term = await asBilled(change, old ?? draft(change, row.id, period), period);
    terms = old ? swap(terms, term) : terms.toSpliced(positionOfBilled(terms, term), 0, term);
    billed.set(term.id, period);
  }
  const fresh = terms.filter(({ id }) => !membership.terms.some((term) => term.id === id));

  await keepOneSubscription(change, terms);
  const [first] = fresh;
  const cause = first
    ? {
        action: 'term.created',
        termId: first.id,
        paymentId: billed.get(first.id)?.paymentIds[0],
        reason: 'Stripe billed this period',
        seats: seatInstructionsIn(row.metadata as Record<string, unknown>),
      }
    : { action: 'term.subscription-changed', reason: 'The subscription changed in Stripe' };
  const saved = await saveTerms(
    change,
    membership,
    layOut(await withAutoRenewal(change, terms)),
    cause,
  );

  for (const [termId, period] of billed) {
    const old = membership.terms.find(({ id }) => id === termId);
    const isFresh = !old;
    // Long-settled periods are left alone, so a renewal costs the same in the tenth year.
    if (
      old?.planCode !== period.plans[0].planCode ||
      period.paymentIds.length > 1 ||
      period.plans.length > 1
    )
      await recordDetails(change, termId, period);
    const cutShort = row.endedAt && row.endedAt < period.periodEnd && (isFresh || justEnded);
    if (cutShort)
      await updateStop(change, termId, { reason: 'The subscription was cancelled at once' });
    const pausedAt = pauseOf(seen, termIn(saved, termId), row);
    if (!sameInstant(pausedAt, old?.cancellation === 'paused' ? old.cancelledAt : null))
      await updateStop(change, termId, {
        reason: `The subscription was ${pausedAt ? 'paused' : 'resumed'}`,
      });
    if (isFresh && !quietly)
      await queueNotice(
        change,
        { template: greetingAfter(membership.terms), termId },
        membership.recipients,
      );
  }
}

/** A change of plan that waits for the renewal can be taken back in Stripe too. */
async function withoutUndoneChange(
  { db }: Change,
  row: StripeSubscription,
  terms: StoredTerm[],
): Promise<StoredTerm[]> {
  const last = lastTermOf(terms, row);
  if (!last?.nextPlanCode || !last.billedUntil || last.subscriptionId !== row.id) return terms;
  const where = { subscriptionId: row.id, at: { gte: last.soldStartsAt }, paymentId: null };
  const seen = withPlansKept(await db.stripeObservation.findMany({ where }));
  const [waiting, newest] = [
    seen.findLast(({ planCode }) => planCode === last.nextPlanCode),
    seen.at(-1),
  ];
  if (!waiting || !newest || newest.at <= waiting.at) return terms;
  await db.stripeObservation.deleteMany({ where: { ...where, planCode: last.nextPlanCode } });
  return swap(terms, { ...last, nextPlanCode: null });
}

function draft({ config, now }: Change, subscriptionId: string, period: Period): StoredTerm {
  const { startsAt, endsAt, periodEnd, plans } = period;
  const { planCode } = plans[0];
  const conditions = conditionsOf(planNamed(config, planCode), config.organisation.timeZone);
  const term = newTerm(
    { id: randomUUID(), createdAt: now, paidAt: now, origin: 'billed' },
    conditions,
    soldAs({ ...startingAt(startsAt), endsAt }),
  );
  return {
    ...draftTerm(term, { planCode, source: 'purchase' }),
    subscriptionId,
    billedUntil: periodEnd,
  };
}

async function asBilled(change: Change, term: StoredTerm, period: Period): Promise<StoredTerm> {
  const { startsAt, endsAt, trial, quantity, plans, paymentIds } = period;
  const { planCode } = plans.at(-1) ?? plans[0];
  const billed = { ...term, planCode, quantity, trial };
  // Release 0.1 kept the dates that staff had set in place of those that were billed.
  if (term.soldInDays) return billed;
  const keepsPlan = plans.length > 1 || planCode === term.planCode;
  if (term.revision > 0 && keepsPlan && sameInstant(term.soldStartsAt, startsAt))
    return { ...billed, soldEndsAt: endsAt };

  // New, or earlier news of the same period has only now arrived.
  const { paidAt } = await change.db.payment.findUniqueOrThrow({ where: { id: paymentIds[0] } });
  const conditions = conditionsOf(planNamed(change.config, plans[0].planCode), term.timeZone);
  return { ...billed, ...conditions, paidAt, startsAt, soldStartsAt: startsAt, soldEndsAt: endsAt };
}

async function recordDetails(
  change: Change,
  termId: string,
  { paymentIds, plans }: Period,
): Promise<void> {
  const { db } = change;
  const [bought, ...upgrades] = paymentIds;
  await db.payment.updateMany({
    where: { id: bought },
    data: { termId, purpose: 'term', planCode: plans[0].planCode },
  });
  const { count } = await db.payment.updateMany({
    where: { id: { in: upgrades }, purpose: 'term', termId, reversedAt: { not: null } },
    data: { purpose: 'upgrade' },
  });
  await db.payment.updateMany({
    where: { id: { in: upgrades } },
    data: { termId, purpose: 'upgrade' },
  });
  if (count > 0)
    await updateStop(change, termId, {
      reason: 'The money that went back was for a change, not for the term',
    });

  await db.planChange.deleteMany({ where: { termId } });
  await db.planChange.createMany({
    data: plans.slice(1).map(({ at, planCode }, index) => ({
      termId,
      at,
      fromPlanCode: plans[index]?.planCode ?? planCode,
      toPlanCode: planCode,
    })),
  });
}
