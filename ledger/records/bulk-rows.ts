// Many rows in one statement. They travel as one JSON value, which costs a fraction of `createMany`.
import { Prisma } from '../../prisma/database.js';
import type { Change } from './ledger.js';

type Table =
  | 'member'
  | 'membership'
  | 'term'
  | 'message'
  | 'audit_entry'
  | 'stripe_customer'
  | 'import_memory';

/** Every row has the keys of the first, which name the columns. Gives what `tail` returns. */
export async function insertRows<Returned>(
  { db }: Change,
  table: Table,
  rows: object[],
  tail = Prisma.empty,
): Promise<Returned[]> {
  if (rows.length === 0) return [];
  const { columns, given } = recordsOf(table, rows);
  return db.$queryRaw`
    INSERT INTO ${Prisma.raw(table)} (${columns}) SELECT ${columns} FROM ${given} ${tail}`;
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
    fields.forEach((field, at) => (record[names[at] ?? field] = valueOf(row[field])));
    return record;
  });
  return {
    columns: Prisma.raw(names.map((name) => `"${name}"`).join(', ')),
    given: Prisma.sql`jsonb_populate_recordset(NULL::${Prisma.raw(table)}, ${JSON.stringify(records)}::jsonb)`,
  };
}

// PostgreSQL takes a year of five digits, but not the sign that ISO gives it.
function valueOf(value: unknown): unknown {
  return value instanceof Date ? value.toISOString().replace(/^\+0/, '') : (value ?? undefined);
}
