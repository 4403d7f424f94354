// One step of an import. Its rows and the new place in the file commit together, so a step that
// is repeated, or run from two processes, simply takes the next rows.
import { RowReader } from '../../domain/files/row-reader.js';
import { countRow, type RowResult } from '../../domain/files/tally.js';
import { audit } from '../records/audit.js';
import { asJson, lockName, type Change, type Ledger } from '../records/ledger.js';
import { importHolders } from './import-holders.js';
import { releaseOutboxRows } from './import-outbox.js';
import { importSeats } from './import-seats.js';
import { nextRows, nextSeatRows } from './next-rows.js';
import { toImport, type Job, type StoredImport } from './stored-import.js';

/** Counts alone, since this goes into a workflow's history. */
export interface ImportProgress {
  finished: boolean;
  rowsDone: number;
  rows: number;
}

export async function importBatch(ledger: Ledger, id: string): Promise<ImportProgress> {
  return ledger.write('import', async (change) => {
    const job = await takeImport(change, id);
    if (!job?.survey || job.state !== 'running') return progressOf(job);
    return progressOf(
      await advance({ ...change, actor: job.actor }, { ...job, survey: job.survey }),
    );
  });
}

export async function failImport(change: Change, id: string, why: string): Promise<ImportProgress> {
  const job = await takeImport(change, id);
  if (job?.state !== 'running') return progressOf(job);
  await releaseOutboxRows(change, id);
  const data = { state: 'failed', errorCode: 'import_broke', error: why, finishedAt: change.now };
  return progressOf(toImport(await change.db.import.update({ where: { id }, data })));
}

/** All imports take turns, which also bounds the locks that they hold between them. */
async function takeImport(change: Change, id: string): Promise<StoredImport | null> {
  await lockName(change, 'imports');
  const row = await change.db.import.findUnique({ where: { id } });
  return row && toImport(row);
}

async function advance(change: Change, job: Job): Promise<StoredImport> {
  const { db, config, now } = change;
  const holders = job.phase === 'terms';
  const { rows, cursor } = await (holders ? nextRows : nextSeatRows)(change, job);
  if (cursor === null && holders) return advance(change, { ...job, phase: 'seats', cursor: 0 });
  if (cursor === null) return finish(change, job);
  const reader = new RowReader(job.survey, job.options, config, now);
  const results = await (holders ? importHolders : importSeats)(change, { job, reader }, rows);
  await record(change, job, results);
  const data = { phase: job.phase, cursor, tally: asJson(job.tally) };
  return toImport(await db.import.update({ where: { id: job.id }, data }));
}

async function record({ db }: Change, job: Job, results: RowResult[]): Promise<void> {
  const marks = results
    .toSorted((a, b) => a.line - b.line)
    .flatMap((result) => {
      const { line, reason, outcome } = result;
      const sample = countRow(job.tally, result);
      return reason || sample ? { line, reason, sample: sample && { outcome, ...sample } } : [];
    });
  if (marks.length === 0) return;
  await db.$executeRaw`
    UPDATE import_row SET reason = mark.reason, sample = mark.sample
    FROM jsonb_to_recordset(${JSON.stringify(marks)}::jsonb) AS mark(line int, reason text, sample jsonb)
    WHERE import_id = ${job.id}::uuid AND import_row.line = mark.line
      AND import_row.line = ANY(${marks.map(({ line }) => line)}::int[])`;
}

async function finish(change: Change, job: Job): Promise<StoredImport> {
  const { db, now } = change;
  const { id, options, tally } = job;
  if (!options.dryRun) {
    await releaseOutboxRows(change, id);
    await db.$executeRaw`
      DELETE FROM import_row WHERE import_id = ${id}::uuid AND reason IS NULL AND sample IS NULL`;
    const counts = Object.entries(tally.effects).filter(([, to]) => to > 0);
    if (counts.length > 0) {
      const changes = Object.fromEntries(counts.map(([name, to]) => [name, { from: null, to }]));
      await audit(change, { action: 'import.finished', reason: `Import ${id}`, changes });
    }
  }
  const data = { state: 'done', finishedAt: now };
  return toImport(await db.import.update({ where: { id }, data }));
}

/** An import that has been discarded has nothing left to do. */
export function progressOf(job: StoredImport | null): ImportProgress {
  const outcomes = Object.values(job?.tally.outcomes ?? {});
  return {
    finished: job?.state !== 'running',
    rowsDone: outcomes.reduce((sum, rows) => sum + rows, 0),
    rows: job?.rows ?? 0,
  };
}
