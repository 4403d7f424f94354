import { dayInWords, unitsOf, type Day, type Duration } from '../calendar.js';
import { moneyInWords } from '../money.js';
import { languageOf, type Language } from './locale.js';

/** Dates and money as one reader writes them. */
export interface Formats {
  day: (day: Day) => string;
  shortDay: (day: Day) => string;
  /** `10-01` reads "1 Oct". */
  dayOfYear: (monthDay: string) => string;
  time: (at: Date, timeZone: string) => string;
  money: (amount: number | bigint, currency: string) => string;
  duration: (duration: Duration) => string;
}

// Intl takes English with no region to be American.
const DAY_FIRST = 'en-GB';

export function formatsOf(language: Language, locale: string): Formats {
  const dates = locale === 'en' ? DAY_FIRST : locale;
  const short = new Intl.DateTimeFormat(dates, { dateStyle: 'medium', timeZone: 'UTC' });
  return {
    day: (day) => dayInWords(day, dates),
    shortDay: (day) => short.format(new Date(day)),
    dayOfYear: (monthDay) =>
      new Date(`2001-${monthDay}`).toLocaleDateString(dates, {
        day: 'numeric',
        month: 'short',
        timeZone: 'UTC',
      }),
    time: (at, timeZone) => at.toLocaleTimeString(dates, { timeStyle: 'short', timeZone }),
    money: (amount, currency) => moneyInWords(Number(amount), currency, locale),
    duration: (duration) =>
      unitsOf(duration)
        .map(([unit, count]) =>
          count.toLocaleString(language, {
            style: 'unit',
            unit,
            unitDisplay: 'long',
            useGrouping: false,
          }),
        )
        .join(' '),
  };
}

/** A locale's money and figures, but no month's name in any language but English. */
export function englishFormatsOf(locale: string): Formats {
  const own = formatsOf('en', locale);
  if (languageOf(locale) === 'en') return own;
  const { day, shortDay, dayOfYear } = formatsOf('en', DAY_FIRST);
  const namesMonths = /\p{Letter}/u.test(own.shortDay('2001-01-01'));
  return { ...own, day, dayOfYear, ...(namesMonths && { shortDay }) };
}
