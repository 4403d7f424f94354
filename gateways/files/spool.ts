import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { LIMITS, pastLimit } from '../../domain/files/table.js';

/** Keeps a stream in a private file while `work` runs: a zip archive is read from its end. */
export async function withSpooled<Result>(
  source: AsyncIterable<Buffer>,
  work: (path: string) => Promise<Result>,
  limit: number = LIMITS.fileBytes,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'tenure-upload-'));
  try {
    const path = join(folder, 'file');
    await pipeline(withinLimit(source, limit), createWriteStream(path, { mode: 0o600 }));
    return await work(path);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function* withinLimit(source: AsyncIterable<Buffer>, limit: number): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of source) {
    size += chunk.length;
    if (size > limit) throw pastLimit('file_too_large', 'The file has', limit, 'MB');
    yield chunk;
  }
}
