import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';

const BENCH = new URL('..', import.meta.url);
const changedAt = (path) => statSync(new URL(path, BENCH), { throwIfNoEntry: false })?.mtimeMs ?? 0;

export function installPeers() {
  if (changedAt('node_modules/.package-lock.json') >= changedAt('package-lock.json')) return;
  console.log('Installing the peers...');
  execFileSync('npm', ['ci', '--no-audit', '--loglevel=error'], { cwd: BENCH, stdio: 'inherit' });
}
