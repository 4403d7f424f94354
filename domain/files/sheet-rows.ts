// What the rows of a workbook have besides their cells: merges, and a look that may mean something.
import { headerScore, valuesOf, type Columns } from './columns.js';
import type { Mapping } from './options.js';
import type { RowLook, TableRow } from './table.js';

/** A header of two rows, such as "Name" over "First" and "Last", becomes its lower row. */
export function withOneHeader(top: TableRow[], mapping?: Mapping): TableRow[] {
  const at = top.findIndex(({ merged }, below) => {
    const above = merged ? headerScore(top[below - 1]?.cells ?? [], mapping) : 0;
    return above > 0 && headerScore(merged ?? [], mapping) >= above;
  });
  const row = top[at];
  return row?.merged ? top.toSpliced(at - 1, 2, { line: row.line, cells: row.merged }) : top;
}

/** A family shares merged cells. A row with no name of its own only continues the one above. */
export function cellsOf({ cells, merged }: TableRow, columns?: Columns): string[] {
  if (!merged || !columns) return cells;
  const { name, firstName, lastName } = valuesOf(cells, columns);
  return (name ?? firstName ?? lastName) ? merged : cells;
}

const WARNINGS: Record<RowLook, (line: number) => string> = {
  hidden: (line) => `Hidden rows are read like any other; the first is line ${line}.`,
  struck: (line) => `Struck-out text is read like any other; the first is on line ${line}.`,
  commented: (line) => `Comments on cells are not read; the first is on line ${line}.`,
};

/** From the first line that has each look. */
export function warningsOf(firstLines: Map<RowLook, number>): string[] {
  return [...firstLines].map(([look, line]) => WARNINGS[look](line));
}
