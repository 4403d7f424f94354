// Rows that give their member a term of their own. A dry run does all but save them.
import type { Entry, RowReader } from '../../domain/files/row-reader.js';
import { LIMITS } from '../../domain/files/table.js';
import { refusedRow, type RowResult, type Sample } from '../../domain/files/tally.js';
import { refuseRow } from '../../domain/files/names.js';
import { Refusal } from '../../domain/refusal.js';
import { layOutInPlace } from '../../domain/terms/chain.js';
import { firstDayOf, lastDayOf, stateAt } from '../../domain/terms/term.js';
import type { Change } from '../ledger.js';
import { applyRows, type Accepted } from './apply-rows.js';
import type { BatchRow } from './next-rows.js';
import { Roll } from './roll.js';
import { saveRoll } from './save-roll.js';
import type { Job } from './stored-import.js';

export interface Batch {
  job: Job;
  reader: RowReader;
}

const CROWDED = `More than ${LIMITS.rowsOfOneMember} rows are about this member, which is the limit. If they are different people, give each their own email or none.`;

export async function importHolders(
  change: Change,
  batch: Batch,
  rows: BatchRow[],
): Promise<RowResult[]> {
  const { roll, results } = await rollOfHolders(change, batch, rows);
  if (!batch.job.options.dryRun) await saveRoll(change, batch.job.id, roll);
  return results;
}

/** The rows' members as they stand with the rows applied. */
export async function rollOfHolders(
  change: Change,
  { job, reader }: Batch,
  rows: BatchRow[],
): Promise<{ roll: Roll; results: RowResult[] }> {
  const results: RowResult[] = [];
  const people = new Map<string, [Accepted, ...Accepted[]]>();
  for (const { line, cells, person: key, crowded } of rows) {
    const result: RowResult = { line, outcome: 'skipped', effects: [], notes: [] };
    results.push(result);
    refusing([result], () => {
      const entry = reader.read(cells);
      const { person, claims } = entry;
      result.notes = entry.notes;
      if (!person || !key) return;
      if (crowded) throw refuseRow(CROWDED);
      result.sample = () => sampleOf(entry, change.now);
      const termIds = claims.flatMap(({ term }) => term.id || []);
      const accepted = { key, person, termIds, claims, result };
      const earlier = people.get(key);
      if (earlier) earlier.push(accepted);
      else people.set(key, [accepted]);
    });
  }

  const roll = await Roll.load(change, [...people.values()].flat(), { lock: !job.options.dryRun });
  const refs = new Map(rows.map(({ line, ref }) => [line, ref]));
  for (const theirs of people.values()) {
    refusing(
      theirs.map(({ result }) => result),
      () => {
        const card = applyRows(roll, theirs);
        // Mended rows come back without their parent's row, and still name it by its id.
        for (const { claims, termIds, result } of theirs) {
          const ref = refs.get(result.line);
          if (ref && termIds.length === 0 && claims.some(({ plan }) => plan.seats.length > 0))
            roll.isNews(refKey(job, ref), card, 'is a parent');
        }
      },
    );
  }
  return { roll, results };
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

function sampleOf({ person, claims }: Entry, now: Date): Sample {
  const terms = claims.map(({ term, plan, chapterCode }) => ({
    plan: plan.code,
    chapter: chapterCode,
    firstDay: firstDayOf(term),
    lastDay: lastDayOf(term),
    state: stateAt(layOutInPlace([term])[0] ?? term, now),
  }));
  return { email: person?.email ?? null, name: person?.name ?? null, terms, seatOf: null };
}
