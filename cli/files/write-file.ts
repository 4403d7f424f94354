import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { SetupError } from '../process/setup-error.js';

/** Only its owner may read it, since it holds member data. */
export async function writeLines(
  path: string,
  lines: AsyncIterable<string>,
  signal: AbortSignal,
): Promise<void> {
  await pipeline(lines, createWriteStream(path, { mode: 0o600 }), { signal }).catch(
    (error: NodeJS.ErrnoException) => {
      throw error.syscall ? new SetupError(`${path} cannot be written (${error.code}).`) : error;
    },
  );
}
