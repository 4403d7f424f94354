// Rows that give their member a term of their own. A dry run does all but save them.
import type { RowReader } from '../../domain/files/row-reader.js';
import { LIMITS } from '../../domain/files/table.js';
import { refusedRow, type RowResult } from '../../domain/files/tally.js';
import { refuseRow } from '../../domain/files/names.js';
import { Refusal } from '../../domain/refusal.js';
import type { Change } from '../records/ledger.js';
import { applyRows, finishRows, type Accepted } from './apply-rows.js';
import type { Match } from './apply-details.js';
import type { BatchRow } from './next-rows.js';
import { MemberBatch } from './member-batch.js';
import { sampleOf } from './sample-row.js';
import { saveBatch } from './save-batch.js';
import type { Job } from './stored-import.js';

export interface RunningImport {
  job: Job;
  reader: RowReader;
}

const CROWDED = `More than ${LIMITS.rowsOfOneMember} rows are about this member, which is the limit. If they are different people, give each their own email or none.`;

export async function importHolders(
  change: Change,
  running: RunningImport,
  rows: BatchRow[],
): Promise<RowResult[]> {
  const { batch, results } = await batchOfHolders(change, running, rows);
  const { id, options } = running.job;
  if (!options.dryRun) await saveBatch(change, id, batch);
  else if (batch.addedContacts.length > 0) {
    // So that a brother's row in a later batch does not count the same parent again.
    await change.db.$executeRaw`
      UPDATE import_row SET ref = 'contact ' || added.key
      FROM jsonb_to_recordset(${JSON.stringify(batch.addedContacts)}::jsonb) AS added(line int, key text)
      WHERE import_id = ${id}::uuid AND import_row.line = added.line AND ref IS NULL`;
  }
  return results;
}

/** The rows' members as they stand with the rows applied. */
export async function batchOfHolders(
  change: Change,
  { job, reader }: RunningImport,
  rows: BatchRow[],
): Promise<{ batch: MemberBatch; results: RowResult[] }> {
  const results: RowResult[] = [];
  const people = new Map<string, Accepted[]>();
  for (const { line, cells, person: key, crowded, repeated } of rows) {
    const result: RowResult = { line, outcome: 'skipped', effects: [], notes: [] };
    results.push(result);
    refusing([result], () => {
      const entry = reader.read({ line, cells });
      const { person, claims } = entry;
      result.notes = entry.notes;
      if (!person || !key) return;
      if (crowded) throw refuseRow(CROWDED);
      const termIds = claims.flatMap(({ term }) => term.id || []);
      const accepted = { key, person, termIds, claims, repeated, standsFor: [], result };
      result.sample = () => sampleOf(batch, accepted, change.now);
      const earlier = people.get(key);
      if (earlier) earlier.push(accepted);
      else people.set(key, [accepted]);
    });
  }

  const batch = await MemberBatch.load(change, [...people.values()].flat(), job);
  const matches: Match[] = [];
  const refs = new Map(rows.map(({ line, ref }) => [line, ref]));
  for (const theirs of people.values()) {
    refusing(
      theirs.map(({ result }) => result),
      () => {
        matches.push(...applyRows(batch, theirs));
        // Mended rows come back without their parent's row, and still name it by its id.
        for (const { claims, termIds, result } of theirs) {
          const ref = refs.get(result.line);
          const found = batch.byLine.get(result.line);
          if (
            ref &&
            found &&
            termIds.length === 0 &&
            claims.some(({ plan }) => plan.seats.length > 0)
          )
            batch.isNewFact(refKey(job, ref), found, 'is a parent');
        }
      },
    );
  }
  finishRows(batch, matches);
  return { batch, results };
}

export function refKey({ survey }: Job, ref: string): string {
  return `${survey.layout} id ${ref}`;
}

function refusing(results: RowResult[], work: () => unknown): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    for (const result of results)
      Object.assign(result, refusedRow(result.line, error.message), { sample: undefined });
  }
}
