// Finds the header of a bank's table, and which column holds what.
import { gist, quoted } from '../files/cells.js';
import { LIMITS, type TableRow } from '../files/table.js';
import { Refusal } from '../refusal.js';
import { isMembersHeader, readHeader, type Role } from './csv-headers.js';
import { isDate, isMoney, rolesWithoutHeader } from './csv-without-header.js';
import type { StatementHints } from './statement.js';
import { currencyNamed, readAmount } from './written-amount.js';
import { FORMATS_READ, notAStatement, type WrittenLines } from './written-lines.js';

export interface Column {
  at: number;
  name: string;
  role: Role | null;
  /** The one that its header states. */
  currency: string | null;
}

export interface BankTable {
  /** In the file's order. */
  columns: Column[];
  /** The columns of a role, the best first. */
  of: (role: Role) => Column[];
  rows: TableRow[];
  /** That of a row which states none. */
  currency: string;
}

type Ranked = Column & { rank: number };

const IBAN = /^[A-Z]{2}\d\d ?[A-Z\d ]{11,38}$/;
const HOW_TO_NAME =
  'Name the date and either the amount or the money in and out, by header or by number, with --columns (columns in the API).';

export function bankTable(rows: TableRow[], hints: StatementHints, found: WrittenLines): BankTable {
  const top = rows.slice(0, LIMITS.rowsAboveHeader + 1);
  const headerAt = top.findIndex(({ cells }) => isHeader(cells, hints));
  const header = rows[headerAt]?.cells;
  if (header && !hints.columns?.date && header.filter(isMembersHeader).length > 1)
    throw ofMembers();
  const body = header
    ? rows.slice(headerAt + 1).filter(({ cells }) => cells.join() !== header.join())
    : rows;
  const columns = header ? columnsOf(header, hints) : unheaded(rows, hints, found);
  for (const column of columns)
    if (column.rank >= 0) column.role = roleByContent(column, body, hints.currency);
  const ranked = columns.toSorted((a, b) => a.rank - b.rank);
  return {
    columns,
    of: (role) => ranked.filter((column) => column.role === role),
    rows: body,
    currency: currencyAbove(top.slice(0, Math.max(headerAt, 0)), hints.currency),
  };
}

/** From a title such as "Currency:;CHF". */
function currencyAbove(titles: TableRow[], clubs: string): string {
  const title = titles.find(({ cells }) => readHeader(cells[0] ?? '', clubs).role === 'currency');
  return currencyNamed(title?.cells[1] ?? '', clubs) ?? clubs;
}

export function isHeader(cells: string[], hints: StatementHints): boolean {
  const columns = columnsOf(cells, hints);
  const named = Object.values(hints.columns ?? {}).filter(Boolean);
  return (
    hasEssentials(columns) &&
    columns.filter(({ rank }) => rank < 0).length === named.length &&
    !cells.some((cell) => isDate(cell, hints) || isMoney(cell, hints.currency))
  );
}

function hasEssentials(columns: Column[]): boolean {
  const roles = columns.map(({ role }) => role);
  return roles.includes('date') && (roles.includes('amount') || roles.includes('in'));
}

function columnsOf(cells: string[], { currency, columns: named = {} }: StatementHints): Ranked[] {
  const columns = cells.map((name, at): Ranked => ({ at, name, ...readHeader(name, currency) }));
  // Money that is named displaces money of the other shape, which would otherwise be read too.
  const displaced = named.amount ? ['in', 'out'] : named.in || named.out ? ['amount'] : [];
  for (const column of columns) if (displaced.includes(column.role ?? '')) column.role = 'unused';
  for (const [role, wanted] of Object.entries(named)) {
    if (!wanted) continue;
    const column =
      columns.find(({ name }) => name === wanted) ??
      columns.find(({ name }) => name && gist(name) === gist(wanted)) ??
      columns[Number(wanted) - 1];
    if (column) Object.assign(column, { role, rank: -1 });
  }
  return columns;
}

function unheaded(rows: TableRow[], hints: StatementHints, found: WrittenLines): Ranked[] {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const columns = columnsOf(Array<string>(width).fill(''), hints);
  const named = Object.values(hints.columns ?? {}).filter(Boolean);
  const roles = named.length === 0 && rolesWithoutHeader(rows, hints);
  for (const column of columns) {
    column.name = `column ${column.at + 1}`;
    if (roles) column.role = roles[column.at] ?? null;
  }
  if (!hasEssentials(columns) || columns.filter(({ rank }) => rank < 0).length < named.length)
    throw columnsUnknown(rows, named);
  const read = columns.filter(({ role }) => /^(date|amount|in|out)$/.test(role ?? ''));
  const words = read.map(({ name, role }) => `${name} as "${role}"`).join(', ');
  if (roles) found.note(`The file has no header. It was read with ${words}.`);
  return columns;
}

/** Some headers mean one thing at one bank and another at the next. */
function roleByContent({ at, name, role }: Column, rows: TableRow[], clubs: string): Role | null {
  const holds = (test: (cell: string) => unknown): boolean =>
    rows.some(({ cells }) => cells[at]) && rows.every(({ cells }) => !cells[at] || test(cells[at]));
  if (gist(name) === 'valuta' && holds((cell) => currencyNamed(cell, clubs))) return 'currency';
  if (gist(name) === 'counterparty' && holds((cell) => IBAN.test(cell))) return 'partyAccount';
  if (gist(name) === 'value' && !rows.some(({ cells }) => readAmount(cells[at] ?? '', clubs)))
    return null;

  return role;
}

function columnsUnknown(rows: TableRow[], named: string[]): Refusal {
  const top = rows.slice(0, LIMITS.rowsAboveHeader + 1);
  const filled = ({ cells }: TableRow): number => cells.filter(Boolean).length;
  const [widest] = top.toSorted((a, b) => filled(b) - filled(a));
  if (!widest || filled(widest) < 2) return notAStatement('no table of dates and amounts');
  const isOfMembers = widest.cells.some((cell) => isMembersHeader(cell) || /\w@\w/.test(cell));
  if (isOfMembers && named.length === 0) return ofMembers();
  const problem =
    named.length > 0
      ? `No header has ${named.map(quoted).join(' and ')} with both a date and an amount.`
      : 'The columns for the date and the amount were not recognised.';
  const headers = widest.cells.slice(0, 40).map(quoted).join(', ');
  const message = `${problem} Line ${widest.line} has ${headers}. ${HOW_TO_NAME}`;
  return new Refusal('against-rules', 'columns_unknown', message);
}

function ofMembers(): Refusal {
  return notAStatement(
    'a list of people, by its columns, and no bank statement',
    `Import members with tenure import. ${FORMATS_READ} If it is a statement, name its columns with --columns (columns in the API).`,
  );
}
