import { randomBytes } from 'node:crypto';
import { link, mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ignore, withStaging } from '../embedded/files.js';
import type { Settings } from '../process/settings.js';
import { SetupError } from '../process/setup-error.js';

export function adminKeyFile({ TENURE_DATA_DIR }: Settings): string {
  return join(TENURE_DATA_DIR, 'admin-key');
}

/** The setting, else the key in the data folder, which the first start makes. */
export async function adminKeyOf(settings: Settings): Promise<string> {
  if (settings.TENURE_ADMIN_KEY) return settings.TENURE_ADMIN_KEY;
  const path = adminKeyFile(settings);
  await mkdir(settings.TENURE_DATA_DIR, { recursive: true, mode: 0o700 });
  // A link appears whole or not at all, and never replaces a key that is already there.
  await withStaging(settings.TENURE_DATA_DIR, async (staging) => {
    const draft = join(staging, 'admin-key');
    await writeFile(draft, `tenure_${randomBytes(32).toString('base64url')}\n`, { mode: 0o600 });
    await link(draft, path).catch(ignore('EEXIST'));
  });
  const key = (await readFile(path, 'utf8')).trim();
  if (!key) throw new SetupError(`${path} is empty. Delete it to get a new admin key.`);
  return key;
}
