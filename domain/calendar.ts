// The only file that sees the TC39 date API, whose name collides with the workflow engine's.
// Never the runtime's own, so that every version of Node reckons dates with the same code.
import { Temporal } from 'temporal-polyfill/implementation';
import { remembered } from './remembered.js';

/** A calendar day, `2027-07-20`. */
export type Day = string;
/** An ISO 8601 duration. With a time part it is exact; without one it is calendar arithmetic. */
export type Duration = string;

/** Later instants need a five-digit year, which JSON dates and Temporal's timestamps lack. */
export const END_OF_TIME = new Date('9999-12-31T23:59:59.999Z');

const DAY_MS = 86_400_000;

// A large import or export asks about the same few thousand days again and again.
const dayAt = remembered((time: number, zone: string) =>
  zoned(new Date(time), zone).toPlainDate().toString(),
);
const openingOf = remembered(
  (day: Day, zone: string) => Temporal.PlainDate.from(day).toZonedDateTime(zone).epochMilliseconds,
);
const timeOn = remembered(
  (day: Day, plainTime: string, timeZone: string) =>
    Temporal.PlainDate.from(day).toZonedDateTime({ timeZone, plainTime }).epochMilliseconds,
);
const sumOf = remembered((day: Day, duration: Duration) =>
  Temporal.PlainDate.from(day).add(duration).toString(),
);
const dayInMonth = remembered((day: Day, wanted: number) =>
  Temporal.PlainDate.from(day).with({ day: wanted }).toString(),
);
const dayInYear = remembered((monthDay: string, year: number) =>
  Temporal.PlainMonthDay.from(monthDay).toPlainDate({ year }).toString(),
);

export function isDay(text: string): boolean {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return false;
  const parsed = new Date(text);
  return !Number.isNaN(parsed.getTime()) && parsed.toISOString().startsWith(text);
}

export function isTimeZone(name: string): boolean {
  try {
    Temporal.Instant.fromEpochMilliseconds(0).toZonedDateTimeISO(name);
    return /^[A-Za-z][\w/+-]*$/.test(name);
  } catch {
    return false;
  }
}

export function isDuration(text: string): boolean {
  const calendar = /^-?P(?=\d)(\d{1,5}Y)?(\d{1,5}M)?(\d{1,5}W)?(\d{1,6}D)?$/;
  // Months and years have no exact length, so they cannot be mixed with a time part.
  const exact = /^-?P(\d{1,5}W)?(\d{1,6}D)?T(?=\d)(\d{1,7}H)?(\d{1,8}M)?(\d{1,9}S)?$/;
  return calendar.test(text) || exact.test(text);
}

export function isExact(duration: Duration): boolean {
  return duration.includes('T');
}

/** Good for comparing and limiting durations, never for working out a date. */
export function roughDays(duration: Duration): number {
  const { years, months, weeks, days, hours, minutes, seconds } = Temporal.Duration.from(duration);
  const time = (hours * 3600 + minutes * 60 + seconds) / 86_400;
  return (years + months / 12) * 365.25 + weeks * 7 + days + time;
}

export function isWholeMonths(duration: Duration): boolean {
  return !/[WDT]/.test(duration);
}

export function negated(duration: Duration): Duration {
  return duration.startsWith('-') ? duration.slice(1) : `-${duration}`;
}

/** `P1Y2M` is one `year` and two `month`. The sign is left to the caller: "before" or "after". */
export function unitsOf(duration: Duration): [unit: string, count: number][] {
  const parts = Temporal.Duration.from(duration).abs();
  const units = ['year', 'month', 'week', 'day', 'hour', 'minute', 'second'] as const;
  const used = units.filter((unit) => parts[`${unit}s`] > 0);
  return used.length > 0 ? used.map((unit) => [unit, parts[`${unit}s`]]) : [['day', 0]];
}

/** `P60D` reads "60 days". */
export function inWords(duration: Duration): string {
  return unitsOf(duration)
    .map(([unit, count]) => `${count} ${unit}${count === 1 ? '' : 's'}`)
    .join(' ');
}

export function dayInWords(day: Day, locale = 'en-GB'): string {
  return new Date(day).toLocaleDateString(locale, { dateStyle: 'long', timeZone: 'UTC' });
}

/** Local time to the second, with its offset: `2027-07-21T00:00:00+10:00`. */
export function instantWithOffset(instant: Date, zone: string): string {
  return zoned(instant, zone).toString({ smallestUnit: 'second', timeZoneName: 'never' });
}

