// Reads a sum of money however banks write it, short of choosing its decimal mark.
import { gist, quoted } from '../files/cells.js';
import { decimalsOf } from '../money.js';
import { Refusal } from '../refusal.js';

export type DecimalMark = '.' | ',';
export type Sign = 1 | -1;

export interface WrittenAmount {
  text: string;
  /** Null if none is written. */
  sign: Sign | null;
  currency: string | null;
  /** Its digits as `1234.5`, for each decimal mark with which it can be read. */
  readings: Record<DecimalMark, string | null>;
}

const CODES = new Set(Intl.supportedValuesOf('currency').map((code) => code.toLowerCase()));
// A symbol that several currencies share means the club's, or else the first.
const SYMBOLS: [RegExp, string][] = [
  [/^(€|euros?)$/, 'eur'],
  [/^£$/, 'gbp'],
  [/^\$$/, 'usd cad aud nzd sgd hkd twd mxn ars clp cop'],
  [/^us\$$/, 'usd'],
  [/^ca?\$$/, 'cad'],
  [/^au?\$$/, 'aud'],
  [/^nz\$$/, 'nzd'],
  [/^r\$$/, 'brl'],
  [/^[¥￥円]$/, 'jpy cny'],
  [/^₹$/, 'inr'],
  [/^s?fr\.?$/, 'chf'],
  [/^kr\.?$/, 'sek nok dkk isk'],
  [/^zł$/, 'pln'],
  [/^kč$/, 'czk'],
];
const IN =
  /^(c|cr|crdt|credit|credito|h|haben|gutschrift|eingang|bij|in|avere|abono|haber|deposit)$/;
const OUT =
  /^(d|dr|db|dbit|debit|debet|debito|s|soll|lastschrift|belastung|ausgang|af|out|dare|cargo|debe|withdrawal)$/;

const NUMBER = /^(\D*?)((?:\d[\d.,' ]*)?\d|(?<!\p{L})[.,]\d+)(\D*)$/u;
const READINGS = {
  '.': /^(\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d+))?$/,
  ',': /^(\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,(\d+))?$/,
};

export function currencyNamed(text: string, clubs: string): string | null {
  const word = text.toLowerCase();
  if (CODES.has(word)) return word;
  const codes = SYMBOLS.find(([symbol]) => symbol.test(word))?.[1];
  return codes?.split(' ').includes(clubs) ? clubs : (codes?.slice(0, 3) ?? null);
}

/** What a credit or debit flag says. */
export function signNamed(text: string): Sign | null {
  const word = gist(text);
  if (text === '+' || IN.test(word)) return 1;
  return text === '-' || OUT.test(word) ? -1 : null;
}

export function readAmount(text: string, clubsCurrency: string): WrittenAmount | null {
  if (text.length > 50) return null;
  const plain = text
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replaceAll('’', "'")
    .replace(/(?<=\d)[.,]-+(?!\d)/, '');
  const [, before, digits, after] = NUMBER.exec(plain) ?? [];
  if (!digits) return null;
  const reading = (mark: DecimalMark): string | null => {
    const [, whole, fraction = ''] = READINGS[mark].exec(digits) ?? [];
    return whole === undefined ? null : `${whole.replace(/\D/g, '')}.${fraction}`;
  };
  const readings = { '.': reading('.'), ',': reading(',') };
  const amount: WrittenAmount = { text, sign: null, currency: null, readings };
  const around = `${before} ${after}`.replace(/\((.*)\)/, '-$1');
  for (const word of around.match(/[+-]|[^+\s-]+/g) ?? []) {
    const sign = signNamed(word);
    const currency = currencyNamed(word, clubsCurrency);
    if (sign && sign !== -(amount.sign ?? 0)) amount.sign = sign;
    else if (currency) amount.currency = currency;
    else return null;
  }
  return readings['.'] || readings[','] ? amount : null;
}

/** Of digits such as `8.850`. Null for a part of a minor unit, or a sum too large to be exact. */
export function minorUnits(digits: string | null, currency: string): number | null {
  const [, whole, fraction = ''] = /^(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(digits ?? '') ?? [];
  const decimals = decimalsOf(currency);
  if (whole === undefined || /[1-9]/.test(fraction.slice(decimals))) return null;
  const units = Number(whole + fraction.slice(0, decimals).padEnd(decimals, '0'));
  return Number.isSafeInteger(units) ? units : null;
}

interface Witness {
  line: number;
  text: string;
}

/** Settles, from all the amounts of a file, whether its decimal mark is a point or a comma. */
export class DecimalMarkSurvey {
  private readonly first: Partial<Record<DecimalMark | 'either', Witness>> = {};

  observe(line: number, { text, readings }: WrittenAmount, currency: string): void {
    const { '.': point, ',': comma } = readings;
    if (point === comma) return;
    // Yen have no decimals, so the mark in 1,000 can only part thousands.
    const isPoint = !comma || (!!point?.endsWith('.') && decimalsOf(currency) === 0);
    const isComma = !point || (!!comma?.endsWith('.') && decimalsOf(currency) === 0);
    this.first[isPoint ? '.' : isComma ? ',' : 'either'] ??= { line, text };
  }

  /** `otherwise` is the mark that something else in the file points to. */
  settle(otherwise?: DecimalMark): DecimalMark {
    const { '.': point, ',': comma, either } = this.first;
    if (point && comma) {
      throw new Refusal(
        'against-rules',
        'decimal_mark_mixed',
        `Line ${point.line} has a decimal point (${quoted(point.text)}) and line ${comma.line} a decimal comma (${quoted(comma.text)}). Download the statement again, and import it without saving it from a spreadsheet.`,
      );
    }
    if (point || comma || !either) return comma ? ',' : '.';
    if (otherwise) return otherwise;
    throw new Refusal(
      'against-rules',
      'decimal_mark_ambiguous',
      `Line ${either.line}: the mark in ${quoted(either.text)} could part thousands or decimals, and no other amount shows which. Write it with both, such as 1,234.00, or ask the bank for camt.053.`,
    );
  }
}
