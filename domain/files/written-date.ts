// Reads a date however people and programs write it, short of choosing between day and month.
import { dayOf, isDay, type Day } from '../calendar.js';
import { gist } from './cells.js';

export type DateOrder = 'dmy' | 'mdy';

export interface WrittenDate {
  /** The same for both unless the date is all numbers with its year last. Null for no such day. */
  dmy: Day | null;
  mdy: Day | null;
  shortYear: boolean;
}

export interface DateSetting {
  timeZone: string;
  /** A year of two digits is the latest one up to this that ends in them. */
  latestYear: number;
}

const TIME =
  /(?:T|,? (?:at )?)(\d{1,2})(?::(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)?| ?([ap])\.?m\.?) ?(Z|UTC|GMT|(?:GMT|UTC)?[+-]\d\d(?::?\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4}) ?[-/.年] ?(\d{1,2}) ?[-/.月] ?(\d{1,2})[.日]?$|^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d{1,2})(?: ?[-/.] ?| )(\d{1,2})(?: ?[-/.] ?| )(\d{4}|\d\d)\.?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const DAY_MONTH =
  /^(\d{1,2})(?:st|nd|rd|th|er)?[-/. ]*(?:of |de )?(\p{L}{3,})[-/., ]*(?:de )?'?(\d{4}|\d\d)$/iu;
const MONTH_DAY = /^(\p{L}{3,})[-/. ]*(\d{1,2})(?:st|nd|rd|th)?[-/., ]+'?(\d{4}|\d\d)$/iu;
const YEAR_MONTH = /^(\d{4})[-/. ](\p{L}{3,})[-/. ](\d{1,2})$/u;
// From 1927 to 2173. A shorter number is more likely a year or an amount.
const SERIAL = /^\d{5}(?:[.,]\d+)?$/;

const MONTHS = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt'].flatMap((language) => {
  const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
  return Array.from({ length: 12 }, (_, month) => gist(format.format(Date.UTC(2001, month))));
});

export function readDate(text: string, setting: DateSetting): WrittenDate | null {
  if (SERIAL.test(text)) {
    const day = dayOfSerial(Number(text.replace(',', '.')));
    return { dmy: day, mdy: day, shortYear: false };
  }
  const time = text.length <= 60 ? TIME.exec(text) : null;
  const parts = partsOf(text.slice(0, time?.index ?? 60).replace(WEEKDAY, ''));
  if (!parts) return null;
  const shortYear = parts.year.length === 2;
  const { latestYear } = setting;
  const year = shortYear ? latestYear - ((latestYear - Number(parts.year)) % 100) : parts.year;
  const dayWith = (month: number, date: number): Day | null => {
    const day = `${year}-${twoDigits(month)}-${twoDigits(date)}`;
    if (!isDay(day) || day < '1900') return null;
    return time ? localDay(day, time, setting.timeZone) : day;
  };
  const dmy = dayWith(parts.month, parts.date);
  const mdy = parts.eitherWay ? dayWith(parts.date, parts.month) : dmy;
  return dmy || mdy ? { dmy, mdy, shortYear } : null;
}

/** Spreadsheets count days from the end of 1899. */
export function dayOfSerial(serial: number): Day {
  // To the second, since a sum of times can fall a hair short of midnight.
  const seconds = Math.round(serial * 86_400);
  return new Date(Date.UTC(1899, 11, 30) + seconds * 1000).toISOString().slice(0, 10);
}

interface Parts {
  year: string;
  month: number;
  date: number;
  eitherWay: boolean;
}

function partsOf(text: string): Parts | null {
  const groups = (pattern: RegExp): string[] | undefined =>
    pattern.exec(text)?.slice(1).filter(Boolean);
  const parts = (year = '', month = '', date = '', eitherWay = false): Parts => ({
    year,
    month: Number(month) || monthNamed(month),
    date: Number(date),
    eitherWay,
  });
  let found = groups(YEAR_FIRST) ?? groups(YEAR_MONTH);
  if (found) return parts(found[0], found[1], found[2]);
  if ((found = groups(YEAR_LAST))) return parts(found[2], found[1], found[0], true);
  if ((found = groups(DAY_MONTH))) return parts(found[2], found[1], found[0]);
  if ((found = groups(MONTH_DAY))) return parts(found[2], found[0], found[1]);
  return null;
}

/** Zero unless the word starts the name of just one month. */
export function monthNamed(word: string): number {
  const start = gist(word)
    .replace(/^(mrz|mrt|maerz)$/, 'march')
    .replace(/^janner$/, 'january');
  const months = new Set(MONTHS.flatMap((name, at) => (name.startsWith(start) ? at % 12 : [])));
  return months.size === 1 ? Number([...months][0]) + 1 : 0;
}

function localDay(day: Day, time: RegExpExecArray, zone: string): Day | null {
  const [, hours, minutes = '0', seconds = '0', half = time[5], , offset] = time;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  if (Number(hours) > 24 || Number(minutes) > 59 || Number(seconds) > 60) return null;
  const minute = hour * 60 + Number(minutes);
  // A time at either edge of a day is a program's way to write that day, whatever its zone.
  if (!offset || minute === 0 || minute >= 23 * 60 + 59) return day;
  const [, sign = '+', shiftHours = 0, shiftMinutes = 0] =
    /([+-])(\d\d):?(\d\d)?/.exec(offset) ?? [];
  const shift = Number(`${sign}1`) * (Number(shiftHours) * 60 + Number(shiftMinutes));
  return dayOf(new Date(Date.parse(day) + (minute - shift) * 60_000), zone);
}

function twoDigits(value: number): string {
  return String(value).padStart(2, '0');
}
