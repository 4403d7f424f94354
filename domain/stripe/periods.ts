// A subscription's terms, worked out from everything known of it, in whatever order that came.
import { earliest } from '../calendar.js';

/** One sign of what a subscription gave in the period that ends at `periodEnd`. */
export interface Observation {
  periodEnd: Date;
  at: Date;
  rank: number;
  planCode: string;
  quantity: number;
  trial: boolean;
  /** The payment that bought the period from `at`. Null for a change that was only seen. */
  paymentId: string | null;
}

export interface Period {
  /** As Stripe billed it. It names the period, even when a later one cuts it short. */
  periodEnd: Date;
  startsAt: Date;
  endsAt: Date;
  trial: boolean;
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

/** Only paid periods count: Stripe moves a subscription on before the money comes. */
export function periodsOf(observations: Observation[]): Period[] {
  const inOrder = observations.toSorted(
    (a, b) =>
      a.at.getTime() - b.at.getTime() ||
      a.rank - b.rank ||
      a.planCode.localeCompare(b.planCode) ||
      a.quantity - b.quantity,
  );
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
      ({ startsAt, periodEnd }) => startsAt > period.startsAt && periodEnd < period.periodEnd,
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
      quantity: (later.at(-1) ?? first).quantity,
      plans: [first, ...switches],
      paymentIds: [first.paymentId, ...later.flatMap(({ paymentId }) => paymentId ?? [])],
    },
  ];
}
