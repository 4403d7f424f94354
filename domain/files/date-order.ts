// Settles, from all the values of a column, whether it puts the day or the month first.
import { dayInWords } from '../calendar.js';
import { Refusal } from '../refusal.js';
import { quoted } from './cells.js';
import type { ImportOptions } from './options.js';
import type { DateOrder, WrittenDate } from './written-date.js';

interface Witness {
  line: number;
  text: string;
  date: WrittenDate;
}

const HOW_TO_CHOOSE = 'Import again with --date-order dmy or mdy (dateOrder in the API).';

export class DateOrderSurvey {
  private readonly first: Partial<Record<DateOrder | 'either', Witness>> = {};
  /** Date cells, which a workbook gives as ISO days: one that reads both ways, and whether all do. */
  private swappable?: Witness;
  private allSwappable = true;
  private hasEither = false;

  constructor(private readonly column: string) {}

  /** A value that the import will not use is evidence, but need not be settled. */
  observe(witness: Witness, { used }: { used: boolean }): void {
    const { dmy, mdy } = witness.date;
    const [, month, date] = /^\d{4}-(\d\d)-(\d\d)$/.exec(witness.text) ?? [];
    if (Number(date) > 12) this.allSwappable = false;
    else if (month !== date) this.swappable ??= witness;
    if (dmy && mdy && dmy !== mdy) this.hasEither = true;
    if (dmy === mdy) return;
    if (!mdy) this.first.dmy ??= witness;
    else if (!dmy) this.first.mdy ??= witness;
    else if (used) this.first.either ??= witness;
  }

  /** The order that the column's own values prove. */
  get proven(): DateOrder | undefined {
    const { dmy, mdy } = this.first;
    return !dmy === !mdy ? undefined : dmy ? 'dmy' : 'mdy';
  }

  get isHalfConverted(): boolean {
    return !!this.proven && !!this.swappable && this.allSwappable && !this.hasEither;
  }

  /** A spreadsheet set to the other order turns into dates just the texts that it can misread. */
  isSwapped(chosen: ImportOptions['dateCells']): boolean {
    const { swappable, proven } = this;
    const text = proven && this.first[proven];
    if (!swappable || !this.allSwappable || this.hasEither) return false;
    // What was done to one column was done to all, also to one that it left no text in.
    if (chosen || !text) return chosen === 'swapped';
    throw new Refusal(
      'against-rules',
      'dates_half_converted',
      `The column ${quoted(this.column)} has text such as ${quoted(text.text)} (line ${text.line}) beside date cells whose day and month may have been swapped: line ${swappable.line} holds ${dayInWords(swappable.text)}. Check it, and import again with --date-cells swapped or as-shown (dateCells in the API).`,
    );
  }

  /** Null if no value depends on the order. `others` is the one that the other columns agree on. */
  settle(chosen?: DateOrder, others?: DateOrder): DateOrder | null {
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
    if (others) return others;
    const readings = [either.date.dmy, either.date.mdy].map((day) => dayInWords(day ?? ''));
    throw new Refusal(
      'against-rules',
      'date_order_ambiguous',
      `Line ${either.line}: ${quoted(either.text)} under ${quoted(this.column)} could be ${readings.join(' or ')}. ${HOW_TO_CHOOSE}`,
    );
  }
}
