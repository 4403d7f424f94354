import { execFile } from 'node:child_process';
import { chmod, mkdir, stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import { SetupError } from '../process/setup-error.js';
import { ignore } from './files.js';

const run = promisify(execFile);

export interface Account {
  uid: number;
  gid: number;
}

/** PostgreSQL refuses to run as root, so root needs another account. Anyone else needs none. */
export async function accountFor(cluster: string): Promise<Account | undefined> {
  const self = process.getuid?.();
  const owner = await stat(cluster).catch(ignore('ENOENT'));
  if (self !== 0) {
    if (!owner || owner.uid === self) return undefined;
    throw new SetupError(
      `The database in ${cluster} belongs to user ${owner.uid}. Start Tenure as root, or make the data folder yours with chown -R.`,
    );
  }
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };

  const account = (await lookUp('postgres')) ?? (await lookUp('nobody'));
  if (account) return account;
  throw new SetupError(
    'PostgreSQL cannot run as root, and there is no user "postgres" or "nobody". Add one, or set DATABASE_URL.',
  );
}

export async function succeedsAs(
  account: Account | undefined,
  [file, ...args]: [string, ...string[]],
  cwd = '/',
): Promise<boolean> {
  try {
    await run(file, args, { ...account, cwd, env: {} });
    return true;
  } catch {
    return false;
  }
}

/** Where root keeps what the server's account could not otherwise reach. */
export async function publicFolder(): Promise<string> {
  const folder = '/var/lib/tenure-postgres';
  try {
    const created = await mkdir(folder, { recursive: true });
    if (created) await chmod(folder, 0o755);
    return folder;
  } catch (cause) {
    throw new SetupError(
      `As root, PostgreSQL needs ${folder}, which cannot be made. Start Tenure as an ordinary user, or set DATABASE_URL.`,
      { cause },
    );
  }
}

async function lookUp(user: string): Promise<Account | undefined> {
  // macOS gives "nobody" the id -2 and prints it unsigned; Node takes only the signed form.
  const id = async (flag: string): Promise<number> =>
    Number((await run('id', [flag, user])).stdout) | 0;
  try {
    return { uid: await id('-u'), gid: await id('-g') };
  } catch {
    return undefined;
  }
}
