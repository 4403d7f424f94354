// Compares the groups that a member's dates give with those on record, and says what happened.
import { covers } from '../access.js';
import { isAdmitted, withoutVetoed, type GroupRecord, type GroupStretch } from './stretches.js';

export const HOOK_NAMES = ['beforeGrant', 'beforeRevoke'] as const;
export type HookName = (typeof HOOK_NAMES)[number];

export const GROUP_OUTCOMES = {
  added: 'Added to the group',
  'already-in': 'Already in the group',
  removed: 'Removed from the group',
  'was-not-in': 'Was not in the group',
  kept: 'Kept in the group by another source',
  vetoed: 'A hook vetoed the change',
  failed: 'A hook failed to answer',
};

export type Pair = Pick<GroupRecord, 'group' | 'source' | 'term' | 'plan'>;

export interface Question extends Pair {
  hook: HookName;
}

export interface GroupOutcome extends Pair {
  outcome: keyof typeof GROUP_OUTCOMES;
  /** The record that this closes. Without one, it opens a record. */
  closes?: string;
}

export interface Situation {
  stretches: GroupStretch[];
  records: GroupRecord[];
  now: Date;
  hooks: Record<HookName, boolean>;
  /** By `keyOf` the question: false for a veto. */
  answers: Record<string, boolean>;
}

export interface Decision {
  outcomes: GroupOutcome[];
  /** A group with an open question is decided no further until that is answered. */
  questions: Question[];
}

export function keyOf({ hook, source, group }: Question): string {
  return `${hook}/${source}/${group}`;
}

export function decide(situation: Situation): Decision {
  const open = situation.records.filter(({ until }) => until === null);
  const groups = new Set([...situation.stretches, ...open].map(({ group }) => group));
  const decisions = [...groups].sort().map((name) =>
    decideGroup({
      ...situation,
      stretches: situation.stretches.filter(({ group }) => group === name),
      // Another process may have made a record by a clock that is a little ahead.
      records: open
        .filter(({ group }) => group === name)
        .map((each) => ({ ...each, from: situation.now })),
    }),
  );
  return {
    outcomes: decisions.flatMap(({ outcomes }) => outcomes),
    questions: decisions.flatMap(({ questions }) => questions),
  };
}

function decideGroup({ stretches, records, now, hooks, answers }: Situation): Decision {
  const current = stretches.filter((stretch) => covers(stretch, now));
  // A veto lasts as long as its source, and as long as there is a hook.
  const standing = records.filter(
    ({ source, admitted }) =>
      (admitted || hooks.beforeGrant) && current.some((stretch) => stretch.source.id === source),
  );
  const ended = records.filter((record) => !standing.includes(record));
  const fresh = current
    .filter((stretch) => !standing.some(({ source }) => source === stretch.source.id))
    .map(({ group, source, plan }) => ({ group, source: source.id, term: source.term, plan }))
    .sort((a, b) => Number(a.plan !== null) - Number(b.plan !== null));

  const outcomes: GroupOutcome[] = [];
  const verdict = (question: Question): boolean | undefined =>
    hooks[question.hook] && question.plan !== null ? answers[keyOf(question)] : true;
  const counted = hooks.beforeGrant ? withoutVetoed(stretches, records, now) : stretches;
  let inside = isAdmitted(counted, records, now);

  const last = inside ? undefined : ended.findLast(({ admitted }) => admitted);
  for (const record of ended.filter((each) => each !== last))
    outcomes.push({
      ...pairOf(record),
      closes: record.id,
      outcome: record.admitted ? 'kept' : 'was-not-in',
    });
  if (last) {
    const question = { ...pairOf(last), hook: 'beforeRevoke' } as const;
    const allowed = verdict(question);
    if (allowed === undefined) return { outcomes, questions: [question] };
    outcomes.push({ ...pairOf(last), closes: last.id, outcome: allowed ? 'removed' : 'vetoed' });
    inside = !allowed;
  }

  for (const pair of fresh) {
    const question = { ...pair, hook: 'beforeGrant' } as const;
    const allowed: boolean | undefined = inside || verdict(question);
    if (allowed === undefined) return { outcomes, questions: [question] };
    outcomes.push({ ...pair, outcome: inside ? 'already-in' : allowed ? 'added' : 'vetoed' });
    inside = allowed;
  }
  return { outcomes, questions: [] };
}

function pairOf({ group, source, term, plan }: Pair): Pair {
  return { group, source, term, plan };
}
