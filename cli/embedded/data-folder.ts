import { mkdir, readdir, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { SetupError } from '../process/setup-error.js';
import { folderIdentity, hasCode, ignore, withStaging } from './files.js';
import { identify, isRunning, pidOf } from './process-identity.js';

export async function claimDataFolder(
  dir: string,
): Promise<{ path: string; release(): Promise<void> }> {
  const path = resolve(dir);
  try {
    await mkdir(dirname(path), { recursive: true });
    await mkdir(path, { recursive: true, mode: 0o700 });
    const claim = await takeLock(path);
    return { path, release: () => releaseLock(claim) };
  } catch (error) {
    throw error instanceof SetupError ? error : explain(path, error);
  }
}

// The lock is a folder that holds one file, named after its holder. A rename replaces only an
// empty folder, and a dead holder is removed by name, so two starts can never both win.
async function takeLock(path: string): Promise<string> {
  const lock = join(path, 'lock');
  const folder = await folderIdentity(path);
  const holder = identify(process.pid);
  if (!holder) throw new SetupError(`Cannot lock ${path}: the process table cannot be read.`);
  const claim = `${holder}+${folder}`;

  return withStaging(path, async (staging) => {
    await writeFile(join(staging, claim), '');
    for (;;) {
      try {
        await rename(staging, lock);
        return join(lock, claim);
      } catch (error) {
        if (!hasCode(error, 'ENOTEMPTY', 'EEXIST')) throw error;
      }
      await removeDeadClaims(lock, folder);
    }
  });
}

async function removeDeadClaims(lock: string, folder: string): Promise<void> {
  for (const claim of (await readdir(lock).catch(ignore('ENOENT'))) ?? []) {
    const [holder = '', claimedFolder] = claim.split('+');
    if (claimedFolder === folder && isRunning(holder)) {
      throw new SetupError(
        `The data folder ${dirname(lock)} is in use by process ${pidOf(holder)}. Stop it, or set TENURE_DATA_DIR to another folder.`,
      );
    }
    await rm(join(lock, claim), { force: true });
  }
}

async function releaseLock(claim: string): Promise<void> {
  await rm(claim, { force: true });
  await rmdir(dirname(claim)).catch(ignore('ENOENT', 'ENOTEMPTY', 'EEXIST'));
}

function explain(path: string, error: unknown): SetupError {
  let problem = `cannot be used (${(error as Error).message})`;
  if (hasCode(error, 'EEXIST', 'ENOTDIR')) problem = 'is a file, or lies under one';
  if (hasCode(error, 'EACCES', 'EPERM', 'EROFS')) problem = 'cannot be written by this user';
  return new SetupError(
    `The data folder ${path} ${problem}. Set TENURE_DATA_DIR to another folder.`,
    { cause: error },
  );
}
