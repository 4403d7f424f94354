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

const GROUPED = /^\d{1,3}([.,'’\s])\d{3}(?:\1\d{3})*(?=$|(?!\1)[.,])/;

/** Minor units. Null unless the meaning is beyond doubt: "1,200" could be a thousand or one. */
export function amountFromText(text: string, currency: string): number | null {
  const decimals = decimalsOf(currency);
  const bare = withoutSign(text, currency).replace(/[.,][-–]$/, '');
  const isDoubtful = decimals > 0 && /^\d+[.,]\d{3}$/.test(bare);
  const plain = isDoubtful ? bare : bare.replace(GROUPED, (whole) => whole.replace(/\D/g, ''));
  const [, whole, fraction = ''] = /^(\d{1,12})(?:(?:\.|,(?!\d{3}))(\d{1,3}))?$/.exec(plain) ?? [];
  if (!whole || fraction.length > decimals) return null;
  return Number(whole + fraction.padEnd(decimals, '0'));
}

/** Only the club's own: euros are not taken for pounds. */
function withoutSign(text: string, currency: string): string {
  const signs = (['code', 'symbol', 'narrowSymbol'] as const).map((currencyDisplay) =>
    new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay })
      .formatToParts(1)
      .find(({ type }) => type === 'currency')
      ?.value.toUpperCase(),
  );
  const typed = text.trim().toUpperCase();
  for (const sign of signs) {
    if (sign && typed.startsWith(sign)) return typed.slice(sign.length).trim();
    if (sign && typed.endsWith(sign)) return typed.slice(0, -sign.length).trim();
  }
  return typed;
}

/** Each day that every year has, as `04-01` and as "1 April". */
export const DAYS_OF_YEAR = Array.from({ length: 365 }, (_, index) => {
  const date = new Date(Date.UTC(2001, 0, index + 1));
  const words = date.toLocaleDateString('en-GB', {
    day: 'numeric',
    month: 'long',
    timeZone: 'UTC',
  });
  return [date.toISOString().slice(5, 10), words] as const;
});

/** "1 April", "1st Apr" and "April 1" give `04-01`. Anything else is left as it is. */
export function dayOfYearFromWords(text: string): string {
  const [day, month] = [/\d+/.exec(text)?.[0], /[a-z]{3,}/i.exec(text)?.[0]];
  const wanted = `${Number(day)} ${month}`.toLowerCase();
  return DAYS_OF_YEAR.find(([, words]) => words.toLowerCase().startsWith(wanted))?.[0] ?? text;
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
