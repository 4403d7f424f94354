/** Every row, as SQL that loads into the tables that the release's migrations make. */
export async function dump(pool): Promise<string> {
  const rowsOf = async (sql: string) => (await pool.query(sql)).rows;
  const tables = await rowsOf(`
    SELECT table_name AS name, array_agg(quote_ident(column_name) ORDER BY ordinal_position) AS columns
    FROM information_schema.columns WHERE table_schema = 'public' GROUP BY 1 ORDER BY 1`);
  // Rows come in any order, and must not set off the triggers again.
  const lines = ['BEGIN;', 'SET LOCAL session_replication_role = replica;', PRISMAS_TABLE];
  const empty = [];
  for (const { name, columns } of tables) {
    const literals = columns.map((column) => `quote_nullable(${column}::text)`).join();
    const rows = await rowsOf(
      `SELECT concat_ws(',', ${literals}) AS row FROM "${name}" ORDER BY 1`,
    );
    if (rows.length === 0) empty.push(name);
    lines.push(
      `DELETE FROM "${name}";`,
      `INSERT INTO "${name}" (${columns.join()}) VALUES`,
      `${rows.map(({ row }) => `(${row})`).join(',\n')};`,
    );
  }
  if (empty.length > 0) throw new Error(`No story leaves a row in: ${empty.join(', ')}.`);
  const sequences = await rowsOf(`
    SELECT format('SELECT setval(%L, %s);', quote_ident(sequencename), last_value) AS line
    FROM pg_sequences WHERE last_value IS NOT NULL ORDER BY 1`);
  return [...lines, ...sequences.map(({ line }) => line), 'COMMIT;', ''].join('\n');
}

// Prisma makes this itself, so no migration does.
const PRISMAS_TABLE = `CREATE TABLE _prisma_migrations (
  id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
  migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0);`;
