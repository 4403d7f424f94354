// Grants are part of the configuration. These edit one, and say whom a change would reach.
import { isDeepStrictEqual } from 'node:util';
import { planNamed, type Config, type Grant } from '../../domain/config/config.js';
import { checkConfig } from '../../domain/config-file/config-file.js';
import { answer } from '../../domain/groups/answer.js';
import { Refusal } from '../../domain/refusal.js';
import type { Reading } from '../records/ledger.js';
import { mayHold, withHoldings } from './group-members.js';

type Pair = Pick<Grant, 'plan' | 'group'>;

export interface Affected {
  group: string;
  change: 'gain' | 'lose';
  count: number;
  /** The first few. */
  members: { id: string; name: string | null; email: string | null }[];
}

const SHOWN = 100;

const isFor = (pair: Pair) => (grant: Grant) =>
  grant.plan === pair.plan && grant.group === pair.group;

/** What is left out of `wanted` stays as the grant has it. */
export function withGrant(config: Config, wanted: Pair & Partial<Grant>): Config {
  planNamed(config, wanted.plan);
  if (!config.groups.some(({ code }) => code === wanted.group))
    throw Refusal.missing('group', wanted.group);
  const old = config.grants.find(isFor(wanted));
  const grants = old
    ? config.grants.map((each) => (each === old ? { ...old, ...wanted } : each))
    : [...config.grants, wanted];
  return checkConfig({ ...config, grants });
}

export function withoutGrant(config: Config, pair: Pair): Config {
  const old = config.grants.find(isFor(pair));
  if (!old) throw Refusal.missing('grant', `${pair.plan}/${pair.group}`);
  return { ...config, grants: config.grants.filter((each) => each !== old) };
}

export function plansWithOtherGrants(before: Config, after: Config): string[] {
  const effects = ({ grants }: Config): Map<string, Grant> =>
    new Map(grants.map((grant) => [`${grant.plan}/${grant.group}`, { ...grant, name: undefined }]));
  const [old, fresh] = [effects(before), effects(after)];
  const changed = [...old, ...fresh].filter(
    ([key]) => !isDeepStrictEqual(old.get(key), fresh.get(key)),
  );
  return [...new Set(changed.map(([, { plan }]) => plan))];
}

/** Who would gain or lose a group now. Someone whom another source keeps in it is not counted. */
export async function previewGrants(reading: Reading, wanted: Config): Promise<Affected[]> {
  const { config, now: at } = reading;
  const plans = plansWithOtherGrants(config, wanted);
  if (plans.length === 0) return [];
  const affected = new Map<string, Affected>();
  for await (const { member, holdings } of withHoldings(reading, {
    where: { OR: mayHold(plans, at) },
    at,
  })) {
    const before = answer(reading, holdings, { at }).groups;
    // What a hook will say is not known, so the preview counts everyone whom it would be asked about.
    const [could, after] = [config, wanted].map(
      (each) => answer({ config: each, gatedSince: null }, holdings, { at }).groups,
    );
    const note = (group: string, change: Affected['change']): void => {
      const entry = affected.get(`${group}/${change}`) ?? { group, change, count: 0, members: [] };
      affected.set(`${group}/${change}`, entry);
      entry.count += 1;
      if (entry.count <= SHOWN)
        entry.members.push({ id: member.id, name: member.name, email: member.email });
    };
    for (const group of after ?? []) if (!could?.includes(group)) note(group, 'gain');
    for (const group of before) if (!after?.includes(group)) note(group, 'lose');
  }
  return [...affected.values()];
}
