// A year, a season or a month, written where a day is wanted.
import { addToDay, isDay, latestOn, withDayOfMonth, type Day } from '../calendar.js';
import type { TermRule } from '../config/plan.js';
import { monthNamed } from './written-date.js';

export interface Period {
  /** For a season, the year in which it ends. */
  year: number;
  month?: number;
  isSeason?: true;
}

const YEARS = /^((?:19|20)\d\d)(?: ?[-–/] ?((?:19|20)?\d\d))?$/;
const SHORT_SEASON = /^([1-9]\d)[-–/](\d\d)$/;
const DUES =
  /\b(paid|subs?|subscription|dues|fees?|member(ship)?|season|year|beitrag|bezahlt|saison|cotisation|adhésion|cuota|temporada|contributie|betaald|seizoen)\b/gi;

export function readPeriod(text: string): Period | null {
  const [, first, second] = YEARS.exec(text) ?? [];
  if (first && !second) return { year: Number(first) };
  const next = Number(first) + 1;
  // "2011-12" is taken as a month, which is how a workbook's month cells arrive.
  const isMonth = /^\d{4}-(0[1-9]|1[0-2])$/.test(text);
  if (second && !isMonth && String(next).endsWith(second)) return { year: next, isSeason: true };
  const [, from, to] = SHORT_SEASON.exec(text) ?? [];
  if (Number(from) > 12 && Number(to) === Number(from) + 1 && Number(to) < 70)
    return { year: 2000 + Number(to), isSeason: true };

  const parts =
    /^(?<month>\d\d?|\p{L}{3,})[-/., ]+(?:de )?(?<year>\d{4})$/u.exec(text)?.groups ??
    /^(?<year>\d{4})[-/. ](?<month>\d\d?)$/.exec(text)?.groups;
  const month = parts?.month ? Number(parts.month) || monthNamed(parts.month) : 0;
  const year = Number(parts?.year);
  return month >= 1 && month <= 12 && year >= 1900 && year < 9999 ? { year, month } : null;
}

/** "2026", "Subs 2026" or "Paid 2026/27". */
export function yearsInHeader(header: string): Period | null {
  const period = readPeriod(
    header
      .replace(DUES, '')
      .replace(/[?:()\p{Sc}]/gu, '')
      .trim()
      .replace(/(?<=^\d{4})-/, '/'),
  );
  return period && !period.month ? period : null;
}

/** Null for a season, if the plan does not say when seasons change. */
export function daysOf(period: Period, rule?: TermRule): { firstDay: Day; lastDay: Day } | null {
  const { year, month, isSeason } = period;
  if (month) {
    const firstDay = `${year}-${String(month).padStart(2, '0')}-01`;
    return { firstDay, lastDay: withDayOfMonth(firstDay, 31) };
  }
  if (rule?.kind === 'season' && rule.lastDay.startsWith(String(year))) return rule;
  const opens =
    rule?.kind === 'fixed' ? rule.starts : rule?.kind === 'season' && rule.firstDay.slice(5);
  if (!opens || opens === '01-01' || !isDay(`2001-${opens}`))
    return isSeason ? null : { firstDay: `${year}-01-01`, lastDay: `${year}-12-31` };
  const next = latestOn(opens, `${year}-12-31`);
  return { firstDay: addToDay(next, '-P1Y'), lastDay: addToDay(next, '-P1D') };
}
