// Renewing or extending many members. Each is planned in the same way for the preview and under their lock.
import type { Day } from '../../domain/calendar.js';
import { NO_CHAPTER } from '../../domain/config/config.js';
import { Refusal } from '../../domain/refusal.js';
import { extend } from '../../domain/terms/edit.js';
import { isRenewalDue } from '../../domain/terms/renewal.js';
import { isStopped, isVoid, lastDayOf } from '../../domain/terms/term.js';
import type { Change, Reading } from '../records/ledger.js';
import type { Member } from '../records/member.js';
import { openTerm } from '../records/membership.js';
import type { PaymentMethod } from '../records/payment.js';
import { termIn, type StoredTerm } from '../records/term.js';
import { priceAll, renewalWanted, type Due } from './dues.js';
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

export type Planner = (reading: Reading, household: Household, term: StoredTerm) => Step;

const refuse = (message: string): Refusal => new Refusal('conflict', 'not_possible', message);

/** A string says why nothing can be done. `place` picks among several memberships. */
export async function planFor(
  reading: Reading,
  members: Member[],
  place: { plan?: string; chapter?: string },
  planner: Planner,
): Promise<{ member: Member; step: Step | string }[]> {
  const households = await readHouseholds(reading, members);
  return members.map((member) => {
    const household = households.get(member.id);
    const term = household && termToChange(reading, household, member.id, place);
    if (!term)
      return { member, step: 'They have no term of their own. A seat goes with its holder.' };
    try {
      return { member, step: planner(reading, household, term) };
    } catch (error) {
      if (error instanceof Refusal) return { member, step: error.message };
      throw error;
    }
  });
}

/** The last term of the membership that ends next, or else of the one that ended last. */
function termToChange(
  { now, viewer }: Reading,
  { memberships }: Household,
  memberId: string,
  place: { plan?: string; chapter?: string },
): StoredTerm | undefined {
  const end = ({ endsAt }: StoredTerm): number => endsAt?.getTime() ?? Number.MAX_SAFE_INTEGER;
  const lasts = memberships
    .filter((each) => each.memberId === memberId)
    .filter(({ chapterCode }) => viewer?.chapters?.includes(chapterCode ?? '') ?? true)
    .filter(({ chapterCode }) => !place.chapter || place.chapter === (chapterCode ?? NO_CHAPTER))
    .filter(({ terms }) => !place.plan || terms.some(({ planCode }) => planCode === place.plan))
    .flatMap(({ terms }) => lastOf(terms) ?? [])
    .sort((a, b) => end(a) - end(b));
  return lasts.find(({ accessEndsAt }) => !accessEndsAt || accessEndsAt > now) ?? lasts.at(-1);
}

function lastOf(terms: StoredTerm[]): StoredTerm | undefined {
  return terms.findLast((term) => !isStopped(term)) ?? terms.findLast((term) => !isVoid(term));
}

function termsBeside({ memberships }: Household, { id }: StoredTerm): StoredTerm[] {
  return memberships.find(({ terms }) => terms.some((each) => each.id === id))?.terms ?? [];
}

export function renewing(paidAt: Date): Planner {
  return (reading, household, term) => {
    const left = household.members.find(({ id }) => id === term.memberId)?.left;
    if (left) throw refuse(`They are on record as ${left}.`);
    if (lastOf(termsBeside(household, term))?.id !== term.id)
      throw refuse('They have been renewed meanwhile.');
    if (!term.endsAt) throw refuse('They are a member for life.');
    if (term.autoRenews) throw refuse('Stripe will charge them automatically.');
    const wanted = renewalWanted(reading.config, household, term, paidAt, 'staff');
    const [due] = wanted ? priceAll(reading, household, [wanted], paidAt) : [];
    if (!due)
      throw refuse('Their plan cannot be renewed on that day. Record their payment by itself.');

    const isEarly = term.endsAt > reading.now && !isRenewalDue(term, reading.now);
    // A club may collect half a year ahead, but not from someone who has just paid.
    const hasPaid =
      isEarly && reading.now.getTime() < (term.startsAt.getTime() + term.endsAt.getTime()) / 2;
    const doubt = term.cancellation
      ? 'Their term was cancelled.'
      : hasPaid
        ? 'They have paid already.'
        : undefined;
    return { term, due, doubt, lastDay: lastDayOf(due.term) };
  };
}

export function extending(months: number): Planner {
  return (reading, household, term) => {
    const extended = termIn(extend(termsBeside(household, term), term, months), term.id);
    const hasLapsed = !!term.accessEndsAt && term.accessEndsAt <= reading.now;
    return {
      term,
      lastDay: lastDayOf(extended),
      doubt: hasLapsed ? 'They have lapsed.' : undefined,
    };
  };
}

export interface OneRenewal {
  term: string;
  /** As the preview showed it. */
  amount: number;
  paidAt: Date;
  method?: PaymentMethod;
  reference?: string;
}

export async function renewAsPreviewed(
  change: Change,
  { term: id, amount, ...money }: OneRenewal,
): Promise<void> {
  const { term } = await openTerm(change, id);
  const { due } = renewing(money.paidAt)(change, await readHousehold(change, term.memberId), term);
  if (due?.amount !== amount) throw refuse('What they owe has changed since the preview.');
  await payDue(change, due, money);
}
