import { createReadStream } from 'node:fs';
import { SetupError } from '../process/setup-error.js';

/** `-` is the standard input. */
export async function* piped(path: string): AsyncGenerator<Buffer> {
  try {
    yield* path === '-' ? process.stdin : createReadStream(path);
  } catch (error) {
    cannotRead(path)(error as Error);
  }
}

export function cannotRead(path: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    throw error.syscall ? new SetupError(`${path} cannot be read (${error.code}).`) : error;
  };
}
