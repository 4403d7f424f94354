// The ledger's side of `beforeGrant` and `beforeRevoke`.
import { randomUUID } from 'node:crypto';
import type { Config, Grant } from '../../domain/config/config.js';
import type { Plan } from '../../domain/config/plan.js';
import type { HookName, Question } from '../../domain/groups/outcomes.js';
import { firstDayOf, lastDayOf, stateAt, type TermState } from '../../domain/terms/term.js';
import { audit, changesOf } from '../records/audit.js';
import type { Change, Reading } from '../records/ledger.js';
import { findMember, type Member } from '../records/member.js';
import { findTerm, type StoredTerm } from '../records/term.js';
import { entryOf } from './record-groups.js';

export interface HookInput {
  member: Pick<Member, 'id' | 'number' | 'email' | 'name'>;
  /** A grant, plan or group that has just been deleted comes with its codes alone. */
  grant: Pick<Grant, 'plan' | 'group'> & Partial<Grant>;
  plan: Pick<Plan, 'code'> & Partial<Plan>;
  group: { code: string } & Partial<Config['groups'][number]>;
  /** For a seat, the term that it is on. */
  term: Pick<StoredTerm, 'id' | 'source' | 'trial' | 'startsAt' | 'endsAt' | 'cutoffAt'> & {
    member: string;
    plan: string;
    chapter: string | null;
    state: TermState;
    firstDay: string;
    lastDay: string | null;
  };
  seat: string | null;
}

/** Returning `false` vetoes. */
export type Hooks = Partial<Record<HookName, (input: HookInput) => unknown>>;

/** Tells every process which hooks the workers have, since the access check must know. */
export async function recordHooks(change: Change, hooks: Hooks): Promise<void> {
  const { db, now } = change;
  const row = await db.hookSetting.findUnique({ where: { id: 1 } });
  const changes = changesOf(
    { beforeGrant: !!row?.gatedSince, beforeRevoke: !!row?.beforeRevoke },
    { beforeGrant: !!hooks.beforeGrant, beforeRevoke: !!hooks.beforeRevoke },
  );
  if (Object.keys(changes).length === 0) return;
  const data = {
    gatedSince: hooks.beforeGrant ? (row?.gatedSince ?? now) : null,
    beforeRevoke: !!hooks.beforeRevoke,
  };
  await db.hookSetting.upsert({ where: { id: 1 }, create: { id: 1, ...data }, update: data });
  await db.configuration.updateMany({ data: { version: randomUUID() } });
  await audit(change, {
    action: 'hooks.changed',
    reason: 'A worker started with other hooks',
    changes,
  });
}

export async function hookInputOf(
  reading: Reading,
  memberId: string,
  question: Question,
): Promise<HookInput> {
  const { config, now } = reading;
  const { id, number, email, name } = await findMember(reading, memberId);
  const term = await findTerm(reading, question.term ?? '');
  const { source, trial, startsAt, endsAt, cutoffAt } = term;
  const [plan, group] = [question.plan ?? term.planCode, question.group];
  // A copy, so that no hook can alter the configuration that this process holds.
  return structuredClone({
    member: { id, number, email, name },
    grant: config.grants.find((each) => each.plan === plan && each.group === group) ?? {
      plan,
      group,
    },
    plan: config.plans.find(({ code }) => code === plan) ?? { code: plan },
    group: config.groups.find(({ code }) => code === group) ?? { code: group },
    term: {
      id: term.id,
      member: term.memberId,
      plan: term.planCode,
      chapter: term.chapterCode,
      state: stateAt(term, now),
      firstDay: firstDayOf(term),
      lastDay: lastDayOf(term),
      source,
      trial,
      startsAt,
      endsAt,
      cutoffAt,
    },
    seat: question.source === term.id ? null : question.source,
  });
}

/** A hook's own words may name the member, so they go where an erasure reaches them. */
export function recordHookFailure(
  change: Change,
  memberId: string,
  { question, error }: { question: Question; error: string },
): Promise<void> {
  return audit(change, {
    ...entryOf({ ...question, memberId, outcome: 'failed' }),
    changes: changesOf(null, { hook: question.hook, group: question.group }),
    personal: changesOf(null, { error }),
  });
}
