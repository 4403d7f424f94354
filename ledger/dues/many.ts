// Renewing or extending many members. Each is planned in the same way for the preview and under their lock.
import { isUnderWay } from '../../domain/applications/application.js';
import { END_OF_TIME, type Day } from '../../domain/calendar.js';
import { NO_CHAPTER } from '../../domain/config/config.js';
import { Refusal } from '../../domain/refusal.js';
import { extend } from '../../domain/terms/edit.js';
import { isRenewalDue } from '../../domain/terms/renewal.js';
import { isStopped, isVoid, lastDayOf } from '../../domain/terms/term.js';
import type { Change, Reading } from '../records/ledger.js';
import type { Member } from '../records/member.js';
import { openTerm } from '../records/membership.js';
import type { PaymentMethod } from '../records/payment.js';
import { seatedAt } from '../records/seat-filters.js';
import { termIn, type StoredTerm } from '../records/term.js';
import { visibleTerms } from '../records/visible.js';
import { extendTerm } from '../terms/extend-term.js';
import { heldFor, priceAll, renewalWanted, type Due } from './dues.js';
import { readHousehold, readHouseholds, type Household } from './households.js';
import { payDue } from './pay-due.js';

/** What would happen to one member's term. */
export interface Step {
  term: StoredTerm;
  lastDay: Day | null;
  /** For a renewal. */
  due?: Due;
  /** Why it is not ticked at first. */
  doubt?: string;
}

/** What a household's terms do not tell. It only raises doubts. */
interface Besides {
  hasSeat?: boolean;
  wasJustExtended?: boolean;
}

export type Planner = (
  reading: Reading,
  household: Household,
  term: StoredTerm,
  besides?: Besides,
) => Step;

const DAY_MS = 86_400_000;
const refuse = (message: string): Refusal => new Refusal('conflict', 'not_possible', message);

/** A step for each of their memberships that `place` leaves, or a string that says why there is none. */
export async function planFor(
  reading: Reading,
  members: Member[],
  place: { plan?: string; chapter?: string },
  planner: Planner,
): Promise<{ member: Member; steps: Step[] | string }[]> {
  const { db, now } = reading;
  const memberId = { in: members.map(({ id }) => id) };
  const [households, seats, extensions] = await Promise.all([
    readHouseholds(reading, members),
    db.seat.findMany({ where: { memberId, term: visibleTerms(reading), AND: seatedAt(now) } }),
    db.auditEntry.findMany({
      where: { memberId, action: 'term.extended', at: { gt: new Date(+now - 7 * DAY_MS) } },
    }),
  ]);
  return members.map((member) => {
    const household = households.get(member.id);
    const hasSeat = seats.some((seat) => seat.memberId === member.id);
    const steps: Step[] = [];
    let why: string | undefined;
    if (household)
      for (const term of termsToChange(reading, household, member.id, place)) {
        const wasJustExtended = extensions.some(({ termId }) => termId === term.id);
        try {
          steps.push(planner(reading, household, term, { hasSeat, wasJustExtended }));
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          why ??= error.message;
        }
      }
    // Only the office knows which of them is meant.
    if (steps.length > 1) for (const step of steps) step.doubt ??= 'One of several memberships.';
    // Each was priced with all of the credit, which can be spent only once.
    let credit = Number(member.credit);
    for (const { due } of steps) {
      if (!due) continue;
      due.amount = Math.max(due.price - credit, 0);
      credit -= due.price - due.amount;
    }
    why ??= hasSeat ? COVERED : 'They have no membership.';
    return { member, steps: steps.length > 0 ? steps : why };
  });
}

const COVERED = "They are covered by someone else's membership.";

/** The last term of each membership that runs or lapsed within a year, or else of the latest. */
function termsToChange(
  { now, viewer }: Reading,
  { memberships }: Household,
  memberId: string,
  place: { plan?: string; chapter?: string },
): StoredTerm[] {
  const lasts = memberships
    .filter((each) => each.memberId === memberId)
    .filter(({ chapterCode }) => viewer?.chapters?.includes(chapterCode ?? '') ?? true)
    .filter(({ chapterCode }) => !place.chapter || place.chapter === (chapterCode ?? NO_CHAPTER))
    .filter(({ terms }) => !place.plan || terms.some(({ planCode }) => planCode === place.plan))
    .flatMap(({ terms }) => lastOf(terms) ?? [])
    .sort(byEnd);
  const recent = lasts.filter((term) => !hasLapsed(term, now) || isRenewalDue(term, now));
  return recent.length > 0 ? recent : lasts.slice(-1);
}

function byEnd(a: StoredTerm, b: StoredTerm): number {
  return +(a.endsAt ?? END_OF_TIME) - +(b.endsAt ?? END_OF_TIME) || a.number - b.number;
}

function hasLapsed({ accessEndsAt }: StoredTerm, now: Date): boolean {
  return !!accessEndsAt && accessEndsAt <= now;
}

