import { chapterFor, planNamed, planOnSale } from '../../domain/config/config.js';
import { instantOf, type Moment } from '../../domain/fields.js';
import { seatInstructionsIn, writeMix } from '../../domain/seats/instructions.js';
import { checkMix, type SeatChoice } from '../../domain/seats/kinds.js';
import type { Overrides } from '../../domain/terms/conditions.js';
import { renewsInto } from '../../domain/terms/sale.js';
import type { Change } from '../records/ledger.js';
import { findMember, lockMember, notErased } from '../records/member.js';
import type { PaymentMethod } from '../records/payment.js';
import { mixToRepeat } from '../records/seat.js';
import { findTerm, notVoid } from '../records/term.js';
import type { PaymentWithTerm } from './list-payments.js';
import { recordSale } from './record-sale.js';

export interface OfflineDetails extends Overrides {
  paidAt?: Moment;
  amount?: number;
  method?: PaymentMethod;
  reference?: string;
  payer?: string;
  quantity?: number;
  seats?: SeatChoice[];
  metadata?: Record<string, unknown>;
}

export interface OfflinePayment extends OfflineDetails {
  member: string;
  plan: string;
  chapter?: string | null;
}

export async function recordOfflinePayment(
  change: Change,
  request: OfflinePayment,
): Promise<PaymentWithTerm> {
  const { timeZone, currency } = change.config.organisation;
  const { durationDays, strict, quantity = 1, amount, method, reference, seats } = request;
  const plan = planOnSale(change.config, request.plan);
  // The mix goes where Stripe's payments have it, so that a retry finds it too.
  const metadata = seats?.length
    ? { ...request.metadata, tenure_seats: writeMix(seats) }
    : request.metadata;
  checkMix(plan, seats ?? seatInstructionsIn(metadata).mix);
  const holder = notErased(await lockMember(change, request.member));
  const payer = request.payer ? notErased(await findMember(change, request.payer)) : holder;
  const paidAt = request.paidAt ? instantOf(request.paidAt, timeZone) : change.now;
  return recordSale(change, {
    order: { plan, paidAt, quantity, durationDays, strict },
    money: { source: 'offline', currency, method, reference, metadata },
    holderId: holder.id,
    payerId: payer.id,
    managerId: payer.id,
    chapterCode: chapterFor(change.config, plan, request.chapter),
    chapterAssumed: request.chapter === undefined,
    amount,
  });
}

/** A payment for more of the same: the term's holder and chapter, and its next plan if it has one. */
export async function renewTerm(
  change: Change,
  termId: string,
  details: OfflineDetails,
): Promise<PaymentWithTerm> {
  const term = notVoid(await findTerm(change, termId));
  const { config, now } = change;
  const paidAt = details.paidAt ? instantOf(details.paidAt, config.organisation.timeZone) : now;
  const plan =
    renewsInto(config, term, paidAt, 'staff') ??
    planNamed(config, term.nextPlanCode ?? term.planCode);
  return recordOfflinePayment(change, {
    ...details,
    quantity: details.quantity ?? term.quantity,
    seats: details.seats ?? (details.quantity ? undefined : await mixToRepeat(change, term, plan)),
    member: term.memberId,
    plan: plan.code,
    chapter: term.chapterCode,
  });
}
