import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { spawnServer } from '../../cli/embedded/server-process.js';
import { eventually } from '../support/eventually.js';
import { scratchFolder, stoppedAfterTest } from './scratch.js';

test('a log is rotated while its server runs, and stays private', async () => {
  const dataDir = scratchFolder();
  const flood = (bytes: number) =>
    `head -c ${bytes} /dev/zero >&2; while [ -s noisy.log ]; do sleep 0.1; done;`;
  const script = `${flood(10_000_001)} ${flood(10_000_002)} echo calm; exec sleep 60`;
  const server = await spawnServer({
    ...{ title: 'Noisy', name: 'noisy', dataDir, cwd: dataDir, stopSignal: 'SIGTERM' },
    ...{ argv: ['/bin/sh', '-c', script], env: { PATH: process.env.PATH } },
  });
  stoppedAfterTest(server);

  await eventually(() => expect(server.output() === 'calm\n').toBe(true));
  expect(readFileSync(join(dataDir, 'noisy.log'), 'utf8')).toBe('calm\n');
  const { size, mode } = statSync(join(dataDir, 'noisy.log.old'));
  expect([size, mode & 0o777]).toEqual([10_000_002, 0o600]);
});