export function dayOf(instant: Date, zone: string): Day {
  return dayAt(instant.getTime(), zone);
}

/** The last day that a stretch touches, given the instant that it excludes. */
export function dayBefore(end: Date, zone: string): Day {
  return dayOf(new Date(end.getTime() - 1), zone);
}

/** Usually midnight; an hour later where a clock change skips it. */
export function startOfDay(day: Day, zone: string): Date {
  return bounded(openingOf(day, zone), zone);
}

export function endOfDay(day: Day, zone: string): Date {
  return startOfDay(addToDay(day, 'P1D'), zone);
}

export function startOfItsDay(instant: Date, zone: string): Date {
  return startOfDay(dayOf(instant, zone), zone);
}

export function opensADay(instant: Date, zone: string): boolean {
  return sameInstant(startOfItsDay(instant, zone), instant);
}

export function atLocalTime(day: Day, time: string, zone: string): Date {
  return bounded(timeOn(day, time, zone), zone);
}

export function addToDay(day: Day, duration: Duration): Day {
  return sumOf(day, duration);
}

export function daysBetween(from: Day, to: Day): number {
  return Math.round((Date.parse(to) - Date.parse(from)) / DAY_MS);
}

export function daysDuration(days: number): Duration {
  return `${days < 0 ? '-' : ''}P${Math.abs(days)}D`;
}

export function dayOfMonth(day: Day): number {
  return Number(day.slice(-2));
}

/** The same month's `wanted` day, or its last one if the month is shorter. */
export function withDayOfMonth(day: Day, wanted: number): Day {
  return dayInMonth(day, wanted);
}

/** The latest day on or before `day` that falls on `monthDay` (`10-01`). */
export function latestOn(monthDay: string, day: Day): Day {
  const year = Number(day.slice(0, -6));
  const inYear = dayInYear(monthDay, year);
  return daysBetween(inYear, day) >= 0 ? inYear : dayInYear(monthDay, year - 1);
}

/** The first day on or after `day` that falls on `monthDay`. */
export function nextOn(monthDay: string, day: Day): Day {
  const latest = latestOn(monthDay, day);
  return latest === day ? day : latestOn(monthDay, addToDay(latest, 'P1Y1D'));
}

export function addToInstant(instant: Date, duration: Duration, zone: string): Date {
  if (isExact(duration)) {
    return bounded(
      instant.getTime() + Temporal.Duration.from(duration).total('milliseconds'),
      zone,
    );
  }
  // A day that opened at 01:00 must not pass that hour on to later days.
  if (opensADay(instant, zone)) return startOfDay(addToDay(dayOf(instant, zone), duration), zone);
  return bounded(zoned(instant, zone).add(duration).epochMilliseconds, zone);
}

/** What `addToInstant` must add to `from` to give `to`: whole days if both open a day. */
export function durationBetween(from: Date, to: Date, zone: string): Duration {
  if (opensADay(from, zone) && opensADay(to, zone))
    return daysDuration(daysBetween(dayOf(from, zone), dayOf(to, zone)));
  const seconds = (to.getTime() - from.getTime()) / 1000;
  return `${seconds < 0 ? '-' : ''}PT${Math.abs(seconds)}S`;
}

export function sameInstant(a: Date | null, b: Date | null): boolean {
  return a?.getTime() === b?.getTime();
}

export function latest(a: Date, b: Date): Date {
  return a.getTime() > b.getTime() ? a : b;
}

/** `null` stands for never, so it is the answer only when nothing else is given. */
export function earliest(first: Date, ...others: (Date | null)[]): Date;
export function earliest(...instants: (Date | null)[]): Date | null;
export function earliest(...instants: (Date | null)[]): Date | null {
  return instants.reduce(
    (a, b) => (a === null || (b !== null && b.getTime() < a.getTime()) ? b : a),
    null,
  );
}

function zoned(instant: Date, zone: string): Temporal.ZonedDateTime {
  return Temporal.Instant.fromEpochMilliseconds(instant.getTime()).toZonedDateTimeISO(zone);
}

/** Keeps to four-digit years, both in UTC and in the zone. */
function bounded(epochMilliseconds: number, zone: string): Date {
  if (epochMilliseconds < END_OF_TIME.getTime() - DAY_MS) return new Date(epochMilliseconds);
  const localEnd = Temporal.PlainDate.from('+010000-01-01').toZonedDateTime(zone).epochMilliseconds;
  return new Date(Math.min(epochMilliseconds, localEnd, END_OF_TIME.getTime()));
}
