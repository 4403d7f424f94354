import { markBooks } from '../records/books-mark.js';
import type { Declaration } from './declaration.js';

export const booksMarks = {
  tables: ['BooksMark'],
  // The daily check takes the duplicate's marks off.
  merge: (change, { to }) => markBooks(change, to),
  export: 'A mark says only that the books check is to look at them.',
  erase: 'Amounts and dates stay, and so they are still checked.',
} satisfies Declaration;
