import fc from 'fast-check';
import { ods, odsRow, workbook, xlsxRow } from '../files/workbooks.js';
import { csv } from './files.js';
import { amountsIn, read, refusalOf, type Hints } from './read.js';

/** Each row is dated 10 March. */
const table = (header: string, ...rows: string[]) =>
  [`Date;${header}`, ...rows.map((row) => `2027-03-10;${row}`)].join('\n');

test.each<[string[], number[], Hints?]>([
  [['１２０．５０'], [12050]],
  [
    ['1.234,56', '-1.234'],
    [123456, -123400],
  ],
  [
    ['1,234.56', '1,234', '-.5'],
    [123456, 123400, -50],
  ],
  [
    ["1'234.56", '−1’000'],
    [123456, -100000],
  ],
  [
    ['1 234,56 €', '-12,-'],
    [123456, -1200],
  ],
  [
    ['(12.00)', '12.00-', '- £12', '£-12', '($12)', '12'],
    [-1200, -1200, -1200, -1200, -1200, 1200],
  ],
  [
    ['12.00 CR', '12.00DR'],
    [1200, -1200],
  ],
  [
    ['12.00 CR', '12.00'],
    [1200, -1200],
  ],
  [
    ['+12.00', '12.00'],
    [1200, 1200],
  ],
  [
    ['12,00 H', '12,00 S'],
    [1200, -1200],
  ],
  [
    ['1,23,456.00', '8.850'],
    [12345600, 885],
  ],
  [['1,000', '-500'], [1000, -500], { currency: 'jpy' }],
  [['1.234', '-0.500'], [1234, -500], { currency: 'kwd' }],
])('amounts %j', async (cells, amounts, hints = {}) => {
  expect(await amountsIn(table('Amount', ...cells), hints)).toEqual(amounts);
});

