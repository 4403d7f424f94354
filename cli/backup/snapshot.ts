// What pg_dump would do, which the embedded PostgreSQL comes without. The schema is not copied,
// since the migrations make it again.
import type pg from 'pg';
import { FORMAT, type Entry } from './backup-file.js';
import { sequencesOf } from './sequences.js';
import { tablesOf, valuesOf } from './session.js';

const ROWS_A_LINE = 200;

/** Every row as it was at one instant. It holds up nothing but a migration. */
export async function* snapshotOf(session: pg.Client): AsyncGenerator<Entry> {
  const tables = [...(await tablesOf(session)).keys()];
  // The lock comes before the snapshot, to which a table that was since rewritten would look empty.
  await session.query(`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
    LOCK ${tables.join(', ')} IN ACCESS SHARE MODE`);
  if ((await tablesOf(session)).size !== tables.length) throw new Error('a migration is under way');
  const migrations = await valuesOf(
    session,
    'SELECT migration_name FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1',
  );
  yield { tenureBackup: FORMAT, takenAt: new Date().toISOString(), migrations };

  for (const table of tables) {
    // PostgreSQL's own text for a row loses nothing, where JSON has one null for two.
    await session.query(`DECLARE batch CURSOR FOR SELECT ROW(t.*)::text FROM ${table} t`);
    for (;;) {
      const rows = await valuesOf(session, `FETCH ${ROWS_A_LINE} FROM batch`);
      if (rows.length === 0) break;
      yield { table, rows };
    }
    await session.query('CLOSE batch');
  }

  // Sequences stand outside snapshots. Read now, each is at or past every number in the rows.
  const sequences = await sequencesOf(session);
  await session.query('COMMIT');
  yield { sequences };
}
