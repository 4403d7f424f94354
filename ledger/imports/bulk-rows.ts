// Many rows in one statement. They travel as one JSON value, which costs a fraction of `createMany`.
import { Prisma } from '../../prisma/database.js';
import type { Change } from '../records/ledger.js';

type Table = 'member' | 'membership' | 'term' | 'audit_entry' | 'stripe_customer' | 'import_memory';

/** Every row has the keys of the first, which are the names of the model's fields. */
export async function insertRows(
  { db }: Change,
  table: Table,
  rows: object[],
  onConflict = Prisma.empty,
): Promise<void> {
  if (rows.length === 0) return;
  const { columns, given } = recordsOf(table, rows);
  await db.$executeRaw`
    INSERT INTO ${Prisma.raw(table)} (${columns}) SELECT ${columns} FROM ${given} ${onConflict}`;
}

export async function updateRows(
  { db }: Change,
  table: Table,
  rows: { id: string }[],
): Promise<void> {
  if (rows.length === 0) return;
  const { columns, given } = recordsOf(table, rows);
  await db.$executeRaw`
    UPDATE ${Prisma.raw(table)} stored SET (${columns}) = (SELECT ${columns} FROM (SELECT given.*) latest)
    FROM ${given} given
    WHERE stored.id = given.id AND stored.id = ANY(${rows.map(({ id }) => id)}::uuid[])`;
}

function recordsOf(table: Table, rows: object[]): { columns: Prisma.Sql; given: Prisma.Sql } {
  const fields = Object.keys(rows[0] ?? {});
  const names = fields.map((field) =>
    field.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`),
  );
  const records = (rows as Record<string, unknown>[]).map((row) => {
    const record: Record<string, unknown> = {};
    fields.forEach((field, at) => (record[names[at] ?? field] = row[field] ?? undefined));
    return record;
  });
  return {
    columns: Prisma.raw(names.map((name) => `"${name}"`).join(', ')),
    given: Prisma.sql`jsonb_populate_recordset(NULL::${Prisma.raw(table)}, ${JSON.stringify(records)}::jsonb)`,
  };
}
