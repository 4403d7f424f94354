// Settles, from all the values of a column, whether it puts the day or the month first.
import { dayInWords } from '../calendar.js';
import { Refusal } from '../refusal.js';
import { quoted } from './cells.js';
import type { DateOrder, WrittenDate } from './written-date.js';

interface Witness {
  line: number;
  text: string;
  date: WrittenDate;
}

const HOW_TO_CHOOSE = 'Import again with --date-order dmy or mdy (dateOrder in the API).';

export class DateOrderSurvey {
  private readonly first: Partial<Record<DateOrder | 'either', Witness>> = {};

  constructor(private readonly column: string) {}

  /** A value that the import will not use is evidence, but need not be settled. */
  observe(witness: Witness, { used }: { used: boolean }): void {
    const { dmy, mdy } = witness.date;
    if (dmy === mdy) return;
    if (!mdy) this.first.dmy ??= witness;
    else if (!dmy) this.first.mdy ??= witness;
    else if (used) this.first.either ??= witness;
  }

  /** Null if no value depends on the order. */
  settle(chosen?: DateOrder): DateOrder | null {
    const { dmy, mdy, either } = this.first;
    if (!dmy && !mdy && !either) return null;
    if (chosen) return chosen;
    if (dmy && mdy) {
      throw new Refusal(
        'against-rules',
        'date_order_mixed',
        `The column ${quoted(this.column)} has the day first on line ${dmy.line} (${quoted(dmy.text)}) and the month first on line ${mdy.line} (${quoted(mdy.text)}). ${HOW_TO_CHOOSE} Rows that do not fit will be refused.`,
      );
    }
    if (dmy || mdy || !either) return dmy ? 'dmy' : 'mdy';
    const readings = [either.date.dmy, either.date.mdy].map((day) => dayInWords(day ?? ''));
    throw new Refusal(
      'against-rules',
      'date_order_ambiguous',
      `Line ${either.line}: ${quoted(either.text)} under ${quoted(this.column)} could be ${readings.join(' or ')}. ${HOW_TO_CHOOSE}`,
    );
  }
}
