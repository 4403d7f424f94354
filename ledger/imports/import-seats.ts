// Rows that name a parent become seats, once every holder has a term.
import { NO_SEATS, termToSitOn } from '../../domain/files/seat-row.js';
import { LIMITS, type TableRow } from '../../domain/files/table.js';
import { outcomeOf, refusedRow, type RowResult } from '../../domain/files/tally.js';
import { Refusal } from '../../domain/refusal.js';
import type { Change } from '../records/ledger.js';
import { applyRows, finishRows, type Accepted } from './apply-rows.js';
import { findParent, type Parent } from './find-parent.js';
import { importHolders, type RunningImport } from './import-holders.js';
import type { BatchRow } from './next-rows.js';
import { MemberBatch } from './member-batch.js';
import { sampleOf } from './sample-row.js';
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
  running: RunningImport,
  row: BatchRow,
  parentNamed: (name: string) => Promise<Parent>,
): Promise<RowResult> {
  const { job, reader } = running;
  const { line, person: key, repeated } = row;
  const { dryRun } = job.options;
  const result: RowResult = { line, outcome: 'unchanged', effects: [], notes: [] };
  const seat = reader.readSeat(row, result.notes);
  if (!seat || !key) return { line, outcome: 'skipped', effects: [], notes: ['not-a-row'] };
  let parent: Parent;
  let term: Parent['terms'][number] | null;
  try {
    parent = await parentNamed(row.parent ?? '');
    term = termToSitOn(seat, parent.terms, change);
  } catch (error) {
    if (!(error instanceof Refusal && error.code === NO_SEATS && seat.standsAlone)) throw error;
    const [own = result] = await importHolders(change, running, [row]);
    return own.reason ? own : { ...own, notes: [...own.notes, 'own-term'] };
  }

  if (!term) result.notes.push('seat-over');
  const accepted = {
    key,
    person: seat.person,
    termIds: [],
    claims: [],
    repeated,
    standsFor: [],
    result,
  };
  const earlier = dryRun ? await unsavedRows(change, running, row) : [];
  const batch = await MemberBatch.load(change, [...earlier.flat(), accepted], job);
  for (const rows of earlier) finishRows(batch, applyRows(batch, rows));
  const matches = applyRows(batch, [accepted]);
  finishRows(batch, matches);
  const [match] = matches;

  // A seat that was released since is not given again by the same row.
  const asked =
    match &&
    term &&
    batch.isNewFact(match.key, match.found, `seat/${row.parent}/${seat.plan}/${seat.lastDay}`);
  const isNew = earlier
    .flat()
    .every((other) => batch.byLine.get(other.result.line) !== match?.found);
  const sitting =
    asked && term ? { job, row, seat, parent, term, memberId: match.found.member.id, isNew } : null;
  const kind = sitting && (await chooseKind(change, sitting));
  if (!dryRun) await saveBatch(change, job.id, batch);
  if (sitting && kind) {
    await (dryRun
      ? mark(change, job, row, { ref: placeOf(sitting, kind) })
      : sit(change, sitting, kind));
    result.effects.push('seats');
  }
  const sample = { ...sampleOf(batch, accepted, change.now), seatOf: term && parent.label };
  return { ...result, outcome: outcomeOf(result.effects), sample: () => sample };
}

/** The rows that a real import would have saved by now about the row's household, a key at a time. */
async function unsavedRows(
  { db }: Change,
  { job, reader }: RunningImport,
  { person, parent, line }: BatchRow,
): Promise<Accepted[][]> {
  const rows = await db.$queryRaw<(TableRow & { person: string })[]>`
    SELECT line, cells, person FROM import_row
    WHERE person IN (${person}, ${parent}) AND import_id = ${job.id}::uuid AND reason IS NULL
      AND (parent IS NULL OR line < ${line})
    ORDER BY parent IS NOT NULL, line LIMIT ${LIMITS.rowsOfOneMember}`;
  const accepted = rows.flatMap((row): Accepted[] => {
    const found = reader.readPerson(row);
    const result: RowResult = { line: row.line, outcome: 'skipped', effects: [], notes: [] };
    return found
      ? [{ key: row.person, person: found, termIds: [], claims: [], standsFor: [], result }]
      : [];
  });
  return [...new Set([parent, person])].map((key) => accepted.filter((row) => row.key === key));
}

async function mark(
  { db }: Change,
  job: Job,
  { line }: BatchRow,
  data: { ref?: string; reason?: string },
): Promise<void> {
  await db.importRow.updateMany({ where: { importId: job.id, line }, data });
}
