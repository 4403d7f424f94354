import { isDeepStrictEqual } from 'node:util';
import { versionOf, type Config } from './config.js';

/** `from` is null for what was added, and `to` for what was removed. */
export interface Difference {
  path: string;
  from: unknown;
  to: unknown;
}

/** List entries are matched by name, so putting them in another order is no difference. */
export function differences(before: Config, after: Config): Difference[] {
  const [old, fresh] = [entriesOf(before), entriesOf(after)];
  return [...new Set([...old.keys(), ...fresh.keys()])].flatMap((path) => {
    const [from, to] = [old.get(path), fresh.get(path)];
    if (!from || !to) return [{ path, from: from ?? null, to: to ?? null }];
    return [...new Set([...Object.keys(from), ...Object.keys(to)])]
      .filter((field) => !isDeepStrictEqual(from[field], to[field]))
      .map((field) => ({
        path: `${path}.${field}`,
        from: from[field] ?? null,
        to: to[field] ?? null,
      }));
  });
}

function entriesOf({
  organisation,
  grants,
  ...lists
}: Config): Map<string, Record<string, unknown>> {
  const entries = new Map<string, Record<string, unknown>>([['organisation', organisation]]);
  for (const [name, list] of Object.entries(lists)) {
    for (const entry of list) entries.set(`${name}.${versionOf(entry)}`, entry);
  }
  for (const grant of grants) entries.set(`grants.${grant.plan}/${grant.group}`, grant);
  return entries;
}
