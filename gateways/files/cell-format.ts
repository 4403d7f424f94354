// A date or number cell as text, where its format shows something that its value lacks.
import { YEAR_NOT_SHOWN } from '../../domain/files/cells.js';
import { dayOfSerial } from '../../domain/files/written-date.js';

/** A phone number or a postcode has its leading zero or plus only as it is shown. */
export const DIALLED = /^(\(?0\d|\+\d{2})/;

const LITERALS = /"[^"]*"|\[[^\]]*\]|\\./g;
const LAST_SERIAL = 2_958_466;

/**
 * `parts` has the letters d, m and y for what the cell shows. "Dec-31" holds the 1st but means the
 * month, and "3-Mar" holds the year in which it was typed.
 */
export function asShown(day: string, parts: string): string {
  if (parts.includes('d')) return parts.includes('y') ? day : day + YEAR_NOT_SHOWN;
  const shown = parts.includes('m') ? 7 : 4;
  // Only the first day of a month or year can be one that nobody typed.
  return '0000-01-01'.endsWith(day.slice(shown)) ? day.slice(0, shown) : day;
}

/** For a format as xlsx writes it, such as `dd/mm/yyyy` or `00000`. */
export function formatter(code: string, firstSerial: number): (raw: string) => string {
  const parts = code.replace(LITERALS, '').toLowerCase();
  if (/[dy]/.test(parts))
    return (raw) => {
      const serial = Number(raw) + firstSerial;
      const isDay = Number(raw) >= 1 && serial < LAST_SERIAL;
      return isDay ? asShown(dayOfSerial(serial), parts) : raw;
    };
  if (parts.startsWith('h')) return (raw) => (/^(0|0\.\d+)$/.test(raw) ? timeOf(raw) : raw);
  if (!/^[0# ()+/-]+$/.test(parts)) return (raw) => raw;
  const signs = code.match(new RegExp(`${LITERALS.source}|.`, 'g')) ?? [];
  return (raw) => {
    const shown = /^[1-9]\d*$/.test(raw) ? withDigits(signs, [...raw]) : '';
    return DIALLED.test(shown) ? shown : raw;
  };
}

function timeOf(raw: string): string {
  return new Date(Math.round(Number(raw) * 86_400) * 1000).toISOString().slice(11, 16);
}

/** Digits fill a format from the right, and its first place takes all that are left. */
function withDigits(signs: string[], digits: string[]): string {
  const isPlace = (sign: string): boolean => sign === '0' || sign === '#';
  const first = signs.findIndex(isPlace);
  return signs.reduceRight((shown, sign, at) => {
    if (!isPlace(sign)) return sign.replace(/^\[.*|^\\|"/g, '') + shown;
    return (digits.splice(at === first ? 0 : -1).join('') || sign.replace('#', '')) + shown;
  }, '');
}
