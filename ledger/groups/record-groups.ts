// Puts changes of group on record. Access does not wait for this, unless there is a `beforeGrant`.
import { randomUUID } from 'node:crypto';
import { earliest } from '../../domain/calendar.js';
import { groupRulesOf } from '../../domain/groups/answer.js';
import {
  decide,
  GROUP_OUTCOMES,
  type GroupOutcome,
  type Question,
} from '../../domain/groups/outcomes.js';
import { endsUnwatched, stretchesOf } from '../../domain/groups/stretches.js';
import type { Prisma } from '../../prisma/database.js';
import { holdingsOf } from '../access/holdings.js';
import { auditAll, type NewAuditEntry } from '../records/audit.js';
import { insert } from '../records/insert.js';
import type { Change } from '../records/ledger.js';
import { enqueue, type OutboxRow } from '../records/outbox.js';

/** What is left to do for a member, which takes a workflow. */
export interface Unfinished {
  memberId: string;
  questions: Question[];
  wakeAt: Date | null;
}

type Happened = GroupOutcome & { memberId: string };

/** Records what needs no hook, and hands the rest to each member's own workflow. Safe to repeat. */
export async function followGroups(
  change: Change,
  memberIds: string[],
  priority: OutboxRow['priority'] = 'normal',
): Promise<void> {
  if (change.config.groups.length === 0) return;
  await handOver(change, await recordGroups(change, memberIds), priority);
}

export async function handOver(
  change: Change,
  all: Unfinished[],
  priority: OutboxRow['priority'],
): Promise<void> {
  const rows = all
    .filter(({ questions, wakeAt }) => questions.length > 0 || wakeAt)
    .map(({ memberId }) => ({ topic: 'member-groups', subjectId: memberId, priority }) as const);
  if (rows.length > 0) await enqueue(change, ...rows);
}

export async function recordGroups(
  change: Change,
  memberIds: string[],
  answers: Record<string, boolean> = {},
): Promise<Unfinished[]> {
  const { db, config, gatedSince, beforeRevoke } = change;
  const locked = await db.$queryRaw<{ id: string }[]>`
    SELECT id FROM member WHERE id = ANY(${memberIds}::uuid[]) AND merged_into_id IS NULL
    ORDER BY id FOR NO KEY UPDATE`;
  const { grantsOf } = groupRulesOf(config);
  const hooks = { beforeGrant: gatedSince !== null, beforeRevoke };
  const happened: Happened[] = [];
  const unfinished: Unfinished[] = [];
  const { now } = change;
  for (const [memberId, { sources, records }] of await holdingsOf(
    change,
    locked.map(({ id }) => id),
    now,
  )) {
    const stretches = sources.flatMap((source) => stretchesOf(source, grantsOf));
    const { outcomes, questions } = decide({ stretches, records, now, hooks, answers });
    happened.push(...outcomes.map((outcome) => ({ ...outcome, memberId })));
    const ends = stretches.filter(endsUnwatched).map(({ until }) => until);
    unfinished.push({
      memberId,
      questions,
      wakeAt: earliest(...ends.filter((at) => at && at > now)),
    });
  }
  if (happened.length > 0) await store(change, happened);
  return unfinished;
}

async function store(change: Change, happened: Happened[]): Promise<void> {
  const { db, now } = change;
  const records: Prisma.GroupRecordCreateManyInput[] = [];
  for (const { memberId, group, source, term, plan, outcome, closes } of happened) {
    const about = { memberId, groupCode: group, termId: term, since: now };
    if (!closes) {
      records.push({ ...about, sourceId: source, planCode: plan, admitted: outcome !== 'vetoed' });
    } else if (outcome === 'vetoed') {
      const id = randomUUID();
      await db.assignment.create({ data: { ...about, id, kind: 'hold' } });
      records.push({ ...about, sourceId: id, admitted: true });
    }
  }
  const closed = happened.flatMap(({ closes }) => closes ?? []);
  if (closed.length > 0)
    await db.groupRecord.updateMany({ where: { id: { in: closed } }, data: { endedAt: now } });
  await insert(db.groupRecord, records);
  await auditAll(change, happened.map(entryOf));
}

export function entryOf({ memberId, group, term, plan, outcome, closes }: Happened): NewAuditEntry {
  const hook = closes ? 'beforeRevoke, so the group is held' : 'beforeGrant';
  const why = outcome === 'vetoed' ? ` (${hook})` : '';
  return {
    action: `group.${outcome}`,
    reason: `${GROUP_OUTCOMES[outcome]}${why}: "${group}", ${plan ? `by the plan "${plan}"` : 'by hand'}`,
    memberId,
    termId: term ?? undefined,
    changes: { group: closes ? { from: group, to: null } : { from: null, to: group } },
  };
}
