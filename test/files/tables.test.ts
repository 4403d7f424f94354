import { truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { csvLines, unguarded } from '../../domain/files/cells.js';
import { LIMITS } from '../../domain/files/table.js';
import { openTable } from '../../gateways/files/open-table.js';
import { scratchFolder } from '../embedded/scratch.js';
import { sample } from './desk.js';
import { claiming, workbook } from './workbooks.js';

let path: string;
beforeEach(() => {
  path = join(scratchFolder(), 'file');
});

async function read(content: string | Buffer, hints = {}) {
  await writeFile(path, content);
  const table = await openTable(path, hints);
  const rows = [];
  for await (const row of table.rows) rows.push(row);
  return { ...table, lines: rows.map(({ line }) => line), cells: rows.map(({ cells }) => cells) };
}

const refusal = (content, hints?) =>
  read(content, hints).then(
    () => 'read',
    ({ code, message }) => `${code}: ${message}`,
  );

test('any cells survive every separator, line ending and Unicode encoding', async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'aé李😀,;"\n\t ') }).map((text) => `x${text}x`);
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(cell, cell), { maxLength: 6 }),
      fc.constantFrom(',', ';', '\t'),
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.constantFrom('utf8', 'utf16le', 'utf16be'),
      fc.boolean(),
      async (rows, delimiter, ending, encoding, addBOM) => {
        const all = [['Email', 'Name'], ...rows];
        const text = stringify(all, { delimiter, record_delimiter: ending, quoted_match: /\n/ });
        expect((await read(iconv.encode(text, encoding, { addBOM }))).cells).toEqual(all);
      },
    ),
    { seed: 7, numRuns: 120 },
  );
});

test('what an export writes is never a formula, and reads back the same', async () => {
  const cell = fc.string({ unit: fc.constantFrom(...`=+-@'a",;`), minLength: 1 });
  await fc.assert(
    fc.asyncProperty(fc.tuple(cell, cell), async (row) => {
      const [, written] = (await read(csvLines([['Email', 'Name'], row]))).cells;
      expect(written.filter((text) => /^[=+\-@]/.test(text))).toEqual([]);
      expect(written.map(unguarded)).toEqual(row);
    }),
    { seed: 7, numRuns: 100 },
  );
});

test.each([
  ['windows-1252', ['Zoë Müller', 'Søren O’Brien', 'François Núñez']],
  ['windows-1250', ['Łukasz Wałęsa', 'Jiří Dvořák']],
  ['windows-1251', ['Иван Петров', 'Мария Смирнова']],
  ['windows-1253', ['Γιώργος Παπαδόπουλος', 'Μαρία Οικονόμου']],
  ['windows-1254', ['Ayşe Yılmaz', 'Çağrı Öztürk']],
  ['macintosh', ['Zoë Müller', 'René Núñez']],
  ['windows-1251', ['Нома Резива']],
  ['windows-1255', ['דוד כהן', 'שרה לוי']],
  ['gbk', ['王小明', '张伟']],
  ['cp949', ['김민준', '이서연']],
  ['Shift_JIS', ['山田 太郎', '佐藤 さくら', '鈴木 一郎']],
])('names in %s are read, and the choice is reported', async (encoding, names) => {
  const rows = [['Email', 'Name'], ...names.map((name) => ['a@example.org', name])];
  const { cells, caveat } = await read(iconv.encode(stringify(rows), encoding));
  expect(cells).toEqual(rows);
  expect(caveat).toContain(`read as ${encoding}. Check the spelling of line 2`);
});

test('an accent on the last line decides the encoding, and a choice overrules it', async () => {
  const file = iconv.encode(
    `Email,Name\n${'a@example.org,A\n'.repeat(9000)}b@example.org,Hélène`,
    'cp1252',
  );
  expect((await read(file)).cells.at(-1)[1]).toBe('Hélène');
  expect((await read(file, { encoding: 'windows-1250' })).cells.at(-1)[1]).toBe('Hélčne');
});

test('lines are counted as an editor shows them', async () => {
  const { lines, cells } = await read('Email,Notes\r\n\r\na,"one\r\ntwo"\r\n,\r\nb, "x, y" \r\n');
  expect(lines).toEqual([1, 3, 6]);
  expect(cells.at(-1)).toEqual(['b', 'x, y']);
});

