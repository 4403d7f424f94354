// Rows that name a parent become seats, once every holder has a term.
import { termToSitOn } from '../../domain/files/seat-row.js';
import { outcomeOf, refusedRow, type RowResult } from '../../domain/files/tally.js';
import { Refusal } from '../../domain/refusal.js';
import type { Change } from '../records/ledger.js';
import { applyRows } from './apply-rows.js';
import { findParent, type Parent } from './find-parent.js';
import type { RunningImport } from './import-holders.js';
import type { BatchRow } from './next-rows.js';
import { MemberBatch } from './member-batch.js';
import { saveBatch } from './save-batch.js';
import type { Job } from './stored-import.js';
import { chooseKind, placeOf, sit } from './take-seat.js';

export async function importSeats(
  change: Change,
  running: RunningImport,
  rows: BatchRow[],
): Promise<RowResult[]> {
  const parents = new Map<string, Parent>();
  const parentNamed = async (name: string): Promise<Parent> => {
    const parent = parents.get(name) ?? (await findParent(change, running, name));
    parents.set(name, parent);
    return parent;
  };
  const results: RowResult[] = [];
  for (const row of rows) {
    await change.db.$executeRaw`SAVEPOINT seat_row`;
    try {
      results.push(await importSeat(change, running, row, parentNamed));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      await change.db.$executeRaw`ROLLBACK TO SAVEPOINT seat_row`;
      results.push(refusedRow(row.line, error.message));
      // Later rows of this batch ask which of the earlier ones stand.
      await mark(change, running.job, row, { reason: error.message });
    }
  }
  return results;
}

async function importSeat(
  change: Change,
  { job, reader }: RunningImport,
  row: BatchRow,
  parentNamed: (name: string) => Promise<Parent>,
): Promise<RowResult> {
  const { line, person: key } = row;
  const { dryRun } = job.options;
  const seat = reader.readSeat(row.cells);
  if (!seat || !key) return { line, outcome: 'skipped', effects: [], notes: ['not-a-row'] };
  const { person } = seat;
  const parent = await parentNamed(row.parent ?? '');
  const term = termToSitOn(seat, parent.terms, change);

  const result: RowResult = { line, outcome: 'unchanged', effects: [], notes: [] };
  if (!person.email && !person.id) result.notes.push('no-email');
  if (!term) result.notes.push('seat-over');
  const accepted = { key, person, termIds: [], claims: [], result };
  const batch = await MemberBatch.load(change, [accepted], { lock: !dryRun });
  const found = applyRows(batch, [accepted]);
  if (dryRun && (await isInEarlierRow(change, job, row))) result.effects = [];

  // A seat that was released since is not given again by the same row.
  const asked =
    term && batch.isNewFact(key, found, `seat/${row.parent}/${seat.plan}/${seat.lastDay}`);
  const sitting = asked ? { job, row, seat, parent, term, memberId: found.member.id } : null;
  const kind = sitting && (await chooseKind(change, sitting));
  if (!dryRun) await saveBatch(change, job.id, batch);
  if (sitting && kind) {
    await (dryRun
      ? mark(change, job, row, { ref: placeOf(sitting, kind) })
      : sit(change, sitting, kind));
    result.effects.push('seats');
  }
  const sample = {
    email: person.email,
    name: person.name,
    terms: [],
    seatOf: term && parent.label,
  };
  return { ...result, outcome: outcomeOf(result.effects), sample: () => sample };
}

async function isInEarlierRow(
  { db }: Change,
  job: Job,
  { person, line }: BatchRow,
): Promise<boolean> {
  const earlier = { OR: [{ parent: null }, { line: { lt: line } }] };
  const where = { importId: job.id, person, reason: null, ...earlier };
  return (await db.importRow.count({ where })) > 0;
}

async function mark(
  { db }: Change,
  job: Job,
  { line }: BatchRow,
  data: { ref?: string; reason?: string },
): Promise<void> {
  await db.importRow.updateMany({ where: { importId: job.id, line }, data });
}
