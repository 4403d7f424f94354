import { z } from 'zod';
import type { Page } from '../../ledger/paging.js';

export const instantView = z.iso.datetime();
export const dayView = z.iso.date();

export function pageSchema<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ data: z.ZodArray<Item>; nextCursor: z.ZodNullable<z.ZodString> }> {
  return z.object({ data: z.array(item), nextCursor: z.string().nullable() });
}

export function pageView<Row, View>(
  { data, nextCursor }: Page<Row>,
  view: (row: Row) => View,
): Page<View> {
  return { data: data.map((row) => view(row)), nextCursor };
}

export function iso(instant: Date | null): string | null {
  return instant?.toISOString() ?? null;
}
