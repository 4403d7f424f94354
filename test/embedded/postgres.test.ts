import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { startPostgres, type EmbeddedPostgres } from '../../cli/embedded/postgres.js';
import { familyOf, serverPid, sql, stillRunning } from './probes.js';
import { afterTest, scratchFolder, stoppedAfterTest } from './scratch.js';

async function start(dataDir: string): Promise<EmbeddedPostgres> {
  return stoppedAfterTest(await startPostgres({ dataDir }));
}

test('it is private and durable, and stops without a trace', async () => {
  const dataDir = join(scratchFolder(), 'a "data" folder');
  // What an interrupted first start leaves.
  mkdirSync(join(dataDir, 'postgres.new/base'), { recursive: true });
  writeFileSync(join(dataDir, 'postgres.password'), '', { mode: 0o644 });
  const server = await start(dataDir);

  const settings = `SELECT current_database() AS database, current_setting('server_encoding') AS encoding,
    current_setting('fsync') AS fsync, current_setting('max_connections') AS connections,
    current_setting('listen_addresses') AS host`;
  expect(await sql(server.url, settings)).toEqual([
    { database: 'tenure', encoding: 'UTF8', fsync: 'on', connections: '200', host: '127.0.0.1' },
  ]);
  await expect(sql(server.url.replace(/:\w+@/, ':wrong@'), 'SELECT')).rejects.toThrow('password');
  expect(statSync(join(dataDir, 'postgres.password')).mode & 0o777).toBe(0o600);

  const family = familyOf(serverPid(dataDir, 'postgres'));
  await server.stop();
  expect(stillRunning(family)).toEqual([]);
  expect(await Promise.race([server.died, Promise.resolve('silent')])).toBe('silent');
});

test('the data moves with its folder, and steps aside from a busy port', async () => {
  const scratch = scratchFolder();
  const [here, there] = [join(scratch, 'here'), join(scratch, 'there')];
  const first = await start(here);
  await sql(first.url, "CREATE TABLE members AS SELECT 'Ada' AS name");
  await first.stop();
  renameSync(here, there);
  const squatter = createServer();
  await once(squatter.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => squatter.close());
  const { port } = squatter.address() as { port: number };
  writeFileSync(join(there, 'postgres.port'), String(port));

  const [fresh, moved] = await Promise.all([start(here), start(there)]);

  expect(await sql(moved.url, 'TABLE members')).toEqual([{ name: 'Ada' }]);
  await expect(sql(fresh.url, 'TABLE members')).rejects.toThrow('does not exist');

  await moved.stop();
  await once(squatter.close(), 'close');
  writeFileSync(join(there, 'postgres.port'), String(port));
  expect(new URL((await start(there)).url).port).toBe(String(port));
});

test('a crash is reported, and a process that inherits the pid is left alone', async () => {
  const dataDir = join(scratchFolder(), 'data');
  const first = await start(dataDir);
  const pid = serverPid(dataDir, 'postgres');
  process.kill(pid, 'SIGKILL');
  expect((await first.died).message).toMatch(/^PostgreSQL stopped unexpectedly \(SIGKILL\)/);

  const bystander = spawn('sleep', ['60'], { uid: statSync(first.location).uid, cwd: '/' });
  afterTest(() => bystander.kill());
  for (const file of [join(dataDir, 'postgres.process'), join(first.location, 'postmaster.pid')]) {
    writeFileSync(file, readFileSync(file, 'utf8').replace(String(pid), String(bystander.pid)));
  }

  expect(await sql((await start(dataDir)).url, 'SELECT 1 AS up')).toEqual([{ up: 1 }]);
  expect(stillRunning([Number(bystander.pid)])).toEqual([bystander.pid]);
});
