// Tells the columns of a table with no header from its cells, where they leave no doubt.
import type { TableRow } from '../files/table.js';
import { readDate } from '../files/written-date.js';
import type { Role } from './csv-headers.js';
import type { StatementHints } from './statement.js';
import { currencyNamed, minorUnits, readAmount } from './written-amount.js';

const ROWS_SAMPLED = 200;
const MOST_MONEY_COLUMNS = 4;

/** A bare number could be a reference, so it is not taken for a spreadsheet's date. */
export function isDate(cell: string, { timeZone, now }: StatementHints): boolean {
  const setting = { timeZone, latestYear: now.getUTCFullYear() };
  return !/^\d{5}([.,]\d+)?$/.test(cell) && readDate(cell, setting) !== null;
}

/** Has cents, which a reference or an account number has not. */
export function isMoney(cell: string, currency: string): boolean {
  return /[.,]\d\d?(\D|$)/.test(cell) && readAmount(cell, currency) !== null;
}

export function rolesWithoutHeader(all: TableRow[], hints: StatementHints): (Role | null)[] | null {
  const { currency } = hints;
  // A row above the first date could be a header in another language, which knows better.
  const start = all.findIndex(({ cells }) => cells.filter(Boolean).length > 1);
  const rows = all.slice(start, start + ROWS_SAMPLED).filter(({ cells }) => cells.length > 1);
  const width = Math.max(0, ...rows.map(({ cells }) => cells.length));
  const columns = Array.from({ length: width }, (_, at) =>
    rows.map(({ cells }) => cells[at] ?? ''),
  );
  const roles = columns.map((cells): Role | null => {
    if (cells.every((cell) => isDate(cell, hints))) return 'date';
    if (cells.every((cell) => currencyNamed(cell, currency))) return 'currency';
    const isNumeric = cells.every((cell) => !cell || readAmount(cell, currency));
    return isNumeric && cells.some((cell) => isMoney(cell, currency)) ? 'balance' : null;
  });
  const money = roles.flatMap((role, at) => (role === 'balance' ? at : []));
  const hasEmails = columns.some((cells) => cells.every((cell) => /^\S+@\S+$/.test(cell)));
  if (!roles.includes('date') || hasEmails || money.length > MOST_MONEY_COLUMNS) return null;

  const sums = columns.map((cells) => cells.map((cell) => sumOf(cell, currency)));
  const [only, ...others] = money.length === 1 ? [money] : provenByBalance(money, sums);
  const [first, second] = only ?? [];
  if (first === undefined || others.length > 0) return null;
  // Unsigned sums beside an empty column, or with gaps, may all be money that went out.
  const isSigned = sums[first]?.some((sum) => sum < 0);
  const hasGaps =
    columns[first]?.includes('') || (!isSigned && columns[first + 1]?.every((cell) => !cell));
  if (second === undefined && hasGaps) return null;
  roles[first] = second === undefined ? 'amount' : 'in';
  if (second !== undefined) roles[second] = 'out';
  return roles;
}

/** Each choice of an amount, or of money in and out, that some other column keeps the balance of. */
function provenByBalance(money: number[], sums: number[][]): number[][] {
  const choices = money.flatMap((a) => money.map((b) => (a === b ? [a] : [a, b])));
  return choices.filter(([plus = 0, minus = -1]) => {
    const moves = sums[plus]?.map((sum, row) => sum - Math.abs(sums[minus]?.[row] ?? 0)) ?? [];
    const isApart = sums[plus]?.every((sum, row) => !sum || !sums[minus]?.[row]);
    const balances = money.filter((at) => at !== plus && at !== minus).map((at) => sums[at] ?? []);
    return isApart && moves.length > 1 && balances.some((balance) => follows(balance, moves));
  });
}

/** Whether each balance is its neighbour's and the move between, with the oldest first or last. */
function follows(balances: number[], moves: number[]): boolean {
  const steps = balances.slice(1).map((balance, row) => balance - (balances[row] ?? NaN));
  return (
    steps.every((step, row) => step === moves[row + 1]) ||
    steps.every((step, row) => -step === moves[row])
  );
}

/** In minor units, and good for checks only: the decimal mark is not settled yet. */
export function sumOf(cell: string, currency: string): number {
  const amount = readAmount(cell, currency);
  if (!amount) return 0;
  const units = minorUnits(amount.readings['.'] ?? amount.readings[','], currency);
  return (amount.sign ?? 1) * (units ?? NaN);
}
