import fc from 'fast-check';
import { checkConfig, readConfig, writeConfig } from '../../domain/config-file/config-file.js';
import { Refusal } from '../../domain/refusal.js';
import { configWith, plan } from '../support/plans.js';
import { anyCalendarPlan, SEEDED } from './terms.js';

const FILE = `organisation: { name: Société Nautique, timeZone: Europe/Paris, currency: eur }
plans:
  - code: annual
    name: Annual
    price: 12000
    term: { kind: fixed, length: P1Y, starts: 01-01, rollover: 10-01 }
    reminders:
      - { template: renew-soon, anchor: end, offset: -P28D }
`;
const read = (text: string) => readConfig(Buffer.from(text));

test.each([
  [
    'price: 12000',
    'price: 120.50',
    'Line 5: plans[0].price: must be a whole number of minor units',
  ],
  ['    price: 12000\n', '', 'Line 3: plans[0].price: is required'],
  ['name: Annual', 'name: Annual\n    grase: P1D', 'Line 5: plans[0].grase: is not a known field'],
  ['P1Y', '1 year', 'Line 6: plans[0].term.length: must be an ISO 8601 duration'],
  ['P1Y', 'P500Y', 'Line 6: plans[0].term.length: must be at most 100 years'],
  ['10-01', '02-30', 'Line 6: plans[0].term.rollover: must be a day of every year'],
  [
    'renew-soon',
    'renew-son',
    'Line 8: plans[0].reminders[0].template: there is no template "renew-son"',
  ],
  ['Europe/Paris', 'Paris', 'Line 1: organisation.timeZone: must be a zone'],
  [
    'name: Annual',
    'name: Annual\n    chapter: north',
    'Line 5: plans[0].chapter: there is no chapter "north"',
  ],
  [
    'plans:',
    'plans:\n  - { code: annual, name: A, price: 1, term: { kind: lifetime } }',
    'Line 4: plans[1].code: "annual" is listed twice',
  ],
  ['name: Annual', 'name: Annual\n    name: Again', 'Line 5: Map keys must be unique'],
])('with %j as %j, the error names the path and line', (from, to, message) => {
  expect(() => read(FILE.replace(from, to))).toThrow(message);
});

test('a file reads the same as Windows saves it, and a code page is refused and not guessed', () => {
  const saved = `\ufeff${FILE.replaceAll('\n', '\r\n')}`;
  for (const bytes of [
    Buffer.from(saved),
    Buffer.from(saved, 'utf16le'),
    Buffer.from(saved, 'utf16le').swap16(),
  ]) {
    expect(readConfig(bytes)).toEqual(read(FILE));
  }
  expect(() => readConfig(Buffer.from(FILE, 'latin1'))).toThrow('Save it as UTF-8');
});

test.each([
  ['too large', '#'.repeat(1_000_001)],
  ['nested without end', '['.repeat(100_000)],
  [
    'an alias bomb',
    `a0: &a0 [x, x]\n${Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join('\n')}`,
  ],
  ['empty', ''],
])('a file that is %s is refused', (_what, text) => {
  expect(() => read(text)).toThrow(Refusal);
});

test('what is exported reads back the same', () => {
  const name = fc.oneof(
    fc.constantFrom('null', '1e3', 'a: b', '#1', '- x', '2027-01-01'),
    fc.stringMatching(/^[!-~][ -~]{0,20}[!-~]$/),
  );
  fc.assert(
    fc.property(anyCalendarPlan, name, (settings, name) => {
      const config = checkConfig(
        JSON.parse(JSON.stringify(configWith([plan('10', { ...settings, name })]))),
      );
      expect(read(writeConfig(config))).toEqual(config);
    }),
    SEEDED,
  );
});

test('a damaged file is read or refused, and never crashes the reader', () => {
  fc.assert(
    fc.property(fc.nat(FILE.length), fc.nat(8), fc.string({ maxLength: 6 }), (at, cut, text) => {
      try {
        expect(read(FILE.slice(0, at) + text + FILE.slice(at + cut)).plans).toHaveLength(1);
      } catch (error) {
        expect(error).toBeInstanceOf(Refusal);
      }
    }),
    { ...SEEDED, numRuns: 500 },
  );
});
