// Works out what a Checkout Session should charge. Nothing is stored until Stripe says it was paid.
import { addToInstant, latest, sameInstant } from '../../domain/calendar.js';
import { chapterFor, planOnSale } from '../../domain/config/config.js';
import { trackOf, type Plan } from '../../domain/config/plan.js';
import { Refusal } from '../../domain/refusal.js';
import { seatInstructionsIn, writeMix } from '../../domain/seats/instructions.js';
import { listPrice, type SeatChoice } from '../../domain/seats/kinds.js';
import {
  chargeOf,
  firstRenewalAt,
  intervalOf,
  usableCredit,
  type Charge,
  type Checkout,
} from '../../domain/stripe/checkout.js';
import { asMetadata, type Instructions } from '../../domain/stripe/metadata.js';
import { isFailing } from '../../domain/stripe/subscription.js';
import type { Overrides } from '../../domain/terms/conditions.js';
import { pricedAt } from '../../domain/terms/price.js';
import { firstDayOf, lastDayOf } from '../../domain/terms/term.js';
import { refusePilingUp } from '../dues/pay-due.js';
import type { Application } from '../records/application.js';
import type { Reading } from '../records/ledger.js';
import { findMember, lookUpMember, notGone, type Member } from '../records/member.js';
import { findMembership } from '../records/membership.js';
import { findTerm } from '../records/term.js';
import { billingSubscriptions } from '../subscriptions/auto-renewal.js';
import { lastTermOf } from '../subscriptions/subscription-of.js';
import { quotePlanChange } from '../terms/quote-plan-change.js';
import { quote, type Quote } from '../terms/quote.js';
import { customerOf } from './customers.js';
import { requireMayBuy } from './require-may-buy.js';

export interface CheckoutRequest extends Overrides {
  plan: string;
  /** The holder. Left out for someone who is joining. */
  member?: string;
  /** Who pays, when that is not the holder. */
  payer?: string;
  /** Filled in on Stripe's page for someone who is joining. */
  email?: string;
  chapter?: string | null;
  quantity?: number;
  seats?: SeatChoice[];
  keepRequestsUnactivated?: boolean;
  autoRenew?: boolean;
  /** The term to move up to `plan`. */
  upgrade?: string;
  /** The payer asks for it, and not the club, so they cannot join a membership that is not theirs. */
  byPayer?: boolean;
  /** Whoever asks may not be the payer, so Stripe's page must not show the payer's saved cards. */
  unproven?: boolean;
  /** A stranger's form. Its email is not looked up, or the price would tell them who is a member. */
  application?: Pick<Application, 'id' | 'email'>;
  /** A stranger asks for it, and not the club. */
  byStranger?: boolean;
}

type Offer = Pick<Checkout, 'charges' | 'firstRenewal' | 'unpaidTermId'> & {
  instructions: Instructions;
};

export async function planCheckout(reading: Reading, request: CheckoutRequest): Promise<Checkout> {
  const plan = planOnSale(reading.config, request.plan);
  const holder = await holderOf(reading, request);
  if (holder && !request.email) notGone(holder);
  const payerName = request.payer ?? (holder?.email ? null : holder?.contactId);
  const payer = payerName ? await findMember(reading, payerName) : holder;
  if (payer && !holder)
    throw Refusal.field('member_required', 'member', 'is required when someone else pays');
  await requireMayBuy(reading, plan, holder, request);
  const { instructions, ...offer } = request.upgrade
    ? await upgradeOffer(reading, plan, { ...request, upgrade: request.upgrade })
    : await termOffer(reading, plan, { ...request, member: holder?.id, payer: payer?.id });
  const isKnown = !request.unproven && !!(request.payer ?? request.member ?? request.upgrade);
  return {
    ...offer,
    currency: reading.config.organisation.currency,
    customerId: payer && isKnown ? await customerOf(reading, payer.id) : null,
    email: payer?.email ?? request.email ?? request.application?.email ?? null,
    metadata: asMetadata({
      ...instructions,
      tenure_plan: plan.code,
      tenure_member: holder?.id,
      tenure_payer: payer?.id,
      tenure_application: request.application?.id,
    }),
  };
}

async function holderOf(
  reading: Reading,
  { member, upgrade, email }: CheckoutRequest,
): Promise<Member | null> {
  const named = member ? await findMember(reading, member) : null;
  if (!upgrade) return named ?? (email ? await lookUpMember(reading, email) : null);
  const { memberId } = await findTerm(reading, upgrade);
  if (named && named.id !== memberId)
    throw Refusal.field('not_their_term', 'upgrade', "is not this member's term");
  return findMember(reading, memberId);
}

