// A backup is gzipped JSON lines: a header, batches of rows, and the sequences, which mark its end.
import { createReadStream, createWriteStream } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline as connect } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';
import { knownMigrations } from '../parts/migrate.js';
import { SetupError } from '../process/setup-error.js';

export const FORMAT = 1;
const OPENING = '{"tenureBackup":';

const header = z.object({
  tenureBackup: z.literal(FORMAT),
  takenAt: z.iso.datetime(),
  migrations: z.array(z.string()),
});
const entry = z.union([
  header,
  z.object({ table: z.string(), rows: z.array(z.string()) }),
  z.object({ sequences: z.record(z.string(), z.string()) }),
]);

export type Header = z.infer<typeof header>;
export type Entry = z.infer<typeof entry>;

/** The file gets its name only when it is whole and on the disk. */
export async function writeBackup(
  path: string,
  entries: AsyncIterable<Entry>,
  signal: AbortSignal,
): Promise<void> {
  const draft = `${path}.${process.pid}.partial`;
  async function* lines(): AsyncGenerator<string> {
    for await (const each of entries) yield `${JSON.stringify(each)}\n`;
  }
  const file = createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true });
  try {
    await pipeline(lines, createGzip(), file, { signal });
    await rename(draft, path);
    const folder = await open(dirname(path));
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    const { code, message } = error as NodeJS.ErrnoException;
    const why = file.errored === error && code?.startsWith('E') ? code : message;
    throw new SetupError(`The backup to ${path} failed (${why}).`, { cause: error });
  }
}

/** Reads it to the end, so that a restore begins only with a file that it can finish. */
export async function checkBackup(path: string): Promise<Header> {
  let first: Entry | undefined;
  for await (const each of readBackup(path)) first ??= each;
  const found = header.parse(first);
  const known = await knownMigrations();
  if (found.migrations.some((name) => !known.includes(name))) throw fromLaterRelease(path);
  return found;
}

export async function* readBackup(path: string): AsyncGenerator<Entry> {
  const damaged = new SetupError(`${path} is cut short or damaged. Use another backup.`);
  let last: Entry | undefined;
  try {
    for await (const line of linesOf(path)) {
      const value = JSON.parse(line) as Record<string, unknown>;
      if (Number(value.tenureBackup) > FORMAT) throw fromLaterRelease(path);
      yield (last = entry.parse(value));
    }
  } catch (error) {
    if (error instanceof SetupError) throw error;
    const { syscall, code, message } = error as NodeJS.ErrnoException;
    if (syscall) throw new SetupError(`${path} cannot be read (${code}).`);
    throw message === 'incorrect header check' ? foreign(path) : damaged;
  }
  if (!last || !('sequences' in last)) throw damaged;
}

// Not readline: later versions of Node also end a line at U+2028, which a name may hold.
async function* linesOf(path: string): AsyncGenerator<string> {
  const text = connect(createReadStream(path), createGunzip(), () => undefined).setEncoding('utf8');
  let rest: string | undefined;
  for await (const chunk of text as AsyncIterable<string>) {
    if (rest === undefined && !OPENING.startsWith(chunk.slice(0, OPENING.length)))
      throw foreign(path);
    const lines = chunk.split('\n');
    lines[0] = (rest ?? '') + lines[0];
    rest = lines.pop();
    yield* lines;
  }
}

function foreign(path: string): SetupError {
  return new SetupError(`${path} is not a file that "tenure backup" made.`);
}

function fromLaterRelease(path: string): SetupError {
  return new SetupError(`${path} is from a later release of Tenure. Upgrade, then restore it.`);
}
