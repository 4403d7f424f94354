// Gathers what a reader finds, so that every format gives lines of the same quality.
import { pastLimit, unreadable } from '../files/table.js';
import { Refusal } from '../refusal.js';
import { STATEMENT_LIMITS, type BankLine, type BankStatement } from './statement.js';

export interface WrittenLine extends Pick<BankLine, 'bookedOn' | 'amount' | 'currency'> {
  texts: (string | undefined)[];
  party?: string;
  partyAccount?: string;
  bankId?: string;
  account?: string;
  reversal?: boolean;
}

export const FORMATS_READ = 'Ask the bank for the statement as camt.053, OFX or CSV.';
export const NOT_BOOKED = 'Left out as pending or not booked';

const NAME_LENGTH = 200;
const LINES_NAMED = 5;
const PLACEHOLDER = /^(not ?provided|non?ref|n\/?a|none|null|[0-]+)$/i;

export class WrittenLines {
  private readonly lines: BankLine[] = [];
  private readonly notes = new Map<string, number[]>();
  /** By account and id: the first line that has it, and which of the file's statements that is in. */
  private readonly ids = new Map<string, { line: BankLine; statement: number }>();
  private statement = 0;

  add(at: number, written: WrittenLine): void {
    if (written.amount === 0) return;
    const texts = new Set(written.texts.map((text) => oneLine(text, STATEMENT_LIMITS.textLength)));
    const line: BankLine = {
      bookedOn: written.bookedOn,
      amount: written.amount,
      currency: written.currency,
      party: oneLine(written.party, NAME_LENGTH) || null,
      partyAccount: accountOf(written.partyAccount),
      text: oneLine([...texts].join(' '), STATEMENT_LIMITS.textLength),
      bankId: oneLine(stated(written.bankId), 300) || null,
      account: accountOf(written.account),
      reversal: written.reversal ?? false,
    };
    if (line.bankId && this.isRepeat(at, line)) return;
    if (this.lines.push(line) > STATEMENT_LIMITS.lines) throw tooManyBankLines();
  }

  /** A file can hold several, which may overlap. */
  nextStatement(): void {
    this.statement += 1;
  }

  note(what: string, at?: number): void {
    const lines = this.notes.get(what) ?? [];
    if (at) lines.push(at);
    this.notes.set(what, lines);
  }

  finish(format: BankStatement['format']): BankStatement {
    const notes = [...this.notes].map(([what, lines]) => {
      const named = `line${lines.length > 1 ? 's' : ''} ${lines.slice(0, LINES_NAMED).join(', ')}`;
      const more = lines.length > LINES_NAMED ? ` and ${lines.length - LINES_NAMED} more` : '';
      return lines.length > 0 ? `${what}: ${named}${more}.` : what;
    });
    return { format, notes, lines: this.lines };
  }

  /** An id that a bank gives to different lines would make them count as one, so none keeps it. */
  private isRepeat(at: number, line: BankLine): boolean {
    const key = `${line.account} ${line.bankId}`;
    const first = this.ids.get(key);
    if (!first) {
      this.ids.set(key, { line, statement: this.statement });
      return false;
    }
    if (first.statement !== this.statement && JSON.stringify(first.line) === JSON.stringify(line)) {
      this.note('Left out as already given earlier in the file', at);
      return true;
    }
    first.line.bankId = line.bankId = null;
    return false;
  }
}

/** Banks fill a field that they must not leave empty with a word such as NOTPROVIDED. */
export function stated(text?: string): string | undefined {
  return text && !PLACEHOLDER.test(text) ? text : undefined;
}

export function tooManyBankLines(): Refusal {
  return tooMuch(pastLimit('too_many_lines', 'The statement has', STATEMENT_LIMITS.lines, 'lines'));
}

export function statementTooLarge(): Refusal {
  return tooMuch(pastLimit('file_too_large', 'The file has', STATEMENT_LIMITS.fileBytes, 'MB'));
}

export function notAStatement(what: string, advice = FORMATS_READ): Refusal {
  return new Refusal('malformed', 'not_a_statement', `The file is ${what}. ${advice}`);
}

export function lineUnreadable(
  at: number,
  why: string,
  advice = 'Download the statement again, or correct that line.',
): Refusal {
  return new Refusal('malformed', 'line_unreadable', `Line ${at}: ${why}. ${advice}`);
}

export function cutShort(): Refusal {
  return unreadable('The file ends in the middle of the statement. Download it again.');
}

function tooMuch({ kind, code, message }: Refusal): Refusal {
  return new Refusal(kind, code, `${message} Download a shorter period.`);
}

function accountOf(text?: string): string | null {
  return oneLine(stated(text), NAME_LENGTH).replaceAll(' ', '').toUpperCase() || null;
}

function oneLine(text: string | undefined, length: number): string {
  if (!text) return '';
  return text
    .replace(/(?![\u200c\u200d])[\p{Format}\p{Surrogate}]/gu, '')
    .replace(/[\s\p{Control}]+/gu, ' ')
    .trimStart()
    .slice(0, length)
    .replace(/\p{Surrogate}$/u, '')
    .normalize()
    .trimEnd();
}
