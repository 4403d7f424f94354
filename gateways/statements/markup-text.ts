// The text of an XML or OFX file, which may say how it is encoded.
import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import iconv from 'iconv-lite';
import type { WrittenLines } from '../../domain/statements/written-lines.js';
import { findEncoding } from '../files/encoding.js';

export async function markupText(
  path: string,
  hints: { encoding?: string },
  found: WrittenLines,
): Promise<string> {
  const bytes = await readFile(path);
  const head = bytes.subarray(0, 4096);
  // Banks declare 1252 and write UTF-8, which a code page hardly ever is by chance.
  const evident = isUtf8(bytes) && !head.includes(0) ? 'utf-8' : declaredCodePage(head);
  const { name, caveat } = await findEncoding(path, head, hints.encoding ?? evident);
  if (caveat) found.note(caveat);
  return iconv.decode(bytes, name).replace(/\r\n?/g, '\n');
}

function declaredCodePage(head: Buffer): string | undefined {
  const [, name = ''] = /(?:encoding=["']|CHARSET: *)([\w-]+)/.exec(head.toString('latin1')) ?? [];
  if (/^(iso-?)?8859-1$/i.test(name)) return 'windows-1252';
  return iconv.encodingExists(name) && !/utf|ascii/i.test(name) ? name : undefined;
}

/** Gives the line of a place in the text. Places must be asked for in order. */
export function lineCounter(text: string): (index: number) => number {
  let line = 1;
  let next = text.indexOf('\n');
  return (index) => {
    for (; next >= 0 && next < index; next = text.indexOf('\n', next + 1)) line += 1;
    return line;
  };
}
