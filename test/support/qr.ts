import { execFileSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { scratchFolder } from './scratch-folder.js';
import { needProgram } from './system-package.js';

// Before any test, since installing it would hold up a server that one has started.
const SCANNER = needProgram('zbarimg', 'zbar-tools');

/** What a scanner that is not ours reads from a picture. */
export async function readQr(png: Buffer) {
  const path = join(await scratchFolder(), 'code.png');
  await writeFile(path, png);
  const options = { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] } as any;
  return execFileSync(
    SCANNER,
    ['--quiet', '--nodbus', '--raw', '--oneshot', '-Sbinary', path],
    options,
  ).toString();
}
