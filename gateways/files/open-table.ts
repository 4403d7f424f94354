// Tells a file's format from its content, since names and content types are often wrong.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { fileTooLarge, LIMITS, unreadable, type FileTable } from '../../domain/files/table.js';
import { openText, type TextHints } from './text-table.js';
import { openWorkbook } from './workbook.js';

export interface FileHints extends TextHints {
  sheet?: string;
}

const OTHER_FORMATS: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, 'an old .xls workbook, or one with a password'],
  [/^%PDF/, 'a PDF document'],
  [/^\p{Control}\x8b/u, 'compressed with gzip'],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i, 'a web page or XML'],
  [/^(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"/, 'JSON'],
];

export async function openTable(path: string, hints: FileHints = {}): Promise<FileTable> {
  const { size } = await stat(path);
  if (size > LIMITS.fileBytes) throw fileTooLarge();
  if (size === 0) throw unreadable('The file is empty.');
  const head = await buffer(createReadStream(path, { end: 4095 }));
  const start = head.toString('latin1');
  if (start.startsWith('PK\x03\x04')) return openWorkbook(path, hints);
  if (/^--\S+\r\ncontent-disposition: form-data/i.test(start)) {
    throw unreadable('This is a form. Send the file itself as the body: curl --data-binary @FILE.');
  }
  const other = OTHER_FORMATS.find(([mark]) => mark.test(start));
  if (other) throw unreadable(`The file is ${other[1]}. Save it as CSV or as a plain .xlsx.`);
  return openText(path, head, hints);
}
