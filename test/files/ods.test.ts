import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import fc from 'fast-check';
import { openTable } from '../../gateways/files/open-table.js';
import { scratchFolder } from '../embedded/scratch.js';
import { ods, odsRow } from './workbooks.js';

const HEADER = odsRow('Email', 'Name');
const repeated = (times: number, text = '') =>
  `<table:table-cell table:number-columns-repeated="${times}"><text:p>${text}</text:p></table:table-cell>`;
const rowsOf = (times: number, cell: string) =>
  `<table:table-row table:number-rows-repeated="${times}">${cell}</table:table-row>`;

let path: string;
beforeEach(() => {
  path = join(scratchFolder(), 'file');
});

async function read(content: Buffer, hints = {}) {
  await writeFile(path, content);
  const rows = [];
  for await (const row of (await openTable(path, hints)).rows) rows.push(row);
  return rows;
}

test('cells give their values: days, months, numbers and lines, but no comments', async () => {
  const styles = `<number:date-style style:name="N1"><number:month/><number:year/></number:date-style>
    <style:style style:name="month" style:data-style-name="N1"/>`;
  const row = odsRow(
    '<table:table-cell office:date-value="2027-12-01T00:00:00"><text:p>01/12/27</text:p></table:table-cell>',
    '<table:table-cell table:style-name="month" office:date-value="2027-12-01"/>',
    '<table:table-cell office:value="1042"><text:p>1,042</text:p></table:table-cell>',
    '<table:covered-table-cell/>',
    '<table:table-cell><office:annotation><text:p>Ask</text:p></office:annotation><text:p>A<text:s text:c="2"/><text:span>&amp;</text:span></text:p><text:p>B</text:p></table:table-cell>',
    repeated(16_000),
  );
  const file = ods(
    { List: HEADER + rowsOf(2, repeated(9)) + row + rowsOf(3_000_000, repeated(9)) },
    styles,
  );
  expect((await read(file)).slice(1)).toEqual([
    { line: 4, cells: ['2027-12-01', '2027-12', '1042', '', 'A  &\nB'], looks: ['commented'] },
  ]);
});

test('any runs of cells and rows read as if they were written out', async () => {
  const run = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom('', 'a', 'é李'));
  const row = fc.tuple(fc.integer({ min: 1, max: 3 }), fc.array(run, { maxLength: 5 }));
  await fc.assert(
    fc.asyncProperty(fc.array(row, { maxLength: 6 }), async (rows) => {
      const xml = rows.map(([times, runs]) =>
        rowsOf(times, runs.map((each) => repeated(...each)).join('')),
      );
      const written = rows
        .flatMap(([times, runs]) =>
          Array(times).fill(runs.flatMap(([count, text]) => Array(count).fill(text))),
        )
        .map((cells, at) => ({
          line: at + 2,
          cells: cells.slice(0, cells.findLastIndex(Boolean) + 1),
        }))
        .filter(({ cells }) => cells.length > 0);
      expect((await read(ods({ List: HEADER + xml.join('') }))).slice(1)).toEqual(written);
    }),
    { seed: 7, numRuns: 80 },
  );
});

test('of several likely sheets one must be named, but not of hidden or empty ones', async () => {
  const list = (name: string) => HEADER + odsRow('a@example.org', name);
  const sheets = {
    Cover: odsRow('Our club'),
    Blank: HEADER,
    Left: list('Bo'),
    Current: list('Ada'),
  };
  await expect(read(ods(sheets))).rejects.toMatchObject({
    code: 'sheet_required',
    message: expect.stringContaining('"Left", "Current"'),
  });
  const hidden =
    '<style:style style:name="Left"><style:table-properties table:display="false"/></style:style>';
  expect((await read(ods(sheets, hidden)))[1].cells[1]).toBe('Ada');
  expect((await read(ods(sheets), { sheet: 'left' }))[1].cells[1]).toBe('Bo');
});

test('a sheet with unknown headers is not passed over in silence', async () => {
  const Committee = HEADER + odsRow('a@example.org', 'Ada');
  const rowers = (...cells: string[]) =>
    odsRow('Rower', 'Reach at') + cells.map((cell) => odsRow('Bo', cell)).join('');
  await expect(
    read(ods({ Rowers: rowers('b@example.org', 'c@example.org'), Committee })),
  ).rejects.toMatchObject({ sheets: ['Rowers', 'Committee'] });
  await writeFile(path, ods({ Rowers: rowers('0123', '0456'), Committee }));
  expect((await openTable(path)).caveat).toContain('Import "Rowers" with --sheet');
});

test.each([
  ['too_many_rows', rowsOf(2_000_000, repeated(1, 'x'))],
  ['too_many_columns', odsRow(repeated(1001, 'x'))],
  ['row_too_long', odsRow(repeated(900, 'x'.repeat(200)))],
  ['row_too_long', odsRow('x<text:s text:c="999999999"/>')],
  ['workbook_too_large', rowsOf(1_000_000, repeated(900, 'xx'))],
  ['file_unreadable', odsRow(`x${'<text:span>'.repeat(200)}`)],
])('a small file cannot pass a limit: %s', (code, rows) =>
  expect(read(ods({ List: HEADER + rows }))).rejects.toMatchObject({ code }),
);
