// Works out what a Checkout Session should charge. Nothing is stored until Stripe says it was paid.
import { addToInstant, sameInstant } from '../../domain/calendar.js';
import { chapterFor, planOnSale } from '../../domain/config/config.js';
import { trackOf, type Plan } from '../../domain/config/plan.js';
import { Refusal } from '../../domain/refusal.js';
import { seatInstructionsIn, writeMix } from '../../domain/seats/instructions.js';
import { listPrice, type SeatChoice } from '../../domain/seats/kinds.js';
import {
  firstRenewalAt,
  intervalOf,
  oneTimeCharge,
  usableCredit,
  type Checkout,
} from '../../domain/stripe/checkout.js';
import { asMetadata, type Instructions } from '../../domain/stripe/metadata.js';
import { firstDayOf, lastDayOf } from '../../domain/terms/term.js';
import type { Reading } from '../records/ledger.js';
import { findMember, lookUpMember, type Member } from '../records/member.js';
import { findMembership } from '../records/membership.js';
import { findTerm } from '../records/term.js';
import { billingSubscriptions } from '../subscriptions/auto-renewal.js';
import { quotePlanChange } from '../terms/quote-plan-change.js';
import { quote, type Quote } from '../terms/quote.js';

export interface CheckoutRequest {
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
}

type Offer = Pick<Checkout, 'charges' | 'firstRenewal'> & { instructions: Instructions };

export async function planCheckout(reading: Reading, request: CheckoutRequest): Promise<Checkout> {
  const plan = planOnSale(reading.config, request.plan);
  const holder = await holderOf(reading, request);
  const payer = request.payer ? await findMember(reading, request.payer) : holder;
  if (payer && !holder)
    throw Refusal.field('member_required', 'member', 'is required when someone else pays');
  const { instructions, ...offer } = request.upgrade
    ? await upgradeOffer(reading, plan, { ...request, upgrade: request.upgrade })
    : await termOffer(reading, plan, { ...request, member: holder?.id, payer: payer?.id });
  return {
    ...offer,
    currency: reading.config.organisation.currency,
    customerId: payer && (await customerOf(reading, payer.id)),
    email: payer?.email ?? request.email ?? null,
    metadata: asMetadata({
      ...instructions,
      tenure_plan: plan.code,
      tenure_member: holder?.id,
      tenure_payer: payer?.id,
    }),
  };
}

/** The Stripe customer that the member last paid as, preferring one with a subscription. */
export async function customerOf({ db }: Reading, memberId: string): Promise<string | null> {
  const ids = (await db.stripeCustomer.findMany({ where: { memberId } })).map(({ id }) => id);
  if (ids.length < 2) return ids[0] ?? null;
  const subscription = await db.stripeSubscription.findFirst({
    where: { customerId: { in: ids }, endedAt: null },
  });
  const payment = await db.payment.findFirst({
    where: { stripeCustomerId: { in: ids } },
    orderBy: { paidAt: 'desc' },
  });
  return subscription?.customerId ?? payment?.stripeCustomerId ?? ids[0] ?? null;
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
  if (request.autoRenew)
    throw Refusal.field('upgrade_is_one_off', 'autoRenew', 'cannot be combined with an upgrade');
  const term = await findTerm(reading, request.upgrade);
  const { price } = await quotePlanChange(reading, term, plan.code);
  if (price <= 0)
    throw Refusal.field('not_an_upgrade', 'plan', 'costs no more than the present plan');
  return {
    charges: [oneTimeCharge(`Upgrade to ${plan.name}`, price, 1)],
    instructions: {
      tenure_upgrade: term.id,
      tenure_upgrade_from: term.planCode,
      tenure_chapter: term.chapterCode ?? undefined,
    },
  };
}

async function termOffer(reading: Reading, plan: Plan, request: CheckoutRequest): Promise<Offer> {
  const { member, quantity = 1, seats } = request;
  const chapterCode = chapterFor(reading.config, plan, request.chapter);
  const membership = member
    ? await findMembership(reading, { memberId: member, track: trackOf(plan), chapterCode })
    : null;
  const isTheirs =
    request.payer === member || !!membership?.recipients.some(({ id }) => id === request.payer);
  if (request.byPayer && membership && !isTheirs) {
    throw new Refusal(
      'forbidden',
      'not_yours',
      'You do not manage this membership. Ask the club to add you.',
    );
  }
  if ((await billingSubscriptions(reading, membership?.terms ?? [])).length > 0) {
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
  });
  const instructions = {
    tenure_chapter: chapterCode ?? undefined,
    tenure_quantity: quantity,
    tenure_seats: writeMix(seats),
    keep_requests_unactivated: request.keepRequestsUnactivated ? '1' : undefined,
  };
  if (request.autoRenew) return subscriptionOffer(reading, plan, quoted, instructions);

  const credit = usableCredit(quoted.price, isTheirs ? quoted.credit : 0);
  return {
    charges: [oneTimeCharge(nameOf(plan, quoted), quoted.price - credit, quantity)],
    instructions: { ...instructions, tenure_credit: credit || undefined },
  };
}

function subscriptionOffer(
  { now }: Reading,
  plan: Plan,
  quoted: Quote,
  instructions: Instructions,
): Offer {
  const { startsAt, endsAt, quantity, timeZone } = quoted.term;
  const price = listPrice(plan, quantity, seatInstructionsIn(instructions).mix);
  const recurring = { ...oneTimeCharge(plan.name, price, quantity), every: intervalOf(plan) };
  if (startsAt > now) {
    const tenure_prepaid_until = Math.ceil(startsAt.getTime() / 1000);
    return {
      charges: [recurring],
      firstRenewal: firstRenewalAt(startsAt, now),
      instructions: { ...instructions, tenure_prepaid_until },
    };
  }
  const regular =
    plan.term.kind === 'rolling' &&
    (!plan.term.rollover ||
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
    charges: [oneTimeCharge(nameOf(plan, quoted), quoted.price, quantity), recurring],
    firstRenewal,
    instructions,
  };
}

function nameOf(plan: Plan, { term }: Quote): string {
  return term.endsAt ? `${plan.name}, ${firstDayOf(term)} to ${lastDayOf(term)}` : plan.name;
}
