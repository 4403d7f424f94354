// The model's own calendar. A day is `2027-03-10`, an instant is milliseconds, and Infinity is never.
export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

const formats = new Map<string, Intl.DateTimeFormat>();
const dayNames = new Map<string, string>();
const midnights = new Map<string, number>();

export const iso = (at: number) => new Date(at).toISOString();
export const addDays = (day: string, days: number) =>
  iso(Date.parse(day) + days * DAY).slice(0, 10);
export const daysFrom = (from: string, to: string) => (Date.parse(to) - Date.parse(from)) / DAY;
export const endsAMonth = (day: string) => addDays(day, 1).endsWith('-01');

export function addMonths(day: string, months: number) {
  const [year, month, date] = day.split('-').map(Number);
  const last = Date.UTC(year, month + months, 0);
  return iso(Math.min(Date.UTC(year, month - 1 + months, date), last)).slice(0, 10);
}

export function dayIn(zone: string, at: number) {
  if (!formats.has(zone)) formats.set(zone, new Intl.DateTimeFormat('sv', { timeZone: zone }));
  if (!dayNames.has(zone + at)) dayNames.set(zone + at, formats.get(zone).format(at));
  return dayNames.get(zone + at);
}

/** The first instant of a day, found by halving, since a clock change can skip midnight. */
export function midnightIn(zone: string, day: string) {
  const key = zone + day;
  if (!midnights.has(key)) {
    const quarter = (count: number) => Date.parse(day) + (count * HOUR) / 4;
    let [before, within] = [-64, 64];
    while (within - before > 1) {
      const middle = (before + within) / 2;
      if (dayIn(zone, quarter(middle)) < day) before = middle;
      else within = middle;
    }
    midnights.set(key, quarter(within));
  }
  return midnights.get(key);
}
