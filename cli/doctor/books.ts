import { countFindings } from '../../ledger/books/check-books.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { counted } from '../process/print.js';
import { findingsAbout, type Finding } from './finding.js';

export async function checkBooks(reading: Reading): Promise<Finding> {
  const { ok, warn } = findingsAbout('Books');
  const count = await countFindings(reading);
  if (count === 0) return ok('Money and time add up.');
  return warn(
    `The books check has ${counted(count, 'finding')}.`,
    'See /api/v1/books, or "Needs attention" in the console.',
  );
}