test('any sum reads back as any country writes it', async () => {
  const locale = fc.constantFrom('en-GB', 'en-IN', 'de-DE', 'de-CH', 'fr-FR', 'nl-NL', 'sv-SE');
  const sums = fc.array(fc.integer().filter(Boolean), { minLength: 1 });
  const sign = fc.constantFrom('standard' as const, 'accounting' as const);
  await fc.assert(
    fc.asyncProperty(locale, sign, sums, async (locale, currencySign, sums) => {
      const style = new Intl.NumberFormat(locale, {
        style: 'currency',
        currency: 'EUR',
        currencySign,
      });
      const cells = sums.map((sum) => style.format(sum / 100));
      expect(await amountsIn(table('Amount', ...cells))).toEqual(sums);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test.each([
  ['a flag', table('Amount;CR/DR', '1;CR', '2;DR'), [100, -200]],
  ['a flag under any header', table('Amount;Kind', '1;C', '2;D'), [100, -200]],
  ['dashes that are no flag', table('Amount;Kind', '1;-'), [100]],
  ['zeros', table('In;Out', '1.00;0.00', '0.00;2.00', '-;3.00'), [100, -200, -300]],
  ['money back', table('In;Out', '-1;', ';2', ';3', ';-4'), [-100, -200, -300, 400]],
  ['a balance that shows the decimal mark', table('Amount;Balance', '1.200;7.777,00'), [120000]],
  ['a header on each page', `${table('Amount', '1')}\n${table('Amount', '-2')}`, [100, -200]],
  ['totals', `${table('Text;Amount', 'a;1')}\nTotal;;1\n;Closing balance;9\n;;1`, [100]],
  ['a payer called Total', table('Name;Text;Amount', 'Total;Closing balance;1'), [100]],
  ['no rows', table('Amount'), []],
])('reads %s', async (_, file, amounts) => {
  expect(await amountsIn(file)).toEqual(amounts);
});

test.each([
  [table('Amount', '1'), 'cad'],
  [table('Amount', '$1'), 'cad'],
  [table('Amount', '£1'), 'gbp'],
  [table('Amount', '1 CHF'), 'chf'],
  [table('Amount (USD)', '$1'), 'usd'],
  [table('Amount;Currency', '$1;AUD'), 'aud'],
  [`Currency:;CHF\n${table('Amount', '1')}`, 'chf'],
  [table('Bedrag;Valuta', '1;EUR'), 'eur'],
])('the currency of %j, for a Canadian club', async (file, currency) => {
  expect((await read(file, { currency: 'cad' })).lines).toMatchObject([{ currency }]);
});

test('a text goes on in the row below, but not in a footer', async () => {
  const file = `${table('Text;Amount', 'Transfer;1')}\n;Ada RF18;\n\n;Printed today;`;
  expect((await read(file)).lines).toMatchObject([{ text: 'Transfer Ada RF18' }]);
});

test('the text below a pending row goes with it', async () => {
  const file = table('Text;Amount;Status', 'a;1;\n\n;b;;', 'c;2;Pending\n;d;;', 'e;3;');
  expect((await read(file)).lines).toMatchObject([{ text: 'a b' }, { text: 'e' }]);
});

test('says which rows it left out', async () => {
  const rows = ['a;1;Pending', 'b;-2;Booked', 'c;;', 'Closing balance;9;'];
  expect((await read(table('Text;Amount;Status', ...rows))).notes).toEqual([
    'Left out as pending or not booked: line 2.',
    'Left out for having no amount: line 4.',
    'Left out as a balance or a total: line 5.',
  ]);
});

test('the type marks a reversal', async () => {
  const file = csv([{ on: '2027-03-10', amount: '-1.00', reversal: true }]);
  expect((await read(file)).lines).toMatchObject([{ reversal: true }]);
});

test.each<[string, string, Hints?]>([
  ['03/04/2027', '2027-04-03', { dateOrder: 'dmy' }],
  ['03/04/2027', '2027-03-04', { dateOrder: 'mdy' }],
  ['03.04.27', '2027-04-03'],
])('the day %s is %s', async (text, bookedOn, hints = {}) => {
  expect((await read(`Date,Amount\n${text},1`, hints)).lines).toMatchObject([{ bookedOn }]);
});

const polish = 'Dzień;Kto;Tytuł;Kwota;Stan\n2027-03-10;Ada;RF18;120,00;900,00';

test.each([
  [polish, { date: 'dzień', amount: 'Kwota', party: 'Kto' }],
  ['10 Mar 2027;Ada;RF18;120', { date: '1', amount: '4', party: '2' }],
  [`${polish}\n2027-03-11;Shop;Fee;;895,00`, { date: '1', in: '4', party: '2' }],
  [polish, { date: '1', in: '4', party: '2' }],
  ['2027-03-10;Ada;RF18;120,00;900,00', { date: '1', amount: '4', party: '2' }],
  ['Date;Name;Text;Gross;Net\n2027-03-10;Ada;RF18;125;120', { amount: 'Net' }],
])('columns can be named: %j %j', async (file, columns) => {
  expect((await read(file, { columns })).lines).toMatchObject([
    { bookedOn: '2027-03-10', amount: 12000, party: 'Ada', text: 'Ada RF18' },
  ]);
});

test('a workbook is read as CSV is', async () => {
  const xlsx =
    xlsxRow('Date', 'Amount') + xlsxRow('2027-03-10', '<c><v>7.0000000000000007E-2</v></c>');
  const sheet = odsRow('Date', 'Amount') + odsRow('2027-03-10', '-5,50');
  expect(await amountsIn(workbook(xlsx))).toEqual([7]);
  expect(await amountsIn(ods({ Bank: sheet }))).toEqual([-550]);
});

test.each<[RegExp, string, Hints?]>([
  [/^columns_unknown: .*"Dzień", "Kto", "Tytuł", "Kwota", "Stan".*--columns/, polish],
  [/^columns_unknown: No header has "Sum"/, table('Amount', '1'), { columns: { amount: 'Sum' } }],
  [/^columns_unknown/, table('Text;Balance', 'a;1.00')],
  [/^columns_unknown/, '2027-03-10,a,1.00,5.00\n2027-03-11,b,2.00,9.00'],
  [/^date_order_ambiguous: Line 2: .*--date-order/, 'Date,Amount\n03/04/2027,1'],
  [/^columns_unknown/, '2027-03-10,a,1.00,\n2027-03-11,b,2.00,'],
  [/^date_order_mixed/, 'Date,Amount\n13/04/2027,1\n04/13/2027,1'],
  [/^line_unreadable: Line 2: .*--date-order/, 'Date,Amount\n13/04/2027,1', { dateOrder: 'mdy' }],
  [/^line_unreadable: .*swapped/, 'Date,Amount\n2027-04-03,1\n13/03/2027,1'],
  [/^decimal_mark_ambiguous: Line 3: .*"1.200"/, table('Amount', '5', '1.200')],
  [/^decimal_mark_mixed: Line 2 .* line 3/, table('Amount', '1.50', '1,50')],
  [/^line_unreadable: Line 3: "12O.00" under "Amount"/, table('Amount', '1', '12O.00')],
  [/^line_unreadable: Line 2: "1.2E\+3"/, table('Amount', '1.2E+3')],
  [/^line_unreadable: Line 2: "9+" is not an amount/, table('Amount', '9'.repeat(17))],
  [/^line_unreadable: Line 2: "soon" under "Date"/, 'Date,Text,Amount\nsoon,a,1'],
  [/^line_unreadable: Line 3: "" under "Date"/, `${table('Text;Amount', 'a;1')}\n;Ada;120`],
  [/^line_unreadable: Line 3: "" under "Date"/, `${table('Text;Amount', 'a;1')}\n;;120`],
  [/^line_unreadable: Line 2: .*more cells/, 'Date,Text,Amount\n2027-03-10,a,120,50'],
  [/^line_unreadable: Line 2: "120.00" is not under an amount/, table('Text;Amount', '120.00')],
  [/^line_unreadable: Line 2: .*both in and out/, table('In;Out', '1;2')],
  [/^line_unreadable: Line 2: "X" .*neither/, table('Amount;S/H', '1;X')],
  [/^line_unreadable: Line 2: "Taler" is not a currency/, table('Amount;Currency', '1;Taler')],
  [/^line_unreadable: Line 4: .*no sign or flag/, table('Amount;Balance', '1;11', '2;13', '4;9')],
  [/^line_unreadable: Line 3: .*no sign or flag/, table('Amount;Type', '1;Giro', '2;Debit')],
])('refuses with %s', async (message, file, hints = {}) => {
  expect(await refusalOf(file, hints)).toMatch(message);
});
