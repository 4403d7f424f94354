import { booksActivities } from '../../activities/books.js';
import { log } from '../support/api.js';

/** What the daily workflow does. Gives its report. */
export async function checkDaily({ ledger }) {
  const { checkSomeBooks } = booksActivities({ ledger, log } as any);
  let progress = await checkSomeBooks();
  while (progress.after !== null) progress = await checkSomeBooks(progress);
  return progress.report;
}

/** "ada short_term" for each finding, by the member's address. */
export async function findingsOf(club, path = 'books') {
  const members = await club.list('members');
  const handle = (id) => members.find((member) => member.id === id)?.email?.split('@')[0];
  return (await club.list(path)).map(({ member, code }) => `${handle(member)} ${code}`).sort();
}
