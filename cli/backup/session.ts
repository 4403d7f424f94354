import pg from 'pg';
import { SetupError } from '../process/setup-error.js';

/** A connection of its own, on which every server writes and reads a value as the same text. */
export async function withSession<T>(
  url: string,
  work: (session: pg.Client) => Promise<T>,
): Promise<T> {
  const session = new pg.Client({ connectionString: url, connectionTimeoutMillis: 20_000 });
  // A lost connection also fails the query in flight, which is where it is reported.
  session.on('error', () => undefined);
  await session.connect().catch((error: NodeJS.ErrnoException) => {
    throw new SetupError(`The database does not answer: ${error.message || error.code}.`);
  });
  try {
    await session.query(`SET DateStyle = ISO; SET IntervalStyle = postgres;
      SET extra_float_digits = 3; SET statement_timeout = 0`);
    return await work(session);
  } finally {
    await session.end();
  }
}

/** Each table's name, with that of its row type. Both are quoted for SQL. */
export async function tablesOf(session: pg.Client): Promise<Map<string, string>> {
  const { rows } = await session.query<{ name: string; type: string }>(
    `SELECT quote_ident(relname) AS name, reltype::regtype::text AS type FROM pg_class
     WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace ORDER BY relname`,
  );
  return new Map(rows.map(({ name, type }) => [name, type]));
}

export async function valuesOf(session: pg.Client, sql: string): Promise<string[]> {
  const { rows } = await session.query<[string]>({ text: sql, rowMode: 'array' });
  return rows.map(([value]) => value);
}
