// Reading what people type into a form: "60 days", "120.50".
import { isDuration, type Duration } from './calendar.js';
import { decimalsOf } from './money.js';

const UNITS = ['year', 'month', 'week', 'day', 'hour', 'minute', 'second'];

/** The reverse of `inWords`. Null for anything else, such as a bare number. */
export function durationFromWords(text: string): Duration | null {
  const pattern = UNITS.map((unit) => `(?:(\\d+) ?${unit}s?[, ]*)?`).join('');
  const counts =
    new RegExp(`^${pattern}$`, 'i').exec(text.trim().replace(/\s+/g, ' '))?.slice(1) ?? [];
  const parts = counts.map((count: string | undefined, index) =>
    count ? `${Number(count)}${'YMWDHMS'[index]}` : '',
  );
  const time = parts.slice(4).join('');
  const duration = `P${parts.slice(0, 4).join('')}${time && `T${time}`}`;
  return isDuration(duration) ? duration : null;
}

/** Minor units. Null unless the meaning is beyond doubt: "1,200" could be a thousand or one. */
export function amountFromText(text: string, currency: string): number | null {
  const decimals = decimalsOf(currency);
  const [, whole, fraction = ''] =
    /^(\d{1,12})(?:(?:\.|,(?!\d{3}))(\d{1,3}))?$/.exec(text.trim()) ?? [];
  if (!whole || fraction.length > decimals) return null;
  return Number(whole + fraction.padEnd(decimals, '0'));
}

export function amountAsText(amount: number, currency: string): string {
  const decimals = decimalsOf(currency);
  const digits = String(amount).padStart(decimals + 1, '0');
  return decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

/** "renew-soon", "lastDay" and "plan_not_found" as a label. */
export function asLabel(name: string): string {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[-_.]/g, ' ')
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** A code for something that was only given a name. */
export function codeFor(name: string, taken: { code: string }[]): string {
  const stem =
    name
      .normalize('NFKD')
      .replace(/\p{Mark}/gu, '')
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 50) || 'item';
  // These two mean something else in filters and addresses.
  const used = new Set(['none', 'new', ...taken.map(({ code }) => code)]);
  let code = stem;
  for (let count = 2; used.has(code); count += 1) code = `${stem}-${count}`;
  return code;
}