async function upgradeOffer(
  reading: Reading,
  plan: Plan,
  request: CheckoutRequest & { upgrade: string },
): Promise<Offer> {
  const odd = (['autoRenew', 'durationDays', 'strict'] as const).find((field) => request[field]);
  if (odd) throw Refusal.field('upgrade_is_one_off', odd, 'cannot be combined with an upgrade');
  const term = await findTerm(reading, request.upgrade);
  const { price } = await quotePlanChange(reading, term, plan.code);
  if (price <= 0)
    throw Refusal.field('not_an_upgrade', 'plan', 'costs no more than the present plan');
  return {
    charges: [chargeOf(`Upgrade to ${plan.name}`, price, 1, reading.config.organisation.currency)],
    instructions: {
      tenure_upgrade: term.id,
      tenure_upgrade_from: term.planCode,
      tenure_chapter: term.chapterCode ?? undefined,
    },
  };
}

async function termOffer(reading: Reading, plan: Plan, request: CheckoutRequest): Promise<Offer> {
  const { member, quantity = 1, seats, durationDays, strict } = request;
  const { currency } = reading.config.organisation;
  const chapterCode = chapterFor(reading.config, plan, request.chapter);
  const membership = member
    ? await findMembership(reading, { memberId: member, track: trackOf(plan), chapterCode })
    : null;
  const contactId = member && (await findMember(reading, member)).contactId;
  const isTheirs =
    request.payer === member ||
    (!!contactId && request.payer === contactId) ||
    !!membership?.recipients.some(({ id }) => id === request.payer);
  if (request.byPayer && membership && !isTheirs) {
    throw new Refusal(
      'forbidden',
      'not_yours',
      'You do not manage this membership. Ask the club to add you.',
    );
  }
  const terms = membership?.terms ?? [];
  const running = await billingSubscriptions(reading, terms);
  if (running.some((row) => !isFailing(row, lastTermOf(terms, row), reading.now))) {
    throw new Refusal(
      'conflict',
      'subscription_running',
      'A subscription already renews this membership. Change it, or turn it off first.',
    );
  }
  const quoted = await quote(reading, {
    plan: plan.code,
    member,
    chapter: chapterCode,
    quantity,
    seats,
    durationDays,
    strict,
  });
  if (request.byPayer && quoted.price === 0) refusePilingUp(plan, terms, reading.now);
  const unpaid = running.find(({ status }) => status === 'unpaid');
  const unpaidTermId = unpaid && lastTermOf(terms, unpaid)?.id;
  const instructions = {
    tenure_chapter: chapterCode ?? undefined,
    tenure_quantity: quantity,
    tenure_seats: writeMix(seats),
    tenure_duration_days: durationDays,
    tenure_strict: strict,
    keep_requests_unactivated: request.keepRequestsUnactivated ? '1' : undefined,
  };
  if (request.autoRenew)
    return { ...subscriptionOffer(reading, plan, quoted, instructions), unpaidTermId };

  const credit = usableCredit(quoted.price, isTheirs ? quoted.credit : 0, currency);
  return {
    unpaidTermId,
    charges: [chargeOf(nameOf(plan, quoted), quoted.price - credit, quantity, currency)],
    instructions: { ...instructions, tenure_credit: credit || undefined },
  };
}

function subscriptionOffer(
  { now, config }: Reading,
  plan: Plan,
  quoted: Quote,
  instructions: Instructions,
): Offer {
  const { startsAt, endsAt, quantity, timeZone } = quoted.term;
  const { currency } = config.organisation;
  const { mix } = seatInstructionsIn(instructions);
  const recurringFrom = (at: Date): Charge => {
    const price = listPrice(pricedAt(plan, at, config), quantity, mix);
    return { ...chargeOf(plan.name, price, quantity, currency), every: intervalOf(plan) };
  };
  const recurring = recurringFrom(latest(startsAt, now));
  const hasOwnLength = instructions.tenure_duration_days !== undefined;
  if (startsAt > now) {
    if (hasOwnLength)
      throw Refusal.field(
        'prepaid_time_left',
        'durationDays',
        'cannot be combined with autoRenew while paid time is left',
      );
    const tenure_prepaid_until = Math.ceil(startsAt.getTime() / 1000);
    return {
      charges: [recurring],
      firstRenewal: firstRenewalAt(startsAt, now),
      instructions: { ...instructions, tenure_prepaid_until },
    };
  }
  const regular =
    plan.term.kind === 'rolling' &&
    ((!plan.term.rollover && !hasOwnLength) ||
      sameInstant(endsAt, addToInstant(startsAt, plan.term.length, timeZone)));
  if (regular || !endsAt) return { charges: [recurring], instructions };

  // A first term of another length is paid for once, and the subscription begins where it ends.
  const firstRenewal = firstRenewalAt(endsAt, now);
  if (firstRenewal.by !== 'trial')
    throw Refusal.field(
      'term_ends_too_soon',
      'autoRenew',
      'cannot start with a term that ends within two days',
    );
  return {
    charges: [
      chargeOf(nameOf(plan, quoted), quoted.price, quantity, currency),
      recurringFrom(endsAt),
    ],
    firstRenewal,
    instructions,
  };
}

function nameOf(plan: Plan, { term }: Quote): string {
  return term.endsAt ? `${plan.name}, ${firstDayOf(term)} to ${lastDayOf(term)}` : plan.name;
}
