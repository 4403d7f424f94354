// When a member is in each group: a function of dates, grants and, under `beforeGrant`, its answers.
import { covers, unbrokenUntil, type Stretch } from '../access.js';
import { earliest, latest, sameInstant } from '../calendar.js';
import type { Grant } from '../config/config.js';

/** Something that gives a member access or a group. */
export interface Source extends Stretch {
  kind: 'term' | 'seat' | 'assignment' | 'hold';
  id: string;
  /** The term itself, the one that the seat is on, or the one whose end was vetoed. */
  term: string | null;
  plan: string | null;
  /** For an assignment or a hold. */
  group: string | null;
  chapter: string | null;
  /** Where grace begins. Null for life, and for a seat that has days of its own. */
  endsAt: Date | null;
  /** The same or, while a renewal is being collected, the end of the time to settle. */
  paidUntil: Date | null;
  trial: boolean;
  /** In order: the plan that a term had before each instant. */
  earlierPlans: { plan: string; until: Date }[];
}

export interface GroupStretch extends Stretch {
  group: string;
  source: Source;
  /** Null for an assignment or a hold. */
  plan: string | null;
}

/** What has been put on record about one source and group. */
export interface GroupRecord {
  id: string;
  group: string;
  source: string;
  term: string | null;
  plan: string | null;
  /** False when `beforeGrant` vetoed. */
  admitted: boolean;
  from: Date;
  until: Date | null;
}

export type GrantsOf = (plan: string) => Grant[];

export function enabledGrants(grants: Grant[]): GrantsOf {
  const byPlan = new Map<string, Grant[]>();
  for (const grant of grants.filter(({ enabled }) => enabled))
    byPlan.set(grant.plan, [...(byPlan.get(grant.plan) ?? []), grant]);
  return (plan) => byPlan.get(plan) ?? [];
}

export function planAt(source: Source, at: Date): string | null {
  return source.earlierPlans.find(({ until }) => at < until)?.plan ?? source.plan;
}

export function stretchesOf(source: Source, grantsOf: GrantsOf): GroupStretch[] {
  if (source.group) return [{ ...source, group: source.group, source, plan: null }];
  const plans = [...source.earlierPlans, { plan: source.plan ?? '', until: null }];
  return plans.flatMap(({ plan, until: switched }, index) => {
    const from = latest(source.from, plans[index - 1]?.until ?? source.from);
    return grantsOf(plan).flatMap(({ group, grace, trials }) => {
      const until = earliest(source.until, switched, grace ? null : source.paidUntil);
      const gives = (trials || !source.trial) && (until === null || from <= until);
      return gives ? [{ group, source, plan, from, until }] : [];
    });
  });
}

/** An end that is no change of a term's state, so no term workflow wakes for it. */
export function endsUnwatched({ source, until }: GroupStretch): boolean {
  if (!until || source.group) return false;
  if (source.kind === 'seat' && !source.endsAt) return true;
  return sameInstant(until, source.paidUntil) && !sameInstant(until, source.endsAt);
}

export function withoutVetoed(
  stretches: GroupStretch[],
  records: GroupRecord[],
  at: Date,
): GroupStretch[] {
  const vetoes = records.filter((record) => !record.admitted && covers(record, at));
  return stretches.filter(
    ({ group, source }) =>
      !vetoes.some((veto) => veto.group === group && veto.source === source.id),
  );
}

/**
 * Whether the member was let into one group and has had no break since. A renewal or a change of
 * plan continues the run, so it needs no new answer and the group does not flicker.
 */
export function isAdmitted(ofGroup: GroupStretch[], records: GroupRecord[], at: Date): boolean {
  const runsOn = ({ from }: GroupStretch): boolean => {
    const end = unbrokenUntil(ofGroup, from);
    return from <= at && (end === null || at < end);
  };
  return ofGroup.some(
    (stretch) =>
      records.some(
        (record) =>
          record.admitted &&
          record.group === stretch.group &&
          record.source === stretch.source.id &&
          covers(record, at),
      ) && runsOn(stretch),
  );
}

/** The stretches that count at `at` when groups wait for `beforeGrant`. */
export function admittedOnly(
  all: GroupStretch[],
  records: GroupRecord[],
  at: Date,
): GroupStretch[] {
  const stretches = withoutVetoed(all, records, at);
  return stretches.filter(
    ({ group, plan }) =>
      plan === null ||
      isAdmitted(
        stretches.filter((each) => each.group === group),
        records,
        at,
      ),
  );
}
