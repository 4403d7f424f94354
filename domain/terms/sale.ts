// Which plans can be bought, and by whom.
import { addToInstant, dayOf } from '../calendar.js';
import { planNamed, type Config } from '../config/config.js';
import { pricedOn, trackOf, type Plan } from '../config/plan.js';
import { Refusal } from '../refusal.js';
import { differInLength } from './price.js';
import { isStopped, isVoid, lastDayOf, type Term } from './term.js';

/** What says on which plan a term is renewed. */
export type Renewable = Pick<Term, 'endsAt' | 'timeZone' | 'cancellation'> & {
  planCode: string;
  nextPlanCode: string | null;
};

/** What is on the joining page. */
export function isOpen({ sale, archived }: Plan): boolean {
  return sale === 'open' && !archived;
}

/**
 * The plan that a term renews into: its own or, once that has left sale or its season is over, the
 * likest that its track has on sale. Null if there is none. Staff can renew a plan that only they sell.
 */
export function renewsInto(
  config: Config,
  term: Renewable,
  at: Date,
  by: 'member' | 'staff' = 'member',
): Plan | null {
  const own = planNamed(config, term.nextPlanCode ?? term.planCode);
  const today = dayOf(at, config.organisation.timeZone);
  const follows = ({ archived, term: rule }: Plan): boolean =>
    !archived &&
    (rule.kind !== 'season' ||
      (rule.lastDay >= today && (!!term.cancellation || rule.lastDay > (lastDayOf(term) ?? ''))));
  if (follows(own) && (by === 'staff' || own.sale !== 'staff')) return own;

  const unlikeness = (plan: Plan): number[] => [
    Number(plan.term.kind === 'lifetime'),
    Number(plan.sale !== 'open'),
    Number(plan.approval && !own.approval),
    Number(plan.seats.length > 0 !== own.seats.length > 0),
    plan.term.kind === 'season'
      ? Date.parse(plan.term.firstDay)
      : Number(differInLength(own, plan)),
    Math.abs(pricedOn(plan, today).price - pricedOn(own, today).price),
  ];
  const [likest] = config.plans
    .filter((plan) => trackOf(plan) === trackOf(own) && plan.sale !== 'staff' && follows(plan))
    .filter(({ chapter }) => !chapter || !own.chapter || chapter === own.chapter)
    .map((plan) => ({ plan, ranks: unlikeness(plan) }))
    .sort((a, b) => a.ranks.map((rank, at) => rank - (b.ranks[at] ?? 0)).find(Boolean) ?? 0);
  return likest?.plan ?? null;
}

/** Whether buying `plan` renews one of these terms, which are the buyer's on its track. */
export function renews(config: Config, plan: Plan, held: (Term & Renewable)[], at: Date): boolean {
  return held.some(
    (term) =>
      !isVoid(term) &&
      !(term.cutoffAt && addToInstant(term.cutoffAt, 'P1Y', term.timeZone) <= at) &&
      !(isStopped(term) && term.cancelledAt <= at) &&
      (term.planCode === plan.code ||
        renewsInto(config, term, at)?.code === plan.code ||
        // Whom the club has approved for one plan of a track, it has approved for the others.
        (plan.sale === 'open' && planNamed(config, term.planCode).approval)),
  );
}

/** For a buyer who is not staff. */
export function requireOnSaleTo(plan: Plan, isRenewal: boolean): void {
  if (plan.sale === 'open' || (plan.sale === 'renewal-only' && isRenewal)) return;
  const why =
    plan.sale === 'staff' ? 'is given only by the club' : 'is only for those who renew it';
  throw new Refusal('forbidden', 'plan_not_on_sale', `${plan.name} ${why}.`);
}
