// An import's outbox rows commit with their terms but wait for its last batch. That makes "nearest
// deadline first" true of the whole file, and keeps starting workflows from slowing the batches.
import type { Change, Reading } from '../records/ledger.js';
import { PRIORITY } from '../records/outbox.js';
import type { StoredTerm } from '../records/term.js';

export interface WorkflowProgress {
  total: number;
  started: number;
}

export async function enqueueLater(
  { db, now }: Change,
  importId: string,
  terms: StoredTerm[],
): Promise<void> {
  if (terms.length === 0) return;
  const rows = terms.map((term) => ({
    id: term.id,
    revision: term.revision,
    deadline: [term.startsAt, term.endsAt, term.cutoffAt].find((at) => at && at > now),
  }));
  // They wait an hour at most, so an import that is stuck strands no term.
  await db.$executeRaw`
    WITH posted AS (
      INSERT INTO outbox (topic, subject_id, signal, revision, priority, deadline, available_at)
      SELECT 'term', id, 'datesChanged', revision, ${PRIORITY.bulk},
             coalesce(deadline, '9999-01-01'), now() + interval '1 hour'
      FROM jsonb_to_recordset(${JSON.stringify(rows)}::jsonb)
        AS post(id text, revision int, deadline timestamptz)
      RETURNING id)
    INSERT INTO import_post SELECT ${importId}::uuid, id FROM posted`;
}

export async function releaseOutboxRows({ db }: Change, importId: string): Promise<void> {
  await db.$executeRaw`
    UPDATE outbox SET available_at = now()
    WHERE id = ANY(ARRAY(SELECT outbox_id FROM import_post WHERE import_id = ${importId}::uuid))
      AND attempts = 0`;
}

export async function workflowProgress(
  { db }: Reading,
  importId: string,
): Promise<WorkflowProgress> {
  const [progress] = await db.$queryRaw<WorkflowProgress[]>`
    SELECT count(*)::int AS total, (count(*) - count(outbox.id))::int AS started
    FROM import_post LEFT JOIN outbox ON outbox.id = outbox_id
    WHERE import_id = ${importId}::uuid`;
  return progress ?? { total: 0, started: 0 };
}
