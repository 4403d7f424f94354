import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const BENCH = new URL('..', import.meta.url);
const changedAt = (path) => statSync(new URL(path, BENCH), { throwIfNoEntry: false })?.mtimeMs ?? 0;

export function installPeers() {
  if (changedAt('node_modules/.package-lock.json') >= changedAt('package-lock.json')) return;
  console.log('Installing the peers...');
  execFileSync('npm', ['ci', '--no-audit', '--loglevel=error'], { cwd: BENCH, stdio: 'inherit' });
}

const RELEASED = '2b2cab5';

/** Builds release 0.1 from the repository's history, once, and gives its folder. */
export function installRelease() {
  const cwd = join(homedir(), '.cache', 'tenure', `release-${RELEASED}`);
  if (!existsSync(`${cwd}/package.json`)) {
    console.log('  Building release 0.1...');
    const input = execFileSync('git', ['archive', RELEASED], {
      cwd: new URL('..', BENCH),
      maxBuffer: 1e9,
    });
    mkdirSync(cwd, { recursive: true });
    execFileSync('tar', ['-x'], { cwd, input });
  }
  execFileSync(process.execPath, ['cli/set-up.js'], { cwd, stdio: 'inherit' });
  return cwd;
}
