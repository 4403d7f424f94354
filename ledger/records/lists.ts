import { Refusal } from '../../domain/refusal.js';

export interface ListRequest {
  limit: number;
  cursor?: string;
  order?: 'oldest' | 'newest';
}

export interface Listing<Row> {
  data: Row[];
  nextCursor: string | null;
}

export interface Window {
  /** A filter on the number that orders the rows. */
  after: { gt?: number; lt?: number };
  direction: 'asc' | 'desc';
  take: number;
}

const LARGEST_NUMBER = 2 ** 31 - 1;

/** Pages by key, so a page costs the same wherever it is and a new row shifts none. */
export function windowOf({ limit, cursor, order }: ListRequest): Window {
  if (cursor !== undefined && !(/^\d{1,10}$/.test(cursor) && Number(cursor) <= LARGEST_NUMBER)) {
    throw badCursor();
  }
  const newest = order === 'newest';
  const after = cursor === undefined ? {} : { [newest ? 'lt' : 'gt']: Number(cursor) };
  return { after, direction: newest ? 'desc' : 'asc', take: limit + 1 };
}

export function badCursor(): Refusal {
  return Refusal.malformed('invalid_request', [
    { field: 'cursor', message: 'must be the nextCursor of an earlier page' },
  ]);
}

export function listingOf<Row>(
  rows: Row[],
  { limit }: ListRequest,
  keyOf: (row: Row) => number | bigint | string,
): Listing<Row> {
  const data = rows.slice(0, limit);
  const last = data.at(-1);
  return { data, nextCursor: last && rows.length > limit ? String(keyOf(last)) : null };
}

export async function* everyRow<Row>(
  list: (page: ListRequest) => Promise<Listing<Row>>,
): AsyncGenerator<Row> {
  let cursor: string | undefined;
  do {
    const page = await list({ limit: 500, cursor });
    yield* page.data;
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
}

export async function allRows<Row>(
  list: (page: ListRequest) => Promise<Listing<Row>>,
): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const row of everyRow(list)) rows.push(row);
  return rows;
}
