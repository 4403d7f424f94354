import type { Reading } from '../records/ledger.js';
import { listed, type ListedMember } from '../reports/member-list.js';
import { standingWhere, type StandingFilter } from '../reports/standing.js';
import { inPages } from './in-pages.js';

/** The members list as CSV, one row a person, by number. */
export function exportList(
  reading: Reading,
  filter: StandingFilter,
  columns: { label: string; text: (row: ListedMember) => string }[],
): AsyncIterable<string> {
  return inPages(
    columns.map(({ label }) => label),
    async (window) => {
      const where = { ...window.where, ...standingWhere(reading, filter) };
      const members = await reading.db.member.findMany({ ...window, where });
      const rows = (await listed(reading, filter, members)).map((row) =>
        columns.map(({ text }) => text(row)),
      );
      return { rows, last: members.at(-1) };
    },
  );
}
