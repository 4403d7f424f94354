// A subscription's terms, worked out from everything known of it, in whatever order that came.
import { earliest, sameInstant } from '../calendar.js';

/** One sign of what a subscription gave in the period that ends at `periodEnd`. */
export interface Observation {
  periodEnd: Date;
  at: Date;
  rank: number;
  planCode: string;
  /** No plan lists the price, so `planCode` stands only if nothing earlier is known. */
  assumed: boolean;
  /** The plan in the subscription's metadata at the time. */
  named: string | null;
  quantity: number;
  trial: boolean;
  /** The subscription was paused at `at`, and gave nothing. */
  paused: boolean;
  /** Its invoice gave nothing back for the rest of an earlier period. */
  uncredited: boolean;
  /** The payment that bought the period from `at`. Null for a change that was only seen. */
  paymentId: string | null;
}

export interface Period {
  /** As Stripe billed it. It names the period, even when a later one cuts it short. */
  periodEnd: Date;
  startsAt: Date;
  endsAt: Date;
  trial: boolean;
  uncredited: boolean;
  quantity: number;
  /** The plan that it began on, then each switch. */
  plans: [PlanFrom, ...PlanFrom[]];
  /** The payment that bought it, then those for changes within it. */
  paymentIds: [string, ...string[]];
}

interface PlanFrom {
  planCode: string;
  at: Date;
}

function byTime(a: Observation, b: Observation): number {
  return (
    a.at.getTime() - b.at.getTime() ||
    a.rank - b.rank ||
    a.planCode.localeCompare(b.planCode) ||
    a.quantity - b.quantity
  );
}

/** In order. A price that no plan lists keeps the plan before it, unless the metadata has changed. */
export function withPlansKept(observations: Observation[]): Observation[] {
  let last: Pick<Observation, 'planCode' | 'named'> | undefined;
  return observations.toSorted(byTime).map((observation) => {
    const planCode = observation.assumed
      ? (planAfter(last, observation.named) ?? observation.planCode)
      : observation.planCode;
    last = { planCode, named: observation.named ?? last?.named ?? null };
    return { ...observation, ...last };
  });
}

export function planAfter(
  last: Pick<Observation, 'planCode' | 'named'> | undefined,
  named: string | null,
): string | undefined {
  return named && named !== last?.named ? named : last?.planCode;
}

/** When a period was paused, unless it has since been resumed. */
export function pauseOf(
  observations: Observation[],
  term: { soldStartsAt: Date; billedUntil: Date | null; endsAt: Date | null },
  subscription: { chargeMovedTo: Date[]; endedAt: Date | null; endKeepsPaidTime: boolean },
): Date | null {
  const isOfIt = ({ periodEnd }: Observation): boolean =>
    [term.billedUntil, ...subscription.chargeMovedTo].some((end) => sameInstant(end, periodEnd));
  const since = observations.filter(({ at }) => at >= term.soldStartsAt).sort(byTime);
  const next = since.findIndex((each) => each.paymentId && !isOfIt(each));
  // Ending it drops the credit that the pause had set aside, so the time is the member's again.
  if (next < 0 && subscription.endedAt && subscription.endKeepsPaidTime) return null;

  const within = since
    .slice(0, next < 0 ? undefined : next)
    .filter((each) => each.paused || isOfIt(each));
  const at = within[within.findLastIndex(({ paused }) => !paused) + 1]?.at;
  return at && (!term.endsAt || at < term.endsAt) ? at : null;
}

/** Only paid periods count: Stripe moves a subscription on before the money comes. */
export function periodsOf(observations: Observation[]): Period[] {
  const inOrder = observations.filter(({ paused }) => !paused).sort(byTime);
  const ends = new Set(inOrder.map(({ periodEnd }) => periodEnd.getTime()));
  const periods = [...ends]
    .flatMap((end) => periodOf(inOrder.filter(({ periodEnd }) => periodEnd.getTime() === end)))
    .sort(
      (a, b) =>
        a.startsAt.getTime() - b.startsAt.getTime() ||
        a.periodEnd.getTime() - b.periodEnd.getTime(),
    );

  // A switch from yearly to monthly credits the rest of the year, so that time is no longer held.
  return periods.map((period) => {
    const shorter = periods.filter(
      ({ startsAt, periodEnd, uncredited }) =>
        !uncredited && startsAt > period.startsAt && periodEnd < period.periodEnd,
    );
    return {
      ...period,
      endsAt: earliest(period.periodEnd, ...shorter.map(({ startsAt }) => startsAt)),
    };
  });
}

function periodOf(observations: Observation[]): Period[] {
  const first = observations.find(({ paymentId }) => paymentId !== null);
  if (!first?.paymentId) return [];
  const later = observations.slice(observations.indexOf(first) + 1);
  const switches = later.filter(
    ({ planCode }, index) => planCode !== (later[index - 1] ?? first).planCode,
  );
  return [
    {
      periodEnd: first.periodEnd,
      startsAt: first.at,
      endsAt: first.periodEnd,
      trial: first.trial,
      uncredited: first.uncredited,
      quantity: (later.at(-1) ?? first).quantity,
      plans: [first, ...switches],
      paymentIds: [first.paymentId, ...later.flatMap(({ paymentId }) => paymentId ?? [])],
    },
  ];
}
