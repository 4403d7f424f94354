// What a new configuration does to the club's records. It follows the commit, in short transactions,
// so that no payment waits for it. If whoever began stops, the workflow finishes.
import { randomUUID } from 'node:crypto';
import { Prisma } from '../../prisma/database.js';
import { sweepLater } from '../groups/sweep-groups.js';
import { reopenEvents, reopenEventsFor } from '../records/inbox.js';
import type { Change, Ledger } from '../records/ledger.js';
import { lockMember } from '../records/member.js';
import { rescheduleTermsOfPlans } from '../records/reschedule-terms.js';
import { findStrays, renameTracks } from '../records/retrack.js';
import type { UnfinishedConfig } from '../records/stored-config.js';

const TERMS_IN_A_BATCH = 250;
const START = '00000000-0000-0000-0000-000000000000';

/** Works until `until`, and gives true when nothing is left. Several may run at once. */
export async function finishConfig(ledger: Ledger, until = Infinity): Promise<boolean> {
  let after = START;
  do {
    const step = await ledger.write('workflow', (change) => takeStep(change, after));
    if (!step) return true;
    after = step.after;
    for (const holder of step.oneByOne) {
      // Locking a holder moves their terms.
      await ledger.write('workflow', (change) => lockMember(change, holder));
      if (Date.now() > until) return false;
    }
  } while (Date.now() < until);
  return false;
}

async function takeStep(
  change: Change,
  after: string,
): Promise<{ after: string; oneByOne: string[] } | null> {
  const { db, unfinished } = change;
  if (!unfinished) return null;
  const strays =
    unfinished.retracked.length > 0
      ? await findStrays(change, { after, limit: TERMS_IN_A_BATCH })
      : [];
  const holders = strays.map(({ memberId }) => memberId);
  const last = holders.at(-1);
  if (!last) {
    // Only a whole pass that finds nothing will do, since a track may have changed again.
    if (after === START) await conclude(change, unfinished);
    return { after: START, oneByOne: [] };
  }

  // Waiting for one holder here would hold up the payments of all the others.
  const locked = await db.$queryRaw<{ id: string }[]>`
    SELECT id FROM member WHERE id = ANY(${holders}::uuid[]) FOR NO KEY UPDATE SKIP LOCKED`;
  await renameTracks(
    change,
    locked.map(({ id }) => id),
  );
  const left = await findStrays(change, { holders });
  return { after: last, oneByOne: [...new Set(left.map(({ memberId }) => memberId))] };
}

/** Hands the rest to workflows. It locks no member. */
async function conclude(change: Change, unfinished: UnfinishedConfig): Promise<void> {
  const { db, version } = change;
  const { count } = await db.configuration.updateMany({
    where: { version: version ?? undefined },
    data: { version: randomUUID(), unfinished: Prisma.DbNull },
  });
  if (count === 0) return;
  await db.outbox.deleteMany({ where: { topic: 'config' } });
  await rescheduleTermsOfPlans(change, unfinished.rescheduled);
  const sold = await db.plan.findMany({
    where: {
      code: { in: unfinished.regranted },
      OR: [{ terms: { some: {} } }, { seats: { some: {} } }],
    },
  });
  await sweepLater(change, ...sold.map(({ code }) => `plan/${code}` as const));
  // The plan or chapter that a payment was waiting for may be there now.
  await reopenEvents(change, {
    state: 'attention',
    code: { in: ['plan_not_found', 'chapter_not_found'] },
  });
  await reopenEventsFor(change, unfinished.newPrices);
}
