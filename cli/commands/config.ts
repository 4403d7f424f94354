import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { ADMIN } from '../../domain/callers/permissions.js';
import { MAX_CONFIG_BYTES, readConfig, writeConfig } from '../../domain/config-file/config-file.js';
import type { Difference } from '../../domain/config/difference.js';
import { changeConfig } from '../../ledger/config/change-config.js';
import { borrowLedger, type Context } from '../parts/open-ledger.js';
import { counted, print } from '../process/print.js';
import { SetupError } from '../process/setup-error.js';

export async function exportConfig(context: Context): Promise<void> {
  const { config } = await (await borrowLedger(context)).read();
  process.stdout.write(writeConfig(config));
}

export async function applyConfigFile(
  context: Context,
  path: string,
  { dryRun }: { dryRun?: boolean },
): Promise<void> {
  // One byte past the limit is enough to know that a file is too large.
  const file = await buffer(createReadStream(path, { end: MAX_CONFIG_BYTES })).catch(
    (error: NodeJS.ErrnoException) => {
      throw new SetupError(`${path} cannot be read (${error.code}).`);
    },
  );
  const wanted = readConfig(file);
  const ledger = await borrowLedger(context);
  const {
    differences,
    termsTouched,
    affected = [],
  } = await changeConfig(ledger, { ...ADMIN, actor: 'command' }, { edit: () => wanted, dryRun });
  if (differences.length === 0) return print('Nothing to change.');
  const summary = `${counted(differences.length, 'change')}, touching ${counted(termsTouched, 'term')}`;
  print(
    ...differences.map(inWords),
    ...affected.map(
      ({ count, change, group }) =>
        `${counted(count, 'member')} would ${change} the group ${group}.`,
    ),
    dryRun ? `Dry run: ${summary}. Nothing was saved.` : `Applied ${summary}.`,
  );
}

function inWords({ path, from, to }: Difference): string {
  if (from === null) return `+ ${path}: ${JSON.stringify(to)}`;
  return to === null ? `- ${path}` : `~ ${path}: ${JSON.stringify(from)} -> ${JSON.stringify(to)}`;
}
