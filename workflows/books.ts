import { continueAsNew, proxyActivities, workflowInfo } from '@temporalio/workflow';
import type { BooksActivities, BooksProgress } from '../activities/books.js';
import { LONG_WORK } from './scheduling/retries.js';

const { checkSomeBooks } = proxyActivities<BooksActivities>({
  ...LONG_WORK,
  startToCloseTimeout: '2 minutes',
});

/** Brings what the books check finds to "Needs attention". Gives how many members and findings. */
export async function checkBooks(from?: BooksProgress): Promise<BooksProgress['report']> {
  let progress = await checkSomeBooks(from);
  while (progress.after !== null) {
    if (workflowInfo().continueAsNewSuggested) await continueAsNew<typeof checkBooks>(progress);
    progress = await checkSomeBooks(progress);
  }
  return progress.report;
}
