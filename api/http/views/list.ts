import { z } from 'zod';
import type { Listing } from '../../../ledger/records/lists.js';

export const instantView = z.iso.datetime();
export const dayView = z.iso.date();

export function listSchema<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ data: z.ZodArray<Item>; nextCursor: z.ZodNullable<z.ZodString> }> {
  return z.object({ data: z.array(item), nextCursor: z.string().nullable() });
}

export function listView<Row, View>(
  { data, nextCursor }: Listing<Row>,
  view: (row: Row) => View,
): Listing<View> {
  return { data: data.map((row) => view(row)), nextCursor };
}

export function iso(instant: Date | null): string | null {
  return instant?.toISOString() ?? null;
}
