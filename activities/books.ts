import {
  BOOKS_NOT_BEGUN,
  markFindings,
  type BooksProgress,
} from '../ledger/books/mark-findings.js';
import { dropOldDrafts } from '../ledger/statements/drafts.js';
import type { Dependencies } from './dependencies.js';

export type { BooksProgress };

export interface BooksActivities {
  checkSomeBooks(from?: BooksProgress): Promise<BooksProgress>;
}

// Short enough for a worker that is told to stop to finish it.
const STINT_MS = 5000;

export function booksActivities({ ledger, log }: Dependencies): BooksActivities {
  return {
    async checkSomeBooks(from) {
      const until = Date.now() + STINT_MS;
      let { after, report } = from ?? BOOKS_NOT_BEGUN;
      while (after !== null && Date.now() < until)
        ({ after, report } = await markFindings(await ledger.read(), { after, report }));
      if (after === null) {
        log.info({ report }, 'The books were checked');
        await dropOldDrafts(await ledger.read());
      }
      return { after, report };
    },
  };
}