test('a workbook gives shared, rich and inline text, formula results and both kinds of date', async () => {
  const file = (settings: string) =>
    workbook(
      `<x:row r="2"><x:c r="A2" t="s"><x:v>0</x:v></x:c><x:c r="B2" s="1"/>
       <x:c r="C2" t="inlineStr"><x:is><x:t>A &amp; B_x000A_C</x:t></x:is></x:c>
       <x:c t="str"><x:f>A2</x:f><x:v>sum</x:v></x:c><x:c s="1"><x:v>46752</x:v></x:c><x:c s="2"><x:v>46752</x:v></x:c></x:row>`,
      {
        texts: '<si><r><t>Em</t></r><r><t>ail</t></r><rPh><t>guide</t></rPh></si>',
        styles: `<numFmts><numFmt numFmtId="164" formatCode="dd\\.mm\\.yy"/><numFmt numFmtId="165" formatCode="0 &quot;days&quot;"/></numFmts>
                 <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>`,
        settings,
      },
    );
  expect(await read(file(''))).toMatchObject({
    lines: [2],
    cells: [['Email', '', 'A & B\nC', 'sum', '2027-12-31', '46752']],
  });
  expect((await read(file('<workbookPr date1904="1"/>'))).cells[0][4]).toBe('2032-01-01');
});

test.each([
  ['00000', '1067', '01067'],
  ['0#&quot; &quot;##&quot; &quot;##&quot; &quot;##&quot; &quot;##', '612345678', '06 12 34 56 78'],
  ['\\+00\\ 0', '447', '+44 7'],
  ['\\(000\\)\\ 000\\-0000', '2125550100', '2125550100'],
  ['00000', '0', '0'],
  ['#,##0', '1042', '1042'],
  ['General', '30.100000000000001', '30.1'],
  ['hh:mm', '0.75', '18:00'],
])('a workbook gives a number in the format %s, %s, as %s', async (code, value, text) => {
  const styles = `<numFmts><numFmt numFmtId="164" formatCode="${code}"/></numFmts><cellXfs><xf numFmtId="164"/></cellXfs>`;
  const { cells } = await read(workbook(`<row><c><v>${value}</v></c></row>`, { styles }));
  expect(cells).toEqual([[text]]);
});

test('a file that cannot be read is refused with the cause', async () => {
  const mixed = Buffer.concat([Buffer.from('Name\nZoë\n'), Buffer.from('René', 'latin1')]);
  expect(await refusal('')).toMatch(/is empty/);
  expect(await refusal('Email,Name\na,b\nc,"d\ne,f\n')).toMatch(/Line 3 opens a quote/);
  expect(await refusal(mixed)).toMatch(/is UTF-8, but line 3 is not/);
  expect(await refusal(Buffer.from('d0cf11e0a1b11ae1', 'hex'))).toMatch(/old \.xls/);
  expect(await refusal(Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'))).toMatch(/not text/);
  expect(await refusal(sample('club.xlsx').subarray(0, 2000))).toMatch(/damaged/);
  expect(await refusal(sample('club.xlsx'), { sheet: 'Old' })).toMatch(/has "Read me", "Members"/);
  expect(await refusal('Email', { encoding: 'klingon' })).toMatch(/encoding: must be/);
});

test('each limit refuses what is past it', async () => {
  const sheet = 'xl/worksheets/sheet1.xml';
  const small = workbook('<row><c><v>1</v></c></row>'.repeat(100));
  expect(await refusal('\n'.repeat(LIMITS.lines + 1))).toMatch(/^too_many_rows.*2,000,000 lines/);
  expect(await refusal(workbook(`<row r="${LIMITS.lines + 1}"/>`))).toMatch(/^too_many_rows/);
  expect(await refusal(`Email${','.repeat(LIMITS.columns)}\n`)).toMatch(/^too_many_columns/);
  expect(await refusal(`Email\n${'x'.repeat(LIMITS.rowBytes + 10)}\n`)).toMatch(
    /Line 2 has more than 131,072/,
  );
  expect(await refusal(claiming(small, sheet, LIMITS.unpackedBytes))).toMatch(
    /unpacks to more than 1,024 MB/,
  );
  expect(await refusal(claiming(small, sheet, 50))).toMatch(/damaged/);
  await truncate(path, LIMITS.fileBytes + 1);
  await expect(openTable(path)).rejects.toMatchObject({ code: 'file_too_large' });
});
