import { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';

/** `NOT_VOID` and, for staff, `visibleTerms`, as a table for statements that Prisma cannot write. */
export function countedTerms({ viewer }: Reading): Prisma.Sql {
  const visible = viewer?.chapters
    ? Prisma.sql`chapter_code = ANY(${viewer.chapters}::text[])`
    : Prisma.sql`true`;
  return Prisma.sql`(SELECT * FROM term WHERE cancellation IS DISTINCT FROM 'void' AND ${visible})`;
}
