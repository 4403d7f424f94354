import { camt, camtEntry, camtOf, CLUB_ACCOUNT, xml } from './files.js';
import { amountsIn, read, refusalOf } from './read.js';

const ada = {
  on: '2027-03-10',
  amount: '120.00',
  currency: 'EUR',
  from: 'Ada',
  text: 'Subs',
  id: 'A1',
};
const plain = camt([ada]);

/** A credit of 120 with these details. */
function entry(details: string[], more = '') {
  const held = details.map((detail) => xml('TxDtls', detail)).join('');
  return camtOf(camtEntry(ada).replace(/<NtryDtls>.*<\/NtryDtls>/, xml('NtryDtls', held) + more));
}

const transfer = (amount: string, name: string, path = 'AmtDtls/TxAmt/Amt') =>
  xml(path, amount) + xml('RltdPties/Dbtr/Nm', name) + xml('RmtInf/Ustrd', `for ${name}`);

test.each([
  ['prefixes', plain.replace(/<(\/?)(?=[A-Z])/g, '<$1ns2:')],
  [
    'version 8',
    plain.replace('BOOK', xml('Cd', 'BOOK')).replace('<Nm>Ada</Nm>', xml('Pty/Nm', 'Ada')),
  ],
  ['camt.052', plain.replaceAll('CstmrStmt', 'CstmrAcctRpt').replaceAll('Stmt>', 'Rpt>')],
  ['camt.054', plain.replaceAll('CstmrStmt', 'CstmrDbtCdtNtfctn').replaceAll('Stmt>', 'Ntfctn>')],
  ['five decimals', plain.replace('120.00', '120.00000')],
  ['a zone on the day', plain.replace('03-10', '03-10+01:00')],
  ["the bank's own time", plain.replace(/<Dt>.*<\/Dt>/, xml('DtTm', '2027-03-10T23:30:00-05:00'))],
  ['an instant in UTC', plain.replace(/<Dt>.*<\/Dt>/, xml('DtTm', '2027-03-09T23:00:00Z'))],
  [
    'CDATA and empty elements',
    plain.replace('Subs', '<![CDATA[Su]]>&#98;s').replace('<Sts>', '<X/><Y a="1" /><Sts>'),
  ],
])('reads the same with %s', async (_, file) => {
  expect(await read(file)).toEqual(await read(plain));
});

test('leaves out entries that are not booked', async () => {
  const entries = ['PDNG', 'BOOK', 'INFO'].map((status) => camtEntry(ada).replace('BOOK', status));
  expect(await read(camtOf(entries.join('\n')))).toMatchObject({
    lines: [{ bankId: 'A1' }],
    notes: ['Left out as pending or not booked: lines 4, 6.'],
  });
});

test('statements that overlap in one file give a line once', async () => {
  const [first, second] = [camtEntry(ada), camtEntry({ ...ada, amount: '-5.00', id: 'A2' })];
  expect(await amountsIn(camtOf(first, first + second))).toEqual([12000, -500]);
});

test.each(['Amt', 'AmtDtls/TxAmt/Amt'])('a batch gives a line for each %s', async (path) => {
  const details = [transfer('100.00', 'Ada', path), transfer('20', 'Bo', path)];
  expect((await read(entry(details, xml('AddtlNtryInf', '2 items')))).lines).toMatchObject([
    { amount: 10000, party: 'Ada', text: 'for Ada', bankId: 'A1/1' },
    { amount: 2000, party: 'Bo', text: 'for Bo', bankId: 'A1/2' },
  ]);
});

test('a batch may hold money that goes the other way', async () => {
  const details = [transfer('130', 'Ada'), transfer('10', 'Bo') + xml('CdtDbtInd', 'DBIT')];
  expect(await amountsIn(entry(details))).toEqual([13000, -1000]);
});

test('a batch that does not add up stays one line', async () => {
  expect(await read(entry([transfer('100', 'Ada'), transfer('21', 'Bo')]))).toMatchObject({
    lines: [{ amount: 12000, party: null, text: 'for Ada for Bo', bankId: 'A1' }],
    notes: [expect.stringMatching(/do not add up.*line 4/)],
  });
});

test.each([
  [xml('RmtInf', xml('Ustrd', 'Subs') + xml('Strd/CdtrRefInf/Ref', 'RF18')), 'RF18 Subs'],
  [xml('RmtInf', xml('Ustrd', 'Subs') + xml('Ustrd', '2027')), 'Subs 2027'],
  [
    xml('RmtInf', xml('Ustrd', 'RF1853'.padStart(140)) + xml('Ustrd', '9007547034')),
    'RF18539007547034',
  ],
  [xml('Refs/EndToEndId', 'RF18'), 'RF18'],
  [xml('Refs/EndToEndId', 'NOTPROVIDED') + xml('AddtlTxInf', 'Giro'), 'Giro'],
])('the text of %s', async (detail, text) => {
  expect((await read(entry([detail]))).lines).toMatchObject([{ text }]);
});

test.each([
  ['swapped', 'Cdtr', 'Dbtr'],
  ['kept', 'Dbtr', 'Cdtr'],
])('a reversal names the payer, with the roles %s', async (_, payer, club) => {
  const parties =
    xml(`${payer}/Nm`, 'Ada') +
    xml(`${club}/Nm`, 'Club') +
    xml(`${club}Acct/Id/IBAN`, CLUB_ACCOUNT);
  const file = entry([xml('RltdPties', parties)], xml('RvslInd', 'true')).replace('CRDT', 'DBIT');
  expect((await read(file)).lines).toMatchObject([
    { amount: -12000, party: 'Ada', reversal: true },
  ]);
});

test('does not expand entities', async () => {
  const file = plain.replace('<Document', '<!DOCTYPE d [<!ENTITY a "long">]><Document');
  expect((await read(file.replace('Subs', '&a;'))).lines).toMatchObject([{ text: '&a;' }]);
});

test.each([
  [/^file_unreadable: .*ends in the middle/, plain.slice(0, plain.indexOf('</Stmt>'))],
  [/^line_unreadable: Line 4: .*deeper/, plain.replace('Subs', '<a>'.repeat(100))],
  [/^line_unreadable: Line 4: <Ntry> is never closed/, plain.replace('</Ntry>', '')],
  [/^line_unreadable: Line 4: "120,00"/, plain.replace('120.00', '120,00')],
  [/^line_unreadable: Line 4: .*neither a credit/, plain.replace('CRDT', '')],
  [/^line_unreadable: Line 4: "2027-02-30"/, plain.replace('03-10', '02-30')],
])('refuses with %s', async (message, file) => {
  expect(await refusalOf(file)).toMatch(message);
});
