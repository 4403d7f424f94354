// Tells a statement's format from its content, since banks name their files as they please.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import {
  STATEMENT_LIMITS,
  type BankStatement,
  type StatementHints,
} from '../../domain/statements/statement.js';
import {
  notAStatement,
  statementTooLarge,
  WrittenLines,
} from '../../domain/statements/written-lines.js';
import { readCamt } from './camt.js';
import { markupText } from './markup-text.js';
import { readOfx } from './ofx.js';
import { readTable } from './table.js';

const OFX = /^(OFXHEADER *:|DATA:OFX|(<[?!][^>]*>\s*)*<OFX[\s>])/i;
const CAMT = /^<.*\bBkToCstmr(Stmt|AcctRpt|DbtCdtNtfctn)\b/s;
const OTHER_FORMATS: [RegExp, string][] = [
  [/^%PDF/, 'a PDF document, which cannot be read'],
  [/^\{1:F|^:20:[^]*^:(25|60F):/m, 'in the MT940 format, which cannot be read'],
  [/^!(Type|Account|Option)/i, 'in the QIF format, which cannot be read'],
  [/^\xd0\xcf.\xe0/, 'an old .xls workbook, or one with a password, which cannot be read'],
  [/^(\x89PNG|\xff\xd8\xff)/, 'a picture'],
  [/^\p{Control}\x8b/u, 'compressed with gzip, which cannot be read'],
  [/^<[?!a-z]/i, 'a web page, or XML that is no bank statement'],
  [/^(\[\s*)?\{\s*"/, 'JSON, which cannot be read'],
];

export async function readStatement(path: string, hints: StatementHints): Promise<BankStatement> {
  if ((await stat(path)).size > STATEMENT_LIMITS.fileBytes) throw statementTooLarge();
  const head = await buffer(createReadStream(path, { end: 16_383 }));
  // Without its zero bytes, UTF-16 shows the same marks as any other encoding.
  const start = head
    .toString('latin1')
    .replaceAll('\0', '')
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)*\s*/, '');
  if (!start) throw notAStatement('empty');

  const found = new WrittenLines();
  if (CAMT.test(start)) {
    await readCamt(await markupText(path, hints, found), hints, found);
    return found.finish('camt.053');
  }
  if (OFX.test(start)) {
    readOfx(await markupText(path, hints, found), hints, found);
    return found.finish('ofx');
  }
  const other = OTHER_FORMATS.find(([mark]) => mark.test(start));
  if (other) throw notAStatement(other[1]);
  await readTable(path, hints, found);
  return found.finish('csv');
}
