import type { Prisma } from '../../prisma/database.js';
import { lockName, type Change, type Reading } from '../records/ledger.js';
import { releaseOutboxRows } from './import-outbox.js';
import { findImport, RECEIVING } from './stored-import.js';

const DAY_MS = 86_400_000;
const DAYS_KEPT = 30;

/** Stops an import if it runs, and deletes its report and rows. What it has imported stays. */
export async function discardImport(change: Change, id: string): Promise<void> {
  await lockName(change, 'imports');
  await findImport(change, id);
  await releaseOutboxRows(change, id);
  await deleteImports(change, { id });
}

/** Also those whose upload a crash cut short. */
export async function deleteOldImports(reading: Reading): Promise<void> {
  const daysAgo = (days: number): Date => new Date(reading.now.getTime() - days * DAY_MS);
  await deleteImports(reading, {
    OR: [
      { finishedAt: { lt: daysAgo(DAYS_KEPT) } },
      { state: RECEIVING, createdAt: { lt: daysAgo(1) } },
    ],
  });
}

export async function deleteImports(
  { db }: Reading,
  where: Prisma.ImportWhereInput,
): Promise<void> {
  for (const { id } of await db.import.findMany({ where, select: { id: true } })) {
    await db.importRow.deleteMany({ where: { importId: id } });
    await db.importOutboxRow.deleteMany({ where: { importId: id } });
    await db.import.deleteMany({ where: { id } });
  }
}
