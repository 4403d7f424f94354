// Bodies and answers that are too large to hold in memory.
import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import { z } from 'zod';

export const CSV_FILE = z.string().meta({ description: 'CSV in UTF-8, with a byte-order mark' });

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
