import type { Config } from '../../../domain/config/config.js';
import { checkConfig } from '../../../domain/config-file/config-file.js';
import { changeConfig } from '../../../ledger/config/change-config.js';
import type { Visit } from '../../frame/page.js';

export const LOOKING = { scope: 'config:read' } as const;
export const EDITING = { scope: 'config:write' } as const;

/** Replaces parts of the configuration, under the same checks as a whole file. */
export async function editConfig(
  { services, caller }: Visit,
  parts: (config: Config) => Partial<Record<keyof Config, unknown>>,
): Promise<void> {
  // Through JSON, as a file would come: a blank field is one that was left out.
  const edit = (config: Config): Config =>
    checkConfig(JSON.parse(JSON.stringify({ ...config, ...parts(config) })));
  await changeConfig(services.ledger, caller, { edit });
}

/** Puts an entry in the place of the one with its code, or at the end. */
export function withEntry<Entry extends { code: string }>(
  list: { code: string }[],
  entry: Entry,
): { code: string }[] {
  return list.some(({ code }) => code === entry.code)
    ? list.map((each) => (each.code === entry.code ? entry : each))
    : [...list, entry];
}

export function withoutEntry<Entry extends { code: string }>(
  list: Entry[],
  gone: string | undefined,
): Entry[] {
  return list.filter(({ code }) => code !== gone);
}
