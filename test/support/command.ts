// The built `tenure` command, run as a user runs it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Api } from './api.js';
import { closeLater } from './cleanup.js';
import { eventually } from './eventually.js';

export function launch(args: string[], settings = {}) {
  const { PATH, HOME, TEST_TEMPORAL } = process.env;
  const env = { PATH, HOME, TENURE_TEMPORAL_BIN: TEST_TEMPORAL, PORT: '0', ...settings };
  // A group of its own, as a terminal gives it.
  const child = spawn(process.execPath, [resolve('dist/cli/tenure.js'), ...args], {
    env,
    detached: true,
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  closeLater(() => {
    child.kill();
    return ended;
  });
  return {
    child,
    output,
    ended,
    ctrlC() {
      process.kill(-child.pid, 'SIGINT');
      return ended;
    },
  };
}

export const tenure = (args: string[], settings = {}) => launch(args, settings).ended;

/** Runs `tenure start`, and signs in as its banner says. */
export async function startTenure(settings) {
  const running = launch(['start'], settings);
  const [, keyFile, url] = await eventually(() => {
    const banner = /Bearer (?:\$\(cat '(.*)'\)|\$TENURE_ADMIN_KEY)" (\S+)\/api/.exec(
      running.output.stdout,
    );
    if (!banner) throw new Error(`Not started: ${running.output.stderr}`);
    return banner;
  }, 80_000);
  return {
    ...running,
    api: new Api(url, settings.TENURE_ADMIN_KEY ?? readFileSync(keyFile, 'utf8').trim()),
  };
}

/** The pids of the embedded servers, from their records in the data folder. */
export function serverPids(dataDir: string) {
  return ['postgres', 'temporal']
    .filter((name) => readdirSync(dataDir).includes(`${name}.process`))
    .map((name) => parseInt(readFileSync(`${dataDir}/${name}.process`, 'utf8')));
}
