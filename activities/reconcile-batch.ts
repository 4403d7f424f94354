// Holds what the ledger waits for against what Temporal runs. Repairs go through the outbox.
import type { Client } from '@temporalio/client';
import { describeRun, listRunning, terminateRun } from '../gateways/temporal/inspect.js';
import {
  findOpenWork,
  WORK_TOPICS,
  type OpenWork,
  type WorkTopic,
} from '../ledger/health/open-work.js';
import { enqueue, type OutboxRow } from '../ledger/records/outbox.js';
import { WORKFLOW_IDS } from '../ledger/records/workflow-ids.js';
import type { Dependencies } from './dependencies.js';
import { diagnose, type WorkflowFault } from './diagnose-workflow.js';

type Parts = Pick<Dependencies, 'ledger' | 'log'> & { client: Client };

export interface TopicReport {
  checked: number;
  repaired: Partial<Record<WorkflowFault, number>>;
}

export interface ReconcileProgress {
  /** Null when all has been checked. */
  next: { topic: WorkTopic; after: number } | null;
  report: Partial<Record<WorkTopic, TopicReport>>;
}

export const NOT_BEGUN: ReconcileProgress = {
  next: { topic: WORK_TOPICS[0], after: 0 },
  report: {},
};

export async function reconcileBatch(
  parts: Parts,
  progress: ReconcileProgress,
): Promise<ReconcileProgress> {
  if (!progress.next) return progress;
  const { ledger, log } = parts;
  const { topic, after } = progress.next;
  const page = await ledger.write('reconcile', (change) => findOpenWork(change, topic, after));
  const troubled = await findTrouble(parts, topic, page.work);
  const mended = troubled.length > 0 ? await repair(parts, progress.next, troubled) : [];

  const { checked = 0, repaired: earlier } = progress.report[topic] ?? {};
  const repaired = { ...earlier };
  for (const { id, trouble } of mended) {
    repaired[trouble] = (repaired[trouble] ?? 0) + 1;
    log.debug({ repaired: WORKFLOW_IDS[topic](id), trouble }, 'A workflow was repaired');
  }
  const following = WORK_TOPICS[WORK_TOPICS.indexOf(topic) + 1];
  const nextTopic = following ? { topic: following, after: 0 } : null;
  return {
    next: page.next === null ? nextTopic : { topic, after: page.next },
    report: {
      ...progress.report,
      [topic]: { checked: checked + page.work.length + page.onItsWay, repaired },
    },
  };
}

type Troubled = OpenWork & { trouble: WorkflowFault };

/** One search clears most of a page. Only the rest are asked about one by one. */
async function findTrouble(
  { client }: Parts,
  topic: WorkTopic,
  all: OpenWork[],
): Promise<Troubled[]> {
  const idOf = ({ id }: OpenWork): string => WORKFLOW_IDS[topic](id);
  const running = await listRunning(client, all.map(idOf));
  const troubled: Troubled[] = [];
  for (const work of all) {
    const id = idOf(work);
    // Only a term says how far it has got, so the others are always asked.
    if (work.revision !== undefined && running.get(id) === work.revision && !work.overdue) continue;
    const trouble = diagnose(work, await describeRun(client, id));
    // A workflow has no state of its own, so a new run loses nothing.
    if (trouble === 'stuck') await terminateRun(client, id, 'It is stuck, and is started anew');
    if (trouble) troubled.push({ ...work, trouble });
  }
  return troubled;
}

/** Reads the page again, since a workflow that has just finished its work needs no repair. */
function repair(
  { ledger }: Parts,
  { topic, after }: { topic: WorkTopic; after: number },
  troubled: Troubled[],
): Promise<Troubled[]> {
  return ledger.write('reconcile', async (change) => {
    const { work } = await findOpenWork(change, topic, after);
    const still = troubled.filter((each) =>
      work.some(({ id, revision }) => id === each.id && revision === each.revision),
    );
    const pressing = ['stripe-event', 'sign-in', 'message'].includes(topic);
    // With no revision, the signal makes a term read again whatever it has heard before.
    await enqueue(
      change,
      ...still.map(({ id, overdue, endsAt }): OutboxRow => ({
        topic,
        subjectId: id,
        priority: pressing || overdue ? 'normal' : 'bulk',
        deadline: endsAt ?? undefined,
      })),
    );
    return still;
  });
}
