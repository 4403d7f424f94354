// The dashboard's figures read every term. A large club is shown the last ones while the next are worked out.
import type { Caller } from '../../domain/callers/permissions.js';
import type { Ledger, Reading } from '../records/ledger.js';
import { forecast, type ForecastEvent } from '../terms/forecast.js';
import { headcounts, renewalRate, revenue, type Headcount } from './figures.js';
import { countByStanding } from './standing.js';

export const COUNTED = ['active', 'grace', 'upcoming', 'lapsed'] as const;

export interface Overview {
  at: Date;
  /** In the order of `COUNTED`. */
  counts: number[];
  points: Headcount[];
  /** The first few of the next seven days. */
  coming: ForecastEvent[];
  rate: Awaited<ReturnType<typeof renewalRate>>;
  income: Awaited<ReturnType<typeof revenue>>;
}

/** Rows in each of the dashboard's tables. */
export const SHOWN = 6;

const LARGE_CLUB = 5000;
const FRESH_MS = 5 * 60_000;

const KEPT = new WeakMap<Ledger, Map<string, { last: Overview; isRenewing: boolean }>>();

export async function readOverview(
  ledger: Ledger,
  viewer: Caller,
  onError: (error: unknown) => void,
): Promise<Overview> {
  const reading = await ledger.read(viewer);
  if ((await reading.db.member.count({ take: LARGE_CLUB + 1 })) <= LARGE_CLUB)
    return workOut(reading);

  const all = KEPT.get(ledger) ?? new Map<string, { last: Overview; isRenewing: boolean }>();
  KEPT.set(ledger, all);
  const chapters = JSON.stringify(viewer.chapters ?? null);
  const kept = all.get(chapters) ?? { last: await workOut(reading), isRenewing: false };
  all.set(chapters, kept);
  if (!kept.isRenewing && reading.now.getTime() - kept.last.at.getTime() > FRESH_MS) {
    kept.isRenewing = true;
    void workOut(reading)
      .then((next) => (kept.last = next), onError)
      .finally(() => (kept.isRenewing = false));
  }
  return kept.last;
}

async function workOut(reading: Reading): Promise<Overview> {
  const { now: at } = reading;
  const counts = await Promise.all(
    COUNTED.map((standing) => countByStanding(reading, { at, standing })),
  );
  const [points, rate, income] = await Promise.all([
    headcounts(reading),
    renewalRate(reading),
    revenue(reading),
  ]);
  const { data: coming } = await forecast(reading, { days: 7 }, { limit: SHOWN });
  return { at, counts, points, rate, income, coming };
}
