import iconv from 'iconv-lite';
import { ofxOf, xml } from './files.js';
import { amountsIn, read, refusalOf } from './read.js';

const posted = (amount: string, more = '') =>
  xml('STMTTRN', `<DTPOSTED>20270310<TRNAMT>${amount}${more}`);
const plain = ofxOf(posted('120.00', '<FITID>A1<NAME>Ada<MEMO>Subs'), 'GBP');
const closed = plain.slice(plain.indexOf('<OFX>')).replace(/<(\w+)>([^<\n]+)/g, '<$1>$2</$1>');

test.each([
  ['XML', `<?xml version="1.0"?>\n<?OFX OFXHEADER="200"?>\n${closed}`],
  ['no header', closed],
  ['a card', plain.replaceAll('STMTRS>', 'CCSTMTRS>').replaceAll('BANKACCT', 'CCACCT')],
  ['QFX', plain.replace('<OFX>', '<OFX><SONRS><INTU.BID>1</SONRS>')],
  ['small letters', plain.replace(/<[^>]+>/g, (tag) => tag.toLowerCase())],
  ['CDATA and comments', plain.replace('Subs', '<![CDATA[Su]]><!-- <NAME>x -->&#x62;s')],
  ['a decimal comma', plain.replace('120.00', '+120,00')],
  ['three decimals', plain.replace('120.00', '120.000')],
  ['a time', plain.replace('20270310', '20270310233000.000[-5:EST]')],
  ['a transaction left open', plain.replace('</STMTTRN>', '')],
  ['a converted amount', plain.replace('<NAME>', '<ORIGCURRENCY><CURSYM>USD</ORIGCURRENCY><NAME>')],
])('reads the same with %s', async (_, file) => {
  expect(await read(file)).toEqual(await read(plain));
  expect((await read(file)).lines).toMatchObject([{ amount: 12000, currency: 'gbp' }]);
});

test('follows the charset in the header', async () => {
  const file = iconv.encode(plain.replace('1252', '1250').replace('Ada', 'Łucja'), 'windows-1250');
  expect(await read(file)).toMatchObject({ notes: [], lines: [{ party: 'Łucja' }] });
});

test('keeps what a payer wrote, though the bank did not escape it', async () => {
  const { lines } = await read(plain.replace('Subs', 'B&B <for Bo> <3 <RF18>'));
  expect(lines).toMatchObject([{ text: 'Ada B&B <for Bo> <3 <RF18>' }]);
});

test('leaves out what is pending', async () => {
  const pending = posted('2').replaceAll('STMTTRN', 'STMTTRNP') + posted('3', '<TRNTYPE>HOLD');
  expect(await read(ofxOf(`${posted('1')}\n${pending}`))).toMatchObject({
    lines: [{ amount: 100 }],
    notes: [expect.stringMatching(/pending/)],
  });
});

test('a type gives the direction only where no amount has a sign', async () => {
  const debit = posted('5.00', '<TRNTYPE>DEBIT');
  expect(await amountsIn(ofxOf(debit + posted('1')))).toEqual([-500, 100]);
  expect(await amountsIn(ofxOf(debit + posted('-1')))).toEqual([500, -100]);
});

const first = posted('120', '<FITID>1');
const correction = (action: string, amount: string) =>
  posted(amount, `<FITID>2<CORRECTFITID>1<CORRECTACTION>${action}`);

test.each([
  ['replaces a line', first + correction('REPLACE', '12'), [{ amount: 1200, bankId: '1' }]],
  ['replaces an earlier one', correction('REPLACE', '12'), [{ amount: 1200, bankId: '1' }]],
  ['withdraws a line', first + correction('DELETE', '120'), []],
  ['withdraws an earlier one', correction('DELETE', '120'), [{ amount: -12000, reversal: true }]],
])('a correction %s', async (_, transactions, lines) => {
  const notes = [expect.stringMatching(/corrects or withdraws/)];
  expect(await read(ofxOf(transactions))).toMatchObject({ lines, notes });
});

test.each([
  [/^file_unreadable: .*ends in the middle/, plain.slice(0, plain.indexOf('Subs'))],
  [
    /^not_a_statement: .*holds no statement/,
    '<OFX><SONRS><STATUS><CODE>15500</STATUS></SONRS></OFX>',
  ],
  [/^line_unreadable: Line 8: "lots"/, plain.replace('120.00', 'lots')],
  [/^line_unreadable: Line 8: "20271310"/, plain.replace('20270310', '20271310')],
  [/^decimal_mark_ambiguous: Line 8/, plain.replace('120.00', '1,200')],
])('refuses with %s', async (message, file) => {
  expect(await refusalOf(file)).toMatch(message);
});
