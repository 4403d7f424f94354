import { BYTE_ORDER_MARK, csvLines } from '../../domain/files/cells.js';

interface Window {
  where: { number: { gt: number } };
  orderBy: { number: 'asc' };
  take: number;
}

type ReadPage = (window: Window) => Promise<{ rows: string[][]; last?: { number: number } }>;

/** A CSV file in pieces. It pages by key, so a slow reader holds no connection and no memory. */
export async function* inPages(header: string[], read: ReadPage): AsyncGenerator<string> {
  yield BYTE_ORDER_MARK + csvLines([header]);
  for (let after = 0; ;) {
    const where = { number: { gt: after } };
    const { rows, last } = await read({ where, orderBy: { number: 'asc' }, take: 500 });
    if (!last) return;
    if (rows.length > 0) yield csvLines(rows);
    after = last.number;
  }
}
