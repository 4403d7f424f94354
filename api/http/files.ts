// Bodies and answers that are too large to hold in memory.
import { pipeline } from 'node:stream/promises';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { LIMITS, pastLimit } from '../../domain/files/table.js';
import { HttpError } from './problem.js';

export const CSV_FILE = {
  resultType: 'text/csv',
  result: z.string().meta({ description: 'UTF-8, with a byte-order mark' }),
};

/** What a route with `fileBody` is being sent. One that says it is too large is not read at all. */
export async function* uploadOf(
  request: Request,
  response: Response,
  limit: number = LIMITS.fileBytes,
): AsyncGenerator<Buffer> {
  const check = (size: number): void => {
    if (size <= limit) return;
    response.set('Connection', 'close');
    const { code, message } = pastLimit('file_too_large', 'The file has', limit, 'MB');
    throw new HttpError(413, code, message);
  };
  check(Number(request.get('content-length') ?? 0));
  let size = 0;
  try {
    // Destroying the request would take the answer's connection with it.
    for await (const chunk of request.iterator({
      destroyOnReturn: false,
    }) as AsyncIterable<Buffer>) {
      check((size += chunk.length));
      yield chunk;
    }
  } catch (error) {
    if (error instanceof HttpError) throw error;
    throw new HttpError(400, 'upload_cut_short', 'The file did not arrive whole.');
  }
}

/** A failure part of the way breaks the connection, so that half a file never looks whole. */
export async function sendCsv(
  response: Response,
  name: string,
  lines: AsyncIterable<string>,
): Promise<string> {
  response.attachment(name).set('Cache-Control', 'no-store');
  await pipeline(lines, response).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
  return name;
}
