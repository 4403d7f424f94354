// "Is she in this group", "can he do this", "until when" and "why".
import { covers, unbrokenUntil } from '../access.js';
import { NO_CHAPTER, type Config } from '../config/config.js';
import {
  admittedOnly,
  enabledGrants,
  planAt,
  stretchesOf,
  type GrantsOf,
  type GroupRecord,
  type GroupStretch,
  type Source,
} from './stretches.js';

export interface Holdings {
  sources: Source[];
  records: GroupRecord[];
}

export interface AccessQuestion {
  at: Date;
  /** Only terms and seats of these chapters count. An assignment has none, and always counts. */
  chapters?: string[];
  group?: string;
  permission?: string;
}

export interface Reason {
  term: string | null;
  plan: string | null;
  seat?: string;
  assignment?: string;
  hold?: string;
  chapter: string | null;
  inGrace: boolean;
  groups: string[];
  until: Date | null;
}

export interface Access {
  /** A term or a seat gives access. An assignment gives a group, but makes nobody a member. */
  active: boolean;
  groups: string[];
  permissions: string[];
  /** When access next breaks. Null for life, and when there is none. */
  until: Date | null;
  reasons: Reason[];
  /** When a group or a permission was asked about: whether it is had, and until when. */
  allowed?: boolean;
  allowedUntil?: Date | null;
}

export interface GroupRules {
  grantsOf: GrantsOf;
  permissions: Map<string, string[]>;
}

const RULES = new WeakMap<Config, GroupRules>();

export function groupRulesOf(config: Config): GroupRules {
  const rules = RULES.get(config) ?? {
    grantsOf: enabledGrants(config.grants),
    permissions: new Map(config.groups.map(({ code, permissions }) => [code, permissions])),
  };
  RULES.set(config, rules);
  return rules;
}

export function answer(
  { config, gatedSince }: { config: Config; gatedSince: Date | null },
  { sources: all, records }: Holdings,
  { at, chapters, group, permission }: AccessQuestion,
): Access {
  const { grantsOf, permissions } = groupRulesOf(config);
  const counts = (source: Source): boolean =>
    !chapters || source.group !== null || chapters.includes(source.chapter ?? NO_CHAPTER);
  const eligible = all.flatMap((source) => stretchesOf(source, grantsOf));
  const stretches = (
    gatedSince && at >= gatedSince ? admittedOnly(eligible, records, at) : eligible
  ).filter(({ source }) => counts(source));
  const sources = all.filter(counts);
  const now = stretches.filter((stretch) => covers(stretch, at));
  const groups = distinct(now.map((stretch) => stretch.group));
  const memberships = sources.filter((source) => source.group === null);
  const active = memberships.some((source) => covers(source, at));

  const access: Access = {
    active,
    groups,
    permissions: distinct(groups.flatMap((code) => permissions.get(code) ?? [])),
    until: active ? unbrokenUntil(memberships, at) : null,
    reasons: sources
      .filter((source) => covers(source, at))
      .map((source) => reasonOf(source, now, at)),
  };
  const asked: GroupStretch[][] = [];
  if (group) asked.push(stretches.filter((each) => each.group === group));
  if (permission)
    asked.push(stretches.filter((each) => permissions.get(each.group)?.includes(permission)));
  if (asked.length === 0) return access;
  const allowed = asked.every((giving) => giving.some((stretch) => covers(stretch, at)));
  const ends = asked.flatMap((giving) => unbrokenUntil(giving, at)?.getTime() ?? []);
  const allowedUntil = allowed && ends.length > 0 ? new Date(Math.min(...ends)) : null;
  return { ...access, allowed, allowedUntil };
}

function reasonOf(source: Source, current: GroupStretch[], at: Date): Reason {
  const { kind, id, term, chapter, endsAt, until } = source;
  return {
    term,
    plan: planAt(source, at),
    ...(kind !== 'term' && { [kind]: id }),
    chapter,
    inGrace: endsAt !== null && endsAt <= at,
    groups: distinct(current.filter((each) => each.source === source).map(({ group }) => group)),
    until,
  };
}

function distinct(names: string[]): string[] {
  return [...new Set(names)].sort();
}
