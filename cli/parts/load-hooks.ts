import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { HOOK_NAMES } from '../../domain/groups/outcomes.js';
import type { Hooks } from '../../ledger/groups/hooks.js';
import { SetupError } from '../process/setup-error.js';

type Exports = Record<string, unknown> & { default?: Record<string, unknown> };

/** A module that cannot be used stops the start: carrying on would let everyone in unasked. */
export async function loadHooks(path: string | undefined): Promise<Hooks> {
  if (!path) return {};
  const loaded = (await import(pathToFileURL(resolve(path)).href).catch((error: Error) => {
    throw new SetupError(`TENURE_HOOKS names ${path}, which cannot be loaded: ${error.message}`);
  })) as Exports;
  const given = HOOK_NAMES.map(
    (name) => [name, loaded[name] ?? loaded.default?.[name]] as const,
  ).filter(([, hook]) => hook !== undefined);
  if (given.length === 0 || given.some(([, hook]) => typeof hook !== 'function'))
    throw new SetupError(
      `TENURE_HOOKS names ${path}, which must export beforeGrant or beforeRevoke, as functions.`,
    );
  return Object.fromEntries(given);
}
