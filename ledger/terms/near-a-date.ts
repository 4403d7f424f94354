import { roughDays } from '../../domain/calendar.js';
import type { Reminder } from '../../domain/config/plan.js';
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';

const DAY_MS = 86_400_000;
// Covers months of uneven length, the hour of sending and clock changes.
const MARGIN_DAYS = 5;

/** Narrows a forecast to terms with a date close enough for something to fall before `until`. */
export function nearADate({ reminderRules, now }: Reading, until: Date): Prisma.TermWhereInput {
  const rules = [...reminderRules.values()].flat();
  const offsets = (anchors: Reminder['anchor'][]): number[] => [
    0,
    ...rules
      .filter(({ anchor }) => anchors.includes(anchor))
      .map(({ offset }) => roughDays(offset)),
  ];
  const before = (from: Date, days: number): Date => new Date(from.getTime() - days * DAY_MS);
  const [start, end] = [offsets(['start']), offsets(['end', 'cutoff'])];
  return {
    OR: [
      { endsAt: { lte: before(until, Math.min(...end) - MARGIN_DAYS) } },
      {
        startsAt: {
          gte: before(now, Math.max(...start) + MARGIN_DAYS),
          lte: before(until, Math.min(...start) - MARGIN_DAYS),
        },
      },
    ],
  };
}
