import { requireForConfig, type Caller } from '../../domain/callers/permissions.js';
import type { Config } from '../../domain/config/config.js';
import { previewGrants, type Affected } from '../groups/grants.js';
import type { Ledger, Reading } from '../records/ledger.js';
import { applyConfig } from './apply-config.js';
import { finishConfig } from './finish-config.js';
import { countTouched, previewConfig, type ConfigEffect } from './preview-config.js';

export interface ConfigEdit {
  /** Given the configuration as it stands under the lock, so that no other edit is lost. */
  edit: (config: Config) => Config;
  dryRun?: boolean;
}

/** Applies or rehearses an edit for a caller, who needs `grants:manage` if it touches grants. */
export async function changeConfig(
  ledger: Ledger,
  caller: Caller,
  { edit, dryRun }: ConfigEdit,
): Promise<ConfigEffect & { termsTouched: number; affected?: Affected[] }> {
  const rehearse = async (reading: Reading): Promise<ConfigEffect> => {
    const effect = await previewConfig(reading, edit(reading.config));
    requireForConfig(caller, effect.differences);
    return effect;
  };
  const effect = dryRun
    ? await rehearse(await ledger.read())
    : await ledger.writeAlone(caller.actor, async (change) =>
        applyConfig(change, (await rehearse(change)).config),
      );
  if (!dryRun) await finishConfig(ledger);

  const reading = await ledger.read();
  const termsTouched = await countTouched(reading, effect);
  const affected = dryRun ? await previewGrants(reading, effect.config) : [];
  if (affected.length === 0) return { ...effect, termsTouched };
  const mayName = caller.scopes.includes('members:read');
  return {
    ...effect,
    termsTouched,
    affected: affected.map((each) => (mayName ? each : { ...each, members: [] })),
  };
}
