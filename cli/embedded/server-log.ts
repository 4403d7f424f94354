import { closeSync, copyFileSync, fstatSync, ftruncateSync, openSync, readFileSync } from 'node:fs';

const ROTATE_AT_BYTES = 10_000_000;
const CHECK_EVERY_MS = 1000;

export interface ServerLog {
  path: string;
  fd: number;
  close(): void;
  /** What was written since the log was opened or last rotated. */
  read: () => string;
}

/** Keeps the log and one `.old` copy to about 10 MB each, until it is closed. */
export function openLog(path: string): ServerLog {
  const fd = openSync(path, 'a', 0o600);
  let start = fstatSync(fd).size;

  // Copied and emptied, since the server would follow a rename. A pipe would let this process,
  // when busy or dead, hold up the server.
  function rotate(): void {
    if (fstatSync(fd).size <= ROTATE_AT_BYTES) return;
    try {
      copyFileSync(path, `${path}.old`);
    } catch {
      // With the disk full or the file deleted, emptying it matters all the more.
    }
    ftruncateSync(fd);
    start = 0;
  }

  rotate();
  const timer = setInterval(rotate, CHECK_EVERY_MS).unref();
  const close = (): void => {
    clearInterval(timer);
    closeSync(fd);
  };
  return { path, fd, close, read: () => readFrom(path, start) };
}

/** The line most likely to say why a server gave up. */
export function lastComplaint(output: string): string {
  const lines = output.trim().split('\n');
  const line = lines.findLast((each) => /fatal|panic|error/i.test(each)) ?? lines.at(-1) ?? '';
  return line.replace(/\s+/g, ' ').slice(0, 300);
}

function readFrom(path: string, start: number): string {
  try {
    return readFileSync(path).subarray(start).toString();
  } catch {
    // A server often dies because its folder, and so its log, was deleted.
    return '';
  }
}
