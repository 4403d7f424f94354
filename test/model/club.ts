// The club that a seed plays in: its plans in the model's words, and as a configuration.
import type { Dice } from '../faults/dice.js';

export const HOLDERS = ['ada', 'ben', 'cy'];
export const GUESTS = ['gil', 'hal'];
export const CHAPTERS = ['north', 'south'];
// Santiago skips midnight itself, and Lord Howe changes by half an hour.
export const ZONES = [
  'UTC',
  'America/New_York',
  'Australia/Sydney',
  'America/Santiago',
  'Australia/Lord_Howe',
];

export interface Plan {
  code: string;
  track: string;
  kind: 'rolling' | 'fixed' | 'season' | 'lifetime';
  months?: number;
  days?: number;
  hours?: number;
  starts?: string;
  rollover?: string;
  prorate?: boolean;
  firstDay?: string;
  lastDay?: string;
  price: number;
  graceDays: number;
  renewal: 'continuous' | 'after-end' | 'from-payment';
  seats?: boolean;
}

const season = (firstDay: string, lastDay: string) => ({ kind: 'season', firstDay, lastDay });
export const KINDS = {
  year: { kind: 'rolling', months: 12 },
  month: { kind: 'rolling', months: 1 },
  days: { kind: 'rolling', days: 45 },
  hours: { kind: 'rolling', hours: 60 },
  'year-rollover': { kind: 'rolling', days: 365, rollover: '10-01' },
  calendar: { kind: 'fixed', months: 12, starts: '01-01' },
  'half-year': { kind: 'fixed', months: 6, starts: '03-01' },
  'calendar-rollover': { kind: 'fixed', months: 12, starts: '01-01', rollover: '10-01' },
  prorated: { kind: 'fixed', months: 12, starts: '09-01', prorate: true },
  season: season('2027-06-01', '2027-08-31'),
  life: { kind: 'lifetime' },
};
const LATER_SEASONS = {
  autumn: season('2027-09-01', '2027-11-30'),
  winter: { ...season('2028-01-10', '2028-04-30'), prorate: true },
};

export interface Club {
  zone: string;
  plans: Plan[];
}

/** One track has the kind at three prices, one with seats, and plans of other lengths. A second has one plan. */
export function clubOf(dice: Dice, kind: string): Club {
  const conditions = () => ({
    graceDays: dice.pick([0, 7, 60]),
    renewal: dice.pick(['continuous', 'continuous', 'after-end', 'from-payment']),
  });
  const usual = conditions();
  const plan = (code: string, rule: object, price: number, more = {}) =>
    ({
      code,
      track: 'club',
      price,
      ...rule,
      ...(dice.chance(0.85) ? usual : conditions()),
      ...more,
    }) as Plan;
  const other = dice.pick(['year', 'month', 'calendar', 'life'].filter((each) => each !== kind));
  const others =
    kind === 'season'
      ? Object.entries(LATER_SEASONS)
      : [[other, kind === 'hours' ? { kind: 'rolling', hours: 5 } : KINDS[other]]];
  return {
    zone: dice.pick(ZONES),
    plans: [
      plan('basic', KINDS[kind], 12000),
      plan('gold', KINDS[kind], 36500),
      plan('family', KINDS[kind], 20000, { seats: true }),
      ...others.map(([, rule], index) =>
        plan(`other-${index + 1}`, rule, 15000, { seats: dice.chance(0.5) }),
      ),
      plan('locker', dice.pick(Object.values(KINDS)), 3000, { track: 'locker' }),
    ],
  };
}

export function configOf({ plans }: Club, timeZone: string) {
  const guest = {
    code: 'guest',
    name: 'Guest',
    price: 0,
    term: { kind: 'rolling', length: 'P1Y' },
  };
  return {
    organisation: { name: 'Harbour Rowing Club', timeZone, currency: 'usd' },
    chapters: CHAPTERS.map((code) => ({ code, name: code })),
    plans: [...plans.map(planConfigOf), guest],
  };
}

export function planConfigOf(plan: Plan) {
  const { code, track, price, renewal, prorate, kind, months, days, hours } = plan;
  const { starts, rollover, firstDay, lastDay } = plan;
  const length = (months && `P${months}M`) ?? (days && `P${days}D`) ?? (hours && `PT${hours}H`);
  return {
    ...{ code, name: code, track, price, renewal, prorate, grace: `P${plan.graceDays}D` },
    term: JSON.parse(JSON.stringify({ kind, length, starts, rollover, firstDay, lastDay })),
    seats: plan.seats ? [{ plan: 'guest', count: GUESTS.length }] : [],
  };
}
