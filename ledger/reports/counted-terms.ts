import { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';

/** `NOT_VOID` and, for staff, `visibleTerms`, as a table for statements that Prisma cannot write. */
export function countedTerms({ viewer }: Reading): Prisma.Sql {
  const visible = viewer?.chapters
    ? Prisma.sql`chapter_code = ANY(${viewer.chapters}::text[])`
    : Prisma.sql`true`;
  return Prisma.sql`(SELECT * FROM term WHERE cancellation IS DISTINCT FROM 'void' AND ${visible})`;
}

/** For a statement over every term, which PostgreSQL's usual 4 MB would have it sort on disk. */
export async function queryAll<Row>({ db }: Reading, statement: Prisma.Sql): Promise<Row[]> {
  const [, rows] = await db.$transaction(
    [db.$executeRaw`SET LOCAL work_mem = '64MB'`, db.$queryRaw<Row[]>(statement)],
    { timeout: 600_000 },
  );
  return rows;
}
