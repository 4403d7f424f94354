import { randomUUID } from 'node:crypto';
import { latest } from '../../domain/calendar.js';
import { planNamed } from '../../domain/config/config.js';
import { Refusal } from '../../domain/refusal.js';
import { writeMix } from '../../domain/seats/instructions.js';
import { swap } from '../../domain/terms/chain.js';
import { refuseObstacle } from '../../domain/terms/obstacles.js';
import { pricedFor } from '../../domain/terms/price.js';
import type { Obstacle } from '../../domain/terms/renewal.js';
import { asJson, type Change } from '../records/ledger.js';
import { addCredit } from '../records/member-credit.js';
import { findMember, notErased } from '../records/member.js';
import { openTerm, type Membership } from '../records/membership.js';
import { storePayment, type PaymentMethod } from '../records/payment.js';
import { saveTerms } from '../records/save-terms.js';
import { notVoid, termIn, type StoredTerm } from '../records/term.js';
import {
  planToChangeTo,
  quotePlanChange,
  type PlanChangeQuote,
} from '../terms/quote-plan-change.js';
import { switchPlan } from '../terms/switch-plan.js';
import { paymentOf, recordSale, type Sale } from './record-sale.js';

export interface PlanChangeRequest {
  plan: string;
  /** By default an upgrade applies now, and a downgrade at the next renewal. */
  when?: 'now' | 'at-renewal';
  /** For an upgrade, what was paid offline. By default the price of the change. */
  amount?: number;
  method?: PaymentMethod;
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
  const { config, now } = change;
  const { membership, term } = await openTerm(change, termId);
  const from = planNamed(config, notVoid(term).planCode);
  const to = planToChangeTo(change, term, request.plan);
  const isDearer = pricedFor(to, term, now).price > pricedFor(from, term, now).price;
  const when = request.when ?? (isDearer ? 'now' : 'at-renewal');
  if (when === 'at-renewal') return changeAtRenewal(change, membership, term, request);

  const quoted = await quotePlanChange(change, term, to.code);
  const paid = request.amount ?? Math.max(quoted.price, 0);
  const { method, reference } = request;
  const sale: Sale = {
    order: { plan: to, paidAt: now, quantity: term.quantity },
    money: { source: 'offline', currency: config.organisation.currency, method, reference },
    holderId: term.memberId,
    payerId: request.payer ? notErased(await findMember(change, request.payer)).id : term.memberId,
    chapterCode: term.chapterCode,
    amount: paid,
  };
  const changed = await applyPlanChange(change, { membership, term }, quoted, {
    ...sale,
    note: request.reason,
  });
  return { term: changed, paid, credited: Math.max(-quoted.price, 0) };
}

/** Applies a quoted change with the money that came for it. Gives the term that has the new plan. */
export async function applyPlanChange(
  change: Change,
  { membership, term }: { membership: Membership; term: StoredTerm },
  { plan, credits, order }: PlanChangeQuote,
  sale: Sale & { note?: string },
): Promise<StoredTerm> {
  const reason = `Moved from "${term.planCode}" to "${plan.code}" in mid-term`;
  const credited = credits.reduce((sum, { amount }) => sum + amount, 0);
  await addCredit(change, credited, { memberId: term.memberId, termId: term.id, reason });
  const paymentId = sale.paymentId ?? randomUUID();
  const amount = sale.amount ?? 0;

  if (!order) {
    const isPaid = amount > 0 || sale.money.source === 'stripe';
    if (isPaid)
      await storePayment(change, {
        ...paymentOf({ ...sale, paymentId }),
        purpose: 'upgrade',
        amount,
        termId: term.id,
      });
    const cause = { reason, note: sale.note, paymentId: isPaid ? paymentId : undefined };
    return switchPlan(
      change,
      membership,
      { term, plan: plan.code, at: sale.order.paidAt, credit: credits[0] },
      cause,
    );
  }

  const metadata = { ...sale.money.metadata, tenure_seats: writeMix(order.seats) };
  const bought = await recordSale(change, {
    ...sale,
    order,
    paymentId,
    money: { ...sale.money, metadata },
    mostCredit: credited,
  });
  if (!bought.term) throw refuseObstacle(bought.flag as Obstacle);
  // A replaced term keeps its plan. Its row says what it gave, and for which payment.
  for (const { termId, rule, amount } of credits) {
    const { planCode } = termIn(membership.terms, termId);
    const at = latest(order.paidAt, bought.term.startsAt);
    await change.db.planChange.create({
      data: {
        termId,
        at,
        fromPlanCode: planCode,
        toPlanCode: planCode,
        paymentId,
        credited: amount,
        creditRule: asJson(rule),
      },
    });
  }
  return bought.term;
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
