import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  chown,
  mkdir,
  mkdtemp,
  readlink,
  realpath,
  rename,
  rm,
  stat,
  symlink,
  writeFile,
} from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { SetupError } from '../process/setup-error.js';
import { exists, ignore, readIfPresent } from './files.js';
import { endLeftoverServer } from './leftover-server.js';
import { accountFor, publicFolder, succeedsAs, type Account } from './postgres-account.js';
import { postgresBinaries } from './postgres-binaries.js';
import { recordOf, spawnServer } from './server-process.js';

export const DATABASE_USER = 'tenure';

// A here-document keeps the password off the command line and out of any file the account can read.
const WITH_PASSWORD = 'exec "$@" --pwfile=/dev/stdin <<END\n$PASSWORD\nEND';

export interface Cluster {
  location: string;
  /** How the server's account names `location`, once it has been started there. */
  serverPath: string;
  password: string;
  binaries: string;
  account: Account | undefined;
}

type Tools = Pick<Cluster, 'binaries' | 'account'>;

/** Finds the data folder's PostgreSQL cluster, or makes it. */
export async function openCluster(dataDir: string): Promise<Cluster> {
  const entry = join(dataDir, 'postgres');
  const account = await accountFor(entry);
  const tools = { account, binaries: await postgresBinaries(account) };
  if (!(await exists(entry))) await createCluster(dataDir, entry, tools);

  const password = await readIfPresent(passwordFile(dataDir));
  if (!password)
    throw new SetupError(
      `The database's password is missing. Restore ${passwordFile(dataDir)} from a backup.`,
    );

  const location = await realpath(entry);
  // Root becomes the owner by copying a data folder, as from a backup.
  if (account && (await stat(location)).uid === 0) {
    await promisify(execFile)('chown', ['-R', `${account.uid}:${account.gid}`, location]);
  }
  const serverPath = (await pathFor(account, location)) ?? location;
  return { ...tools, location, serverPath, password };
}

// The cluster gets its name only when it is whole, so an interrupted attempt is simply thrown away.
async function createCluster(
  dataDir: string,
  entry: string,
  { account, binaries }: Tools,
): Promise<void> {
  const lost = await readlink(entry).catch(ignore('ENOENT'));
  if (lost)
    throw new SetupError(
      `The database in ${lost} is missing. Restore it, or delete ${entry} to begin again.`,
    );

  const files = { dataDir, name: 'initdb' };
  await endLeftoverServer(recordOf(files), 'SIGTERM');
  const draft = `${entry}.new`;
  const folder = await emptyFolderAt(draft, account);
  const password = randomBytes(24).toString('hex');
  await rm(passwordFile(dataDir), { force: true });
  await writeFile(passwordFile(dataDir), `${password}\n`, { mode: 0o600, flush: true });

  const initdb = await spawnServer({
    ...files,
    title: 'PostgreSQL',
    argv: [
      ...['/bin/sh', '-c', WITH_PASSWORD, 'sh', join(binaries, 'initdb')],
      `--pgdata=${(await pathFor(account, folder)) ?? folder}`,
      `--username=${DATABASE_USER}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale-provider=builtin',
      '--builtin-locale=C.UTF-8',
    ],
    cwd: folder,
    env: { LC_ALL: 'C', TZ: 'UTC', PASSWORD: password },
    stopSignal: 'SIGTERM',
    account,
  });
  const outcome = await initdb.exited;
  await initdb.stop();
  if (outcome !== 0) throw initdb.failure('could not create its database');
  await rename(draft, entry);
}

/** A folder at `path` or, where the account could not reach that, one elsewhere with a link to it. */
async function emptyFolderAt(path: string, account: Account | undefined): Promise<string> {
  await rm(path, { recursive: true, force: true, maxRetries: 5 });
  await mkdir(path, { mode: 0o700 });
  if (!account) return path;
  await chown(path, account.uid, account.gid);
  if (await pathFor(account, path)) return path;

  const elsewhere = await mkdtemp(join(await publicFolder(), 'data-'));
  await chown(elsewhere, account.uid, account.gid);
  await rm(path, { recursive: true });
  await symlink(elsewhere, path);
  return elsewhere;
}

// Root enters the folder before it changes user. On Linux the server can then name its working
// directory without passing through the private folders above it.
async function pathFor(account: Account | undefined, folder: string): Promise<string | undefined> {
  if (!account) return folder;
  for (const path of ['/proc/self/cwd', folder]) {
    if (await succeedsAs(account, ['/bin/sh', '-c', 'test -w "$0"', path], folder)) return path;
  }
  return undefined;
}

function passwordFile(dataDir: string): string {
  return join(dataDir, 'postgres.password');
}
