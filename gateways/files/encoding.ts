// Finds how a text file's characters are written.
import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { quoted } from '../../domain/files/cells.js';
import { LIMITS, tooManyLines, unreadable } from '../../domain/files/table.js';
import { Refusal } from '../../domain/refusal.js';
import { likeliestCodePage } from './code-page.js';

export interface Encoding {
  name: string;
  caveat: string | null;
}

const MARKS = [
  ['fffe0000', 'UTF-32LE'],
  ['0000feff', 'UTF-32BE'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
] as const;
const SAMPLE_WORDS = 2000;

export async function findEncoding(path: string, head: Buffer, chosen?: string): Promise<Encoding> {
  if (chosen && !iconv.encodingExists(chosen)) {
    const message = 'must be one such as utf-8, utf-16le or windows-1252';
    throw Refusal.malformed('invalid_request', [{ field: 'encoding', message }]);
  }
  const marked = MARKS.find(([mark]) => head.toString('hex', 0, 4).startsWith(mark))?.[1];
  const certain = marked ?? chosen ?? unmarkedUtf16(head);
  if (certain) return { name: certain, caveat: null };

  const { words, brokenLine, soundWords } = await scan(path);
  if (brokenLine === null) return { name: 'UTF-8', caveat: null };
  // Text in a code page is hardly ever valid UTF-8 by chance.
  if (soundWords * 2 >= words.length || head.toString('hex', 0, 3) === 'efbbbf') {
    throw unreadable(
      `The file is UTF-8, but line ${brokenLine} is not. Type that line's accented letters again, or choose with --encoding (encoding in the API).`,
    );
  }
  const name = likeliestCodePage(words);
  return {
    name,
    caveat: `The file does not say its encoding, and was read as ${name}. Check the spelling of line ${brokenLine}; if it is wrong, give --encoding (encoding in the API), such as ${quoted(name === 'windows-1250' ? 'windows-1252' : 'windows-1250')}.`,
  };
}

/** Headers and emails are mostly ASCII, in which every other byte of UTF-16 is zero. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = (parity: number): number =>
    head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > head.length / 5 && zeros(0) < zeros(1) / 4) return 'UTF-16LE';
  return zeros(0) > head.length / 5 && zeros(1) < zeros(0) / 4 ? 'UTF-16BE' : undefined;
}

interface Scan {
  /** Some words that are not ASCII, and how many of them are valid UTF-8. */
  words: Buffer[];
  soundWords: number;
  brokenLine: number | null;
}

/** Reads the whole file, because its only accent may be on its last line. */
async function scan(path: string): Promise<Scan> {
  const found: Scan = { words: [], soundWords: 0, brokenLine: null };
  let line = 0;
  let rest = '';
  const look = (text: string): void => {
    line += 1;
    if (line > LIMITS.lines) throw tooManyLines();
    if (!/[\x80-\xff]/.test(text)) return;
    if (found.brokenLine === null && !isUtf8(Buffer.from(text, 'latin1'))) found.brokenLine = line;
    if (found.words.length >= SAMPLE_WORDS) return;
    for (const word of text.split(/[ ,;\t"]+/).filter((each) => /[\x80-\xff]/.test(each))) {
      const bytes = Buffer.from(word, 'latin1');
      found.words.push(bytes.subarray(0, 100));
      found.soundWords += Number(isUtf8(bytes));
    }
  };
  for await (const chunk of createReadStream(path, 'latin1') as AsyncIterable<string>) {
    const lines = (rest + chunk).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop() ?? '';
    lines.forEach(look);
    // The parser will refuse a row as long as this, and name it.
    if (rest.length > LIMITS.rowBytes * 4) return found;
  }
  if (rest) look(rest);
  return found;
}
