// Chooses what happens next in a club.
import type { Dice } from '../faults/dice.js';
import { CHAPTERS, GUESTS, HOLDERS, ZONES } from './club.js';
import { addDays, DAY, dayIn, HOUR } from './days.js';
import type { Step } from './driver.js';
import type { Model } from './model.js';

const WEIGHTS = {
  ...{ pay: 26, give: 3, edit: 8, extend: 5, asSold: 2, cancel: 6, restore: 8 },
  ...{
    changePlan: 8,
    undoPlanChange: 5,
    seat: 24,
    unseat: 3,
    merge: 1,
    chapter: 3,
    transfer: 2,
    zone: 2,
  },
  ...{ void: 4, restorePayment: 10, refund: 3, correct: 6, wait: 1 },
};
export const STEP_KINDS = Object.keys(WEIGHTS);
const WEIGHTED = Object.entries(WEIGHTS).flatMap(([kind, weight]) => Array(weight).fill(kind));

export const whole = (dice: Dice, low: number, high: number) =>
  Math.floor(dice.between(low, high + 1));

/** A stretch of time in keeping with the club's main plan: often small, sometimes more than a term. */
function someTime(dice: Dice, { club }: Model) {
  const [{ hours, days, months = 3 }] = club.plans;
  const length = hours ?? (days ?? months * 30) * 24;
  return whole(dice, 1, length * dice.pick([0.02, 0.1, 0.4, 1.2])) * HOUR;
}

/** The same instant, a little later, or on either side of some term's end or cutoff. */
export function nextInstant(dice: Dice, model: Model, now: number) {
  if (dice.chance(0.35)) return now;
  const edges = Object.values(model.view.terms).flatMap(({ endsAt, cutoffAt }) => [
    endsAt,
    cutoffAt,
  ]);
  const edge = Math.min(...edges.filter((at) => at > now));
  if (edge === Infinity || dice.chance(0.85))
    return now + Math.ceil(someTime(dice, model) / HOUR / 4) * HOUR;
  return Math.max(now, edge + dice.pick([-DAY, -HOUR, 0, HOUR, 3 * DAY]));
}

/** A step that may or may not be possible. `name` is free for any term that it makes. */
export function anyStep(dice: Dice, model: Model, { at, name }, kind = dice.pick(WEIGHTED)): Step {
  const term = dice.pick(model.all().slice(dice.chance(0.5) ? -4 : 0));
  const shown = model.view.terms[term?.name];
  const member = dice.pick([HOLDERS[0], HOLDERS[0], ...HOLDERS]);
  const plan = dice.pick([
    ...model.club.plans,
    model.plan('basic'),
    model.plan('family'),
    model.plan('family'),
  ]);
  const place = {
    term: name,
    member,
    plan: plan.code,
    chapter: CHAPTERS[Number(dice.chance(0.1))],
  };
  const earlier = () => at - someTime(dice, model);
  const shift = () => someTime(dice, model) * dice.pick([1, -1]);
  const shifted = (day: string) => addDays(day, Math.round(shift() / DAY) || 1);
  const amount = () => whole(dice, 1, 400) * 100;
  const on = (details = {}) => ({ kind, at, term: term?.name ?? name, ...details });

  switch (kind) {
    case 'pay': {
      const how = [
        {},
        {},
        {},
        { paidAt: earlier() },
        { paidAt: earlier() },
        { amount: amount() },
        { second: `${name}b` },
      ];
      return { kind, at, ...place, ...dice.pick(how) };
    }
    case 'give': {
      const firstDay = shifted(dayIn(model.zone, at));
      const dates = { firstDay, lastDay: addDays(firstDay, whole(dice, 0, 400)) };
      return { kind, at, ...place, ...(!plan.hours && dice.chance(0.6) && dates) };
    }
    case 'edit': {
      if (!shown) return on();
      const [start, end] = term.sold.hours
        ? [{ startsAt: shown.startsAt + shift() }, { endsAt: shown.endsAt + shift() }]
        : [
            { firstDay: shifted(shown.firstDay) },
            shown.lastDay && { lastDay: shifted(shown.lastDay) },
          ];
      return on(dice.pick([start, end ?? start, end ?? start, { ...start, ...end }]));
    }
    case 'extend':
      return on({ months: dice.pick([1, 3, 6, 9, 12]) });
    case 'cancel':
      return on({ when: dice.pick(['now', 'now', 'at-end']) });
    case 'changePlan':
      return on({ plan: dice.pick(model.club.plans).code, second: name });
    case 'seat':
    case 'unseat':
      return on({ guest: dice.pick(GUESTS) });
    case 'merge': {
      const [member, duplicate] = dice.shuffle(HOLDERS);
      return duplicate === HOLDERS[0]
        ? { kind, at, member: duplicate, duplicate: member }
        : { kind, at, member, duplicate };
    }
    case 'chapter':
      return on({ chapter: dice.pick(CHAPTERS) });
    case 'transfer':
      return on({ member: dice.pick(HOLDERS) });
    case 'zone':
      return { kind, at, zone: dice.pick(ZONES) };
    case 'refund':
      return on(dice.chance(0.3) && { amount: 1000 });
    case 'correct': {
      const paidAt = Math.min((term?.paidAt ?? at) + shift(), at);
      const isAlike = !!plan.hours === !!term?.sold.hours;
      return on(
        dice.pick([
          { amount: amount() },
          { paidAt },
          isAlike ? { plan: plan.code } : { paidAt },
          { member },
        ]),
      );
    }
    case 'wait':
      return { kind, at };
    default:
      return on();
  }
}
