// A real `tenure start` in an empty folder, for the checks that feed it files.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export async function until(what, check) {
  for (let tries = 0; tries < 450; tries += 1) {
    const result = await check();
    if (result) return result;
    await setTimeout(200);
  }
  assert.fail(`Gave up waiting until ${what}`);
}

export function startTenure(settings) {
  const dataDir = mkdtempSync(join(tmpdir(), 'tenure-ci-'));
  const { PATH, HOME } = process.env;
  const child = spawn(process.execPath, ['dist/cli/tenure.js', 'start'], {
    env: { PATH, HOME, PORT: '0', TENURE_DATA_DIR: dataDir, LOG_LEVEL: 'error', ...settings },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  let banner = '';
  child.stdout.on('data', (text) => (banner += text));
  return {
    url: () => until('Tenure starts', () => /API +(\S+) /.exec(banner)?.[1]),
    async stop() {
      child.kill();
      await closed;
      rmSync(dataDir, { recursive: true, force: true });
    },
  };
}
