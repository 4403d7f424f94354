// Parts the rows that move money from the balances, totals and pending rows among them.
import { gist, quoted } from '../files/cells.js';
import type { TableRow } from '../files/table.js';
import { readDate, type WrittenDate } from '../files/written-date.js';
import type { BankTable, Column } from './csv-columns.js';
import { isMoney, sumOf } from './csv-without-header.js';
import type { StatementHints } from './statement.js';
import { readAmount, signNamed, type WrittenAmount } from './written-amount.js';
import { lineUnreadable, NOT_BOOKED, type WrittenLines } from './written-lines.js';

export interface Movement extends TableRow {
  date: WrittenDate;
  amount: WrittenAmount;
  /** The one that holds its amount. */
  column: Column;
  texts: string[];
}

const PENDING =
  /^(pending|processing|authori[sz]ed|uncleared|onhold|held|memo|unclaimed|unpaid|void|expired|removed|declined|denied|failed|reverted|cancell?ed|rejected|scheduled|(umsatz)?vorgemerkt|offen|ausstehend|abgelehnt|storniert|enattente|encours|avenir|pendiente|inbehandeling|gereserveerd|inattesa|insospeso|noncontabilizzato|dacontabilizzare)$/;
const BALANCE =
  /^((opening|closing|starting|ending|beginning|previous)balance(asof)?|balance(brought|carried)forward|(brought|carried)forward|(anfangs|end|schluss|begin|eind)saldo|(alter|neuer)kontostand|(ancien|nouveau)solde|saldo(inicial|final|anterior|iniziale|finale))\d*$/;
const SUMMARY =
  /^((grand |sub-?)?tota(l[es]?|al|ux)|sum(me)?|gesamt\w*|end of|(\w+ )?balance|saldo|solde|kontostand)\b/i;
const NO_MONEY = /^[-–—]*$/;

const SHIFTED = 'Look for a separator too many or too few, or download the statement again.';

export function movementsOf(
  table: BankTable,
  hints: StatementHints,
  found: WrittenLines,
): Movement[] {
  const [dates, ...otherDates] = table.of('date');
  const states = [dates, ...table.of('status')];
  const money = moneyColumns(table);
  const texts = textColumns(table);
  const dateOf = dateReader(hints);
  const movements: Movement[] = [];
  const lastDated =
    table.rows.findLast(({ cells }) => dateOf(cells[dates?.at ?? 0] ?? ''))?.line ?? 0;
  let above: { line: number; texts: string[] } | undefined;

  for (const row of table.rows) {
    const { line, cells } = row;
    const cell = (column?: Column): string => (column && cells[column.at]) ?? '';
    const date = dateOf(cell(dates));
    const filled = money.filter((column) => !NO_MONEY.test(cell(column)));
    // An unknown column may hold a balance or a row number, but then it has no words.
    const words = texts
      .filter((column) => (column.role ? cell(column) : isWords(cell(column), hints.currency)))
      .map(cell);
    const isUndated = !cell(dates) && otherDates.some((column) => dateOf(cell(column)));
    const isBalance = date
      ? BALANCE.test(gist(words.filter((text) => !signNamed(text)).join()))
      : cells.some((text) => BALANCE.test(gist(text)) || SUMMARY.test(text));

    const continued = above;
    above = undefined;

    if (isUndated || states.some((column) => PENDING.test(gist(cell(column))))) {
      found.note(NOT_BOOKED, line);
    } else if (
      isBalance ||
      (!cell(dates) && row === table.rows.at(-1) && isTotal(row, filled, movements, hints.currency))
    ) {
      if (filled.length > 0) found.note('Left out as a balance or a total', line);
    } else if (!date && filled.length === 0) {
      if (cell(dates) && cells.some((text) => isMoney(text, hints.currency)))
        found.note('Left out for having no date and no amount in their columns', line);
      // Some banks carry a long text on in the row below. After the last line, a gap starts a footer.
      if (cell(dates) || !continued || (line > lastDated && line > continued.line + 1)) continue;
      continued.texts.push(...words);
      above = { line, texts: continued.texts };
    } else if (cells.slice(table.columns.length).some(Boolean)) {
      throw lineUnreadable(line, 'it has more cells than the header', SHIFTED);
    } else if (!date) {
      throw lineUnreadable(
        line,
        `${quoted(cell(dates))} under ${quoted(dates?.name ?? '')} is not a date`,
      );
    } else if (filled.length === 0) {
      // Whoever names only the money in has chosen to leave out the rest.
      const others =
        hints.columns?.in && money.length === 1 ? [] : [...texts, ...table.of('amount')];
      const stray = others.map(cell).find((text) => isMoney(text, hints.currency));
      if (stray) throw lineUnreadable(line, `${quoted(stray)} is not under an amount`, SHIFTED);
      found.note('Left out for having no amount', line);
    } else {
      const sum = amountIn(row, filled, hints.currency);
      if (sum) movements.push({ line, cells, date, texts: words, ...sum });
      above = { line, texts: words };
    }
  }
  return movements;
}

/** A last row with no label shows itself by being the sum of the others. */
function isTotal(last: TableRow, filled: Column[], rows: TableRow[], currency: string): boolean {
  const under = ({ cells }: TableRow, at: number): number => sumOf(cells[at] ?? '', currency);
  return (
    filled.length > 0 &&
    filled.every(({ at }) => under(last, at) === rows.reduce((sum, row) => sum + under(row, at), 0))
  );
}

/** Null for zero, which some banks write in the column that does not apply. */
function amountIn(
  { line, cells }: TableRow,
  columns: Column[],
  currency: string,
): Pick<Movement, 'amount' | 'column'> | null {
  const sums = columns.flatMap((column) => {
    const text = cells[column.at] ?? '';
    const amount = readAmount(text, currency);
    if (!amount)
      throw lineUnreadable(line, `${quoted(text)} under ${quoted(column.name)} is not an amount`);
    return Object.values(amount.readings).some(Number) ? { amount, column } : [];
  });
  if (sums.length > 1) throw lineUnreadable(line, 'it has money both in and out');
  return sums[0] ?? null;
}

/** Where a file has both, the columns for in and out leave no doubt of the direction. */
function moneyColumns(table: BankTable): Column[] {
  const [[amount], [paidIn], [paidOut]] = [table.of('amount'), table.of('in'), table.of('out')];
  return (amount && !(paidIn && paidOut) ? [amount] : [paidIn, paidOut]).filter((each) => !!each);
}

function textColumns(table: BankTable): Column[] {
  // A bank that lets its customer sort lines into categories lets them edit the notes too.
  const notes = table.of('category').length === 0 && 'notes';
  const roles = [null, 'party', 'payer', 'payee', 'text', 'type', notes];
  return table.columns.filter(({ role }) => roles.includes(role));
}

function isWords(cell: string, currency: string): boolean {
  return /\p{L}/u.test(cell) && !readAmount(cell, currency);
}

/** A statement has many rows and few days. */
function dateReader({ timeZone, now }: StatementHints): (text: string) => WrittenDate | null {
  const setting = { timeZone, latestYear: now.getUTCFullYear() + 1 };
  const known = new Map<string, WrittenDate | null>();
  return (text) => {
    if (!known.has(text)) known.set(text, readDate(text, setting));
    return known.get(text) ?? null;
  };
}
