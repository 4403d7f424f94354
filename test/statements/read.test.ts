import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { STATEMENT_LIMITS } from '../../domain/statements/statement.js';
import { camt, CLUB_ACCOUNT, csv, ofx, type Line } from './files.js';
import { read, refusalOf } from './read.js';

const ada: Line = {
  on: '2027-03-10',
  amount: '120.00',
  from: 'Zoë Müller',
  text: 'Beitrag für März',
};

describe.each([
  ['camt.053', camt],
  ['ofx', ofx],
  ['csv', csv],
])('%s', (format, write) => {
  test('gives back the lines that were written', async () => {
    const line = fc.record({
      day: fc.date({
        min: new Date('2000-01-01'),
        max: new Date('2040-01-01'),
        noInvalidDate: true,
      }),
      units: fc.integer({ min: -1e9, max: 1e9 }).filter(Boolean),
      money: fc.constantFrom(['eur', 2] as const, ['jpy', 0] as const),
      words: fc.array(fc.constantFrom('RF18', '<b>', '&amp;', '"so"', 'a,b;c', '李', '😀', 'é')),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(line, { maxLength: 6 }), async (drawn) => {
        const lines = drawn.map(({ day, units, money: [currency, decimals], words }, at) => ({
          on: day.toISOString().slice(0, 10),
          amount: (units / 10 ** decimals).toFixed(decimals),
          currency,
          from: 'Ada',
          iban: 'GB33BUKB20201555555555',
          text: words.join(' '),
          id: `id-${at}`,
        }));
        expect(await read(write(lines))).toEqual({
          format,
          notes: [],
          lines: lines.map(({ on, currency, from, iban, text, id }, at) => ({
            bookedOn: on,
            amount: drawn[at]?.units,
            currency,
            party: from,
            partyAccount: iban,
            text: format === 'camt.053' ? text : `${from} ${text}`.trim(),
            bankId: id,
            account: CLUB_ACCOUNT,
            reversal: false,
          })),
        });
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  test('damaged anywhere, is read or refused', async () => {
    const file = write([ada, { ...ada, amount: '-5.00', id: '2' }]);
    const damage = fc.constantFrom('', '<', '>', '"', ',', '\n', '\0', '</Ntry>', '9e9', '&#0;');
    await fc.assert(
      fc.asyncProperty(fc.nat(file.length), fc.nat(20), damage, async (at, cut, put) => {
        const result = await refusalOf(file.slice(0, at) + put + file.slice(at + cut));
        expect(typeof result === 'string' || 'lines' in (result as object)).toBe(true);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test.each(['utf8', 'utf16le', 'utf16be', 'windows-1252'])('is read in %s', async (encoding) => {
    const { lines } = await read(iconv.encode(write([ada]), encoding, { addBOM: true }));
    expect(lines).toEqual((await read(write([ada]))).lines);
    expect(lines[0]?.party).toBe('Zoë Müller');
  });

  test('leaves out zero, keeps equal lines, and gives clean text of a bounded length', async () => {
    const text = `a\x07b\u202e\n\tc ${'😀'.repeat(1500)}`;
    const line = { on: ada.on, amount: '1.00', text };
    const { lines } = await read(write([{ ...ada, amount: '0.00' }, line, line]));
    expect(lines.map(({ text }) => text)).toEqual(Array(2).fill(`a b c ${'😀'.repeat(997)}`));
  });

  test('does not trust an id that two lines share', async () => {
    const { lines } = await read(write(['7', '7', '8'].map((id) => ({ ...ada, id }))));
    expect(lines.map(({ bankId }) => bankId)).toEqual([null, null, '8']);
  });

  test('refuses a part of a cent by its line', async () => {
    expect(await refusalOf(write([ada, { ...ada, amount: '0.125' }]))).toMatch(
      /^line_unreadable: Line \d+: "0.125" is not an amount of/,
    );
  });
});

test.each([
  ['ofx', ofx],
  ['csv', csv],
])('%s with a line more than the limit is refused', async (_, write) => {
  const lines = Array<Line>(STATEMENT_LIMITS.lines + 1).fill({ on: ada.on, amount: '1' });
  expect(await refusalOf(write(lines))).toMatch(/^too_many_lines: .*50,000.*shorter period/);
});

test('a file past the limit is refused', async () => {
  const file = Buffer.alloc(STATEMENT_LIMITS.fileBytes + 1);
  expect(await refusalOf(file)).toMatch(/^file_too_large: .*64 MB/);
});

test.each([
  ['empty', ' \n'],
  ['a PDF', '%PDF-1.7\n'],
  ['MT940', ':20:STARTUMS\r\n:25:12030000/202051\r\n:60F:C270309EUR100,00\r\n'],
  ['QIF', '!Type:Bank\nD03/10/2027\n'],
  ['a zip archive', Buffer.from(zipSync({ 'a.xml': strToU8(camt([ada])) }, { level: 0 }))],
  [
    'XML that is no bank statement',
    '<?xml version="1.0"?><Document><CstmrCdtTrfInitn/></Document>',
  ],
  ['a web page', '<!DOCTYPE html><p>Sign in'],
  ['no table', 'Dear treasurer\nthank you\n'],
  ['a list of people', 'Name,Email,Plan,Expires\nAda,ada@example.org,Annual,2027-12-31\n'],
  ['a list of people', 'Member,Email,Date,Amount\nAda,ada@example.org,2027-03-10,120.00\n'],
  ['a list of people', 'Ada,ada@example.org,2027-03-10,120.00\n'],
])('says that a file is %s, and what to ask the bank for', async (what, file) => {
  expect(await refusalOf(file)).toMatch(
    new RegExp(`^not_a_statement: .*${what}.*camt.053, OFX or CSV`),
  );
});
