import { createHash } from 'node:crypto';
import { Refusal } from '../../domain/refusal.js';
import type { Logo } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';

const MOST_BYTES = 500_000;
// What every mail program shows. An SVG could also hold a script.
const STARTS = { 'image/png': '89504e470d0a1a0a', 'image/jpeg': 'ffd8ff' };

/** Gives the id for the configuration. */
export async function storeLogo({ db }: Reading, file: AsyncIterable<Buffer>): Promise<string> {
  let content = Buffer.alloc(0);
  for await (const chunk of file) {
    content = Buffer.concat([content, chunk]);
    if (content.length > MOST_BYTES)
      throw Refusal.field('file_too_large', 'file', `must be at most ${MOST_BYTES / 1000} KB`);
  }
  const [type] =
    Object.entries(STARTS).find(([, start]) => content.toString('hex', 0, 8).startsWith(start)) ??
    [];
  if (!type) throw Refusal.field('not_a_picture', 'file', 'must be a PNG or JPEG picture');
  const id = createHash('sha256').update(content).digest('hex').slice(0, 20);
  await db.logo.createMany({ data: { id, type, content }, skipDuplicates: true });
  return id;
}

export async function findLogo({ db }: Reading, id: string): Promise<Logo> {
  const logo = await db.logo.findUnique({ where: { id } });
  if (!logo) throw Refusal.missing('logo', id);
  return logo;
}
