import type { Config } from '../../domain/config/config.js';
import { requireForConfig, type Caller } from '../../domain/callers/permissions.js';
import { previewGrants, type Affected } from '../groups/grants.js';
import type { Ledger, Reading } from '../records/ledger.js';
import { applyConfig } from './apply-config.js';
import { previewConfig, type ConfigEffect } from './preview-config.js';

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
): Promise<ConfigEffect & { affected?: Affected[] }> {
  const rehearse = async (reading: Reading): Promise<ConfigEffect> => {
    const effect = await previewConfig(reading, edit(reading.config));
    requireForConfig(caller, effect.differences);
    return effect;
  };
  if (!dryRun)
    return ledger.writeAlone(caller.actor, async (change) =>
      applyConfig(change, (await rehearse(change)).config),
    );

  const reading = await ledger.read();
  const effect = await rehearse(reading);
  const affected = await previewGrants(reading, effect.config);
  if (affected.length === 0) return effect;
  const mayName = caller.scopes.includes('members:read');
  return {
    ...effect,
    affected: affected.map((each) => (mayName ? each : { ...each, members: [] })),
  };
}
