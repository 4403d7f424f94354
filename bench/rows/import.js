// The import has a benchmark of its own, which docs/import.md describes. This runs it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export async function measure(rig, { sized, rounds }) {
  const script = fileURLToPath(new URL('../import/run.js', import.meta.url));
  const args = ['--rows', `${sized(10_000)},${sized(100_000)}`, '--rounds', `${rounds}`];
  const [code] = await once(
    spawn(process.execPath, [script, ...args], { stdio: 'inherit' }),
    'exit',
  );
  if (code !== 0) process.exitCode = 1;
  return [];
}
