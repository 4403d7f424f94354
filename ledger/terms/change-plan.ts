import { planNamed, planOnSale } from '../../domain/config/config.js';
import { trackOf, type Plan } from '../../domain/config/plan.js';
import { Refusal } from '../../domain/refusal.js';
import { listPrice } from '../../domain/seats/kinds.js';
import { swap } from '../../domain/terms/edit.js';
import { priceOfChange } from '../../domain/terms/price.js';
import { isStopped } from '../../domain/terms/term.js';
import type { Change, Reading } from '../records/ledger.js';
import { addCredit } from '../records/member-credit.js';
import { findMember } from '../records/member.js';
import { openTerm, type Membership } from '../records/membership.js';
import { saveTerms } from '../records/save-terms.js';
import { storePayment } from '../records/payment.js';
import { termIn, type StoredTerm } from '../records/term.js';
import { switchPlan } from './switch-plan.js';
import { seatingsOf } from '../records/seat.js';

export interface PlanChangeRequest {
  plan: string;
  /** By default an upgrade applies now, and a downgrade at the next renewal. */
  when?: 'now' | 'at-renewal';
  /** For an upgrade, what was paid offline. By default the price of the change. */
  amount?: number;
  reference?: string;
  payer?: string;
  reason?: string;
}

export interface PlanChanged {
  term: StoredTerm;
  paid: number;
  credited: number;
}

export async function changePlan(
  change: Change,
  termId: string,
  request: PlanChangeRequest,
): Promise<PlanChanged> {
  const { membership, term } = await openTerm(change, termId);
  const from = planNamed(change.config, term.planCode);
  const to = planToChangeTo(change, term, request.plan);
  const when = request.when ?? (to.price > from.price ? 'now' : 'at-renewal');
  if (when === 'at-renewal') return changeAtRenewal(change, membership, term, request);

  const price = await quotePlanChange(change, term, to.code);
  const paid = request.amount ?? Math.max(price, 0);
  const credited = Math.max(-price, 0);
  const payment =
    paid > 0 &&
    (await storePayment(change, {
      purpose: 'upgrade',
      source: 'offline',
      amount: paid,
      currency: change.config.organisation.currency,
      paidAt: change.now,
      memberId: term.memberId,
      payerId: request.payer ? (await findMember(change, request.payer)).id : term.memberId,
      planCode: to.code,
      chapterCode: term.chapterCode,
      quantity: term.quantity,
      termId: term.id,
      reference: request.reference,
    }));
  const reason = `Moved from "${from.code}" to "${to.code}" in mid-term`;
  const cause = { reason, note: request.reason, paymentId: payment ? payment.id : undefined };
  await addCredit(change, credited, { memberId: term.memberId, termId: term.id, reason });
  return {
    term: await switchPlan(
      change,
      membership,
      { term, plan: to.code, at: change.now, credited },
      cause,
    ),
    paid,
    credited,
  };
}

/** What moving to a plan now costs. A negative amount would be kept as credit. */
export async function quotePlanChange(
  reading: Reading,
  term: StoredTerm,
  planCode: string,
): Promise<number> {
  const to = planToChangeTo(reading, term, planCode);
  if (to.code === term.planCode)
    throw Refusal.field('same_plan', 'plan', 'is the plan that the term has');
  if (isStopped(term) || (term.endsAt && term.endsAt <= reading.now)) {
    throw new Refusal(
      'conflict',
      'term_over',
      'This term has no paid time left. Renew on the new plan instead.',
    );
  }
  const from = planNamed(reading.config, term.planCode);
  const mix = (await seatingsOf(reading, [term])).get(term.id)?.mix ?? [];
  // The term's own seats on each plan, at that plan's price for them where it has one.
  const times = (plan: Plan): Plan => {
    const priced = mix.map((choice) => ({
      ...choice,
      price: plan.seats.find((rule) => rule.plan === choice.plan)?.price ?? choice.price,
    }));
    return { ...plan, price: listPrice(plan, term.quantity, priced) };
  };
  return priceOfChange(term, { from: times(from), to: times(to) }, reading.now);
}

function planToChangeTo({ config }: Reading, term: StoredTerm, planCode: string): Plan {
  if (term.placement === 'billed') {
    throw new Refusal(
      'conflict',
      'billed_by_stripe',
      'Stripe bills this term, so change its subscription instead. Stripe works out the price.',
    );
  }
  const plan =
    planCode === term.planCode ? planNamed(config, planCode) : planOnSale(config, planCode);
  if (trackOf(plan) !== trackOf(planNamed(config, term.planCode))) {
    throw Refusal.field('other_track', 'plan', `"${plan.code}" is on another track`);
  }
  return plan;
}

async function changeAtRenewal(
  change: Change,
  membership: Membership,
  term: StoredTerm,
  request: PlanChangeRequest,
): Promise<PlanChanged> {
  if (request.amount !== undefined) {
    throw Refusal.field('nothing_to_pay', 'amount', 'is only for a change that applies now');
  }
  const nextPlanCode = request.plan === term.planCode ? null : request.plan;
  const terms = await saveTerms(
    change,
    membership,
    swap(membership.terms, { ...term, nextPlanCode }),
    {
      action: 'term.next-plan-chosen',
      termId: term.id,
      reason: `The next renewal is on "${request.plan}"`,
      note: request.reason,
    },
  );
  return { term: termIn(terms, term.id), paid: 0, credited: 0 };
}
