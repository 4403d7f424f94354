import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { transformFileSync } from '@swc/core';
import { claimDataFolder } from '../../cli/embedded/data-folder.js';
import { findTemporalBinary } from '../../cli/embedded/temporal-binary.js';
import { waitUntil } from '../../cli/embedded/wait-until.js';
import { familyOf, serverPid, sql, stillRunning } from './probes.js';
import { afterTest, scratchFolder } from './scratch.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

interface Host {
  child: ChildProcess;
  pid: number;
  family: number[];
  url: string;
  uiUrl: string;
}

let script: string;
let dataDir: string;

beforeEach(() => {
  const out = scratchFolder();
  const embedded = readdirSync(join(root, 'cli/embedded')).map((name) => `cli/embedded/${name}`);
  const sources = [...embedded, 'cli/process/setup-error.ts', 'test/embedded/host.ts'];
  for (const source of sources.filter((name) => name.endsWith('.ts'))) {
    const { code } = transformFileSync(join(root, source), { jsc: { target: 'es2023' } });
    mkdirSync(dirname(join(out, source)), { recursive: true });
    writeFileSync(join(out, source.replace(/ts$/, 'js')), code);
  }
  writeFileSync(join(out, 'package.json'), '{"type":"module"}');
  symlinkSync(join(root, 'node_modules'), join(out, 'node_modules'));
  script = join(out, 'test/embedded/host.js');
  dataDir = join(scratchFolder(), 'data');
});

async function startHost(): Promise<Host> {
  const binary = await findTemporalBinary('temporal', process.env.TENURE_TEMPORAL_BIN);
  const child = fork(script, [dataDir, binary], { detached: true, execArgv: [] });
  const pid = Number(child.pid);
  let family = [pid];
  afterTest(async () => {
    child.kill('SIGKILL');
    await allGone(family);
  });
  const [addresses] = (await once(child, 'message')) as [Pick<Host, 'url' | 'uiUrl'>];
  family = familyOf(pid);
  return { child, pid, family, ...addresses };
}

function allGone(pids: number[]): Promise<boolean> {
  return waitUntil(() => stillRunning(pids).length === 0, 15_000);
}

test('the servers outlast Ctrl-C, and go when they are told to', async () => {
  const host = await startHost();
  process.kill(-host.pid, 'SIGINT');
  await once(host.child, 'message');
  await sleep(1_500);
  expect(await sql(host.url, 'SELECT 1 AS up')).toEqual([{ up: 1 }]);
  expect((await fetch(host.uiUrl)).status).toBe(200);

  host.child.send('stop');
  expect(await once(host.child, 'exit')).toEqual([0, null]);
  expect(stillRunning(host.family)).toEqual([]);
});

test('kill -9 leaves no orphans and loses no data, whichever processes it hits', async () => {
  const alone = await startHost();
  await sql(alone.url, "CREATE TABLE members AS SELECT 'Ada' AS name");
  await expect(claimDataFolder(dataDir)).rejects.toThrow(`in use by process ${alone.pid}.`);
  alone.child.kill('SIGKILL');
  expect(await allGone(alone.family)).toBe(true);

  const together = await startHost();
  const servers = (): number[] => ['postgres', 'temporal'].map((name) => serverPid(dataDir, name));
  for (const pid of [...servers(), together.pid]) process.kill(pid, 'SIGKILL');
  await once(together.child, 'exit');

  // Without its watcher, Temporal is left for the next start to find.
  const unwatched = await startHost();
  const [temporal = NaN, watcher = NaN] = familyOf(serverPid(dataDir, 'temporal'));
  for (const pid of [watcher, unwatched.pid]) process.kill(pid, 'SIGKILL');
  await once(unwatched.child, 'exit');
  expect(stillRunning([temporal])).toEqual([temporal]);

  const last = await startHost();
  expect(stillRunning([...together.family, ...unwatched.family])).toEqual([]);
  expect(await sql(last.url, 'TABLE members')).toEqual([{ name: 'Ada' }]);
});
