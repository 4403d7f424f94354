// A bank statement, once its format no longer matters.
import type { Day } from '../calendar.js';
import type { DateOrder } from '../files/written-date.js';

/** One booked movement of money. An entry that holds several transfers gives a line for each. */
export interface BankLine {
  bookedOn: Day;
  /** In minor units. Negative for money that went out. */
  amount: number;
  /** In lower case. The club's, where the file states none. */
  currency: string;
  /** The other party, and their account, where the file has them apart from the text. */
  party: string | null;
  partyAccount: string | null;
  /** All that the payer and the bank wrote, as one line. */
  text: string;
  /** The bank's own id for the line. */
  bankId: string | null;
  /** The club's account. */
  account: string | null;
  /** The bank says that it takes back an earlier line. */
  reversal: boolean;
}

export interface BankStatement {
  format: 'camt.053' | 'ofx' | 'csv';
  /** What the reader had to assume or leave out, in words for a treasurer. */
  notes: string[];
  lines: BankLine[];
}

export const STATEMENT_LIMITS = {
  fileBytes: 64 * 1024 * 1024,
  lines: 50_000,
  /** Longer text is cut. */
  textLength: 2000,
} as const;

/** Headers, or numbers counted from 1, for a table whose columns are not recognised. */
export type NamedColumns = Partial<
  Record<'date' | 'amount' | 'in' | 'out' | 'text' | 'party', string>
>;

/** What a file may leave unsaid. */
export interface StatementHints {
  currency: string;
  timeZone: string;
  now: Date;
  dateOrder?: DateOrder;
  encoding?: string;
  columns?: NamedColumns;
}
