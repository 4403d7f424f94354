import fc from 'fast-check';
import { inWords } from '../../domain/calendar.js';
import {
  amountAsText,
  amountFromText,
  codeFor,
  dayOfYearFromWords,
  durationFromWords,
} from '../../domain/words.js';
import { SEEDED } from './terms.js';

test.each([
  ['60 days', 'P60D'],
  [' 1 Year ', 'P1Y'],
  ['1 month, 15 days', 'P1M15D'],
  ['90 minutes', 'PT90M'],
  ['0 days', 'P0D'],
  ['60', null],
  ['a year', null],
  ['1 month 2 hours', null],
  ['', null],
])('the length %j is %s', (typed, expected) => {
  expect(durationFromWords(typed)).toBe(expected);
});

test.each([
  ['120', 'usd', 12000],
  ['120.5', 'usd', 12050],
  ['19,99', 'eur', 1999],
  ['1200', 'jpy', 1200],
  ['1,200', 'usd', null],
  ['1,200', 'kwd', null],
  ['1.200', 'kwd', 1200],
  ['1.5', 'jpy', null],
  ['-5', 'usd', null],
  ['1e3', 'usd', null],
  ['£180', 'gbp', 18000],
  ['€180', 'gbp', null],
  ['1.234,50', 'eur', 123450],
  ['1 234,50 €', 'eur', 123450],
  ["CHF 1'234.-", 'chf', 123400],
  ['usd 1,234.5', 'usd', 123450],
  ['1,234,567', 'usd', 123456700],
  ['¥1,200', 'jpy', 1200],
  ['1.200', 'eur', null],
  ['1,23,4.00', 'usd', null],
  ['1.234.50', 'eur', null],
])('the amount %j in %s is %s', (typed, currency, expected) => {
  expect(amountFromText(typed, currency)).toBe(expected);
});

test('a day of the year is read from words', () => {
  expect(['1 April', '1st apr', 'April 1', '04-01'].map(dayOfYearFromWords)).toEqual(
    Array(4).fill('04-01'),
  );
  expect(['31 April', '29 Feb', 'April'].map(dayOfYearFromWords)).toEqual([
    '31 April',
    '29 Feb',
    'April',
  ]);
});

test('what a form shows reads back the same', () => {
  const counts = fc.integer({ min: 1, max: 99 });
  const duration = fc.oneof(
    fc.tuple(counts, counts, counts).map(([y, m, d]) => `P${y}Y${m}M${d}D`),
    fc.tuple(counts, counts).map(([d, s]) => `P${d}DT${s}S`),
  );
  fc.assert(
    fc.property(
      duration,
      fc.nat(),
      fc.constantFrom('usd', 'jpy', 'kwd'),
      (length, amount, currency) => {
        expect(durationFromWords(inWords(length))).toBe(length);
        expect(amountFromText(amountAsText(amount, currency), currency)).toBe(amount);
      },
    ),
    SEEDED,
  );
});

test('a code is made from any name, and is never one that is taken', () => {
  expect(
    ['Société Nautique!', '会員', 'None', 'Annual'].map((name) =>
      codeFor(name, [{ code: 'annual' }]),
    ),
  ).toEqual(['societe-nautique', 'item', 'none-2', 'annual-2']);
});
