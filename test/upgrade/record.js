// Jest runs the recorder, since the fakes and the database server are made for it.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const [path] = process.argv.slice(2);
if (!path || !existsSync(resolve(path, 'dist/cli/tenure.js'))) {
  console.error('Give the path of a built checkout: node test/upgrade/record.js ../tenure-0.1');
  process.exit(1);
}
const { status } = spawnSync('npm', ['test', '--', '--testMatch', '**/recorder/record.ts'], {
  env: { ...process.env, RECORD_RELEASE: resolve(path) },
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