function lastOf(terms: StoredTerm[]): StoredTerm | undefined {
  const sorted = terms.toSorted(byEnd);
  return sorted.findLast((term) => !isStopped(term)) ?? sorted.findLast((term) => !isVoid(term));
}

/** The terms of its membership, if it is still their last and its holder has not left. */
function termsUpTo({ members, memberships }: Household, term: StoredTerm): StoredTerm[] {
  const left = members.find(({ id }) => id === term.memberId)?.left;
  if (left) throw refuse(`They are on record as ${left}.`);
  const terms = memberships.find((each) => each.terms.some(({ id }) => id === term.id))?.terms;
  if (!terms || lastOf(terms)?.id !== term.id) throw refuse('They have been renewed meanwhile.');
  return terms;
}

export function renewing(paidAt: Date): Planner {
  return (reading, household, term, { hasSeat } = {}) => {
    const { config, now } = reading;
    const terms = termsUpTo(household, term);
    if (!term.endsAt) throw refuse('They are a member for life.');
    if (term.autoRenews) throw refuse('Stripe will charge them automatically.');
    const wanted = renewalWanted(config, household, term, paidAt, 'staff');
    const [due] = wanted ? priceAll(reading, household, [wanted], paidAt) : [];
    if (!due)
      throw refuse('Their plan cannot be renewed on that day. Record their payment by itself.');
    // A next plan on another track puts nothing behind the term that it renews.
    const next = lastOf(heldFor(household, due)?.terms ?? []);
    if (next && !isStopped(next) && byEnd(next, term) > 0)
      throw refuse(`They have ${due.plan.name} already.`);

    const half = (+term.endsAt - +term.startsAt) / 2;
    // A club may collect half a year ahead, but not from someone who has just paid.
    const isEarly = !isRenewalDue(term, now) && +now < +term.startsAt + half;
    // Whoever pays late in a club's year is due again at once.
    const justPaid = term.origin === 'paid' && +paidAt - +term.paidAt < Math.min(31 * DAY_MS, half);
    const hasApplied = household.applications
      .filter(isUnderWay)
      .some(({ applicants }) => applicants.some(({ memberId }) => memberId === term.memberId));
    // The likest plan that is left may be for life.
    const isStandIn = due.plan.code !== (term.nextPlanCode ?? term.planCode);
    const doubt = [
      terms.findLast((each) => !isVoid(each))?.cancellation && 'Their term was cancelled.',
      (isEarly || justPaid) && 'They have paid already.',
      hasSeat && COVERED,
      isStandIn && due.plan.term.kind !== term.rule.kind && 'Their own plan is no longer sold.',
      hasApplied && 'They have an application open, which may be for another amount.',
      hasLapsed(term, now) && !isRenewalDue(term, now) && 'They lapsed over a year ago.',
      due.term.endsAt && due.term.endsAt <= now && 'This would pay for time that is over.',
    ].find((each) => typeof each === 'string');
    return { term, due, doubt, lastDay: lastDayOf(due.term) };
  };
}

export function extending(months: number): Planner {
  return ({ now }, household, term, { wasJustExtended } = {}) => {
    const extended = termIn(extend(termsUpTo(household, term), term, months), term.id);
    const doubt = [
      wasJustExtended && 'They were extended in the past week.',
      hasLapsed(term, now) && 'They have lapsed.',
    ].find((each) => typeof each === 'string');
    return { term, doubt, lastDay: lastDayOf(extended) };
  };
}

/** What a preview promised, for its form to send back. */
export function promiseOf({ due, lastDay }: Step): string {
  return [lastDay, due?.plan.code, due?.price, due?.amount].join('/');
}

export interface Previewed {
  term: string;
  promise: string;
}

async function planAgain(change: Change, shown: Previewed, planner: Planner): Promise<Step> {
  const { term } = await openTerm(change, shown.term);
  const step = planner(change, await readHousehold(change, term.memberId), term);
  // What was shown is what was collected. Credit that it does not need stays with the member.
  const collected = Number(shown.promise.split('/').at(-1));
  if (step.due && Number.isInteger(collected))
    step.due.amount = Math.min(Math.max(collected, step.due.amount), step.due.price);
  if (promiseOf(step) !== shown.promise)
    throw refuse(`Their ${step.due ? 'plan, fee or ' : ''}dates have changed since the preview.`);
  return step;
}

export async function renewAsPreviewed(
  change: Change,
  shown: Previewed,
  money: { paidAt: Date; method?: PaymentMethod; reference?: string },
): Promise<StoredTerm> {
  const { due } = await planAgain(change, shown, renewing(money.paidAt));
  // No cheque came for a free plan, or for one that credit covers.
  const paid = due?.amount ? money : { paidAt: money.paidAt };
  const term = due && (await payDue(change, due, paid)).term;
  if (!term) throw refuse('They need approval first.');
  return term;
}

export async function extendAsPreviewed(
  change: Change,
  shown: Previewed,
  request: { months: number; reason?: string },
): Promise<StoredTerm> {
  await planAgain(change, shown, extending(request.months));
  return extendTerm(change, shown.term, request);
}
