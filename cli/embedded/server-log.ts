import { closeSync, fstatSync, openSync, readFileSync, renameSync, statSync } from 'node:fs';

const ROTATE_AT_BYTES = 10_000_000;

export interface ServerLog {
  path: string;
  fd: number;
  close(): void;
  /** What was written since the log was opened. */
  read: () => string;
}

export function openLog(path: string): ServerLog {
  const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  if (size > ROTATE_AT_BYTES) renameSync(path, `${path}.old`);
  const fd = openSync(path, 'a', 0o600);
  const start = fstatSync(fd).size;
  return { path, fd, close: () => closeSync(fd), read: () => readFrom(path, start) };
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
