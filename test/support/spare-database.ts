// A file's tests take turns with a database. A new one would need new connections and a new Prisma
// client, which take longer to warm up than most tests take to run.
import { connect } from '../../prisma/database.js';
import { closeLater } from './cleanup.js';
import { dropDatabase, lastingDatabaseUrl } from './database.js';
import { eventually } from './eventually.js';

const all = [];
const spare = [];

// Statements that bring every table and sequence back to how it is now.
const AS_IT_IS = `
  SELECT format('DELETE FROM %I; INSERT INTO %1$I SELECT * FROM json_populate_recordset(NULL::%1$I, %L)',
    tablename, pg_temp.rows_of(tablename)) AS statement
  FROM pg_tables WHERE schemaname = 'public' AND tablename <> '_prisma_migrations'
  UNION ALL
  SELECT format('SELECT setval(%L, %s, %L)', quote_ident(sequencename),
    coalesce(last_value, start_value), last_value IS NOT NULL)
  FROM pg_sequences WHERE schemaname = 'public'`;
const ROWS_OF = `
  CREATE FUNCTION pg_temp.rows_of(name name, OUT rows json) LANGUAGE plpgsql AS $$
  BEGIN EXECUTE format('SELECT json_agg(t) FROM %I t', name) INTO rows; END $$`;

async function open() {
  const url = await lastingDatabaseUrl();
  const database = { ...connect(url, () => {}), url };
  all.push(database);
  const [, { rows }] = await database.pool.query(`${ROWS_OF}; ${AS_IT_IS}`);
  // As a replica it checks no foreign key and runs no trigger.
  const statements = rows.map(({ statement }) => statement.replace(/; INSERT.*, NULL\)$/, ''));
  return {
    database,
    reset: `SET LOCAL session_replication_role = replica; ${statements.join(';')}`,
  };
}

/** Migrated and empty, until the test ends. */
export async function spareDatabase() {
  const taken = spare.pop() ?? (await open());
  const { pool } = taken.database;
  closeLater(async () => {
    await eventually(() => expect(pool.idleCount).toBe(pool.totalCount));
    await pool.query(taken.reset);
    spare.push(taken);
  });
  return taken.database;
}

afterAll(() => Promise.all(all.map(({ close, url }) => close().then(() => dropDatabase(url)))));
