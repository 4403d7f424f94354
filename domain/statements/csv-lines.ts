// The lines of a bank's table, read by what the whole table shows of its dates, decimals and signs.
import { gist, quoted } from '../files/cells.js';
import { DateOrderSurvey } from '../files/date-order.js';
import type { TableRow } from '../files/table.js';
import type { DateOrder } from '../files/written-date.js';
import { bankTable, type BankTable, type Column } from './csv-columns.js';
import { movementsOf, type Movement } from './csv-rows.js';
import { signReader } from './csv-signs.js';
import type { StatementHints } from './statement.js';
import {
  currencyNamed,
  DecimalMarkSurvey,
  minorUnits,
  type DecimalMark,
} from './written-amount.js';
import { lineUnreadable, type WrittenLines } from './written-lines.js';

const REVERSAL =
  /reversal|reversed|chargeback|^returned|storno|retoure|rue?ck(lastschrift|buchung|ue?berweisung)|stornering|terugboeking|annulation/;

export function readRows(rows: TableRow[], hints: StatementHints, found: WrittenLines): void {
  const table = bankTable(rows, hints, found);
  const movements = movementsOf(table, hints, found);
  const currencyOf = currencyReader(table);
  const order = dateOrderOf(table, movements, hints, found);
  const mark = decimalMarkOf(table, movements, currencyOf);
  const signOf = signReader(table, movements, mark, found);
  const [accounts, ids, partyAccounts] = [
    table.of('account'),
    table.of('id'),
    table.of('partyAccount'),
  ];
  const [parties, payers, payees] = [table.of('party'), table.of('payer'), table.of('payee')];
  const types = table.of('type');
  // A bank with one column for the other party may call it the payee whichever way money went.
  const creditors = [...parties, ...payees];
  const debtors = [...parties, ...(payers.length > 0 ? payers : payees)];

  for (const movement of movements) {
    const { line, cells, amount } = movement;
    const first = (columns: Column[]): string | undefined =>
      columns.map(({ at }) => cells[at]).find(Boolean);
    const [bookedOn, currency] = [movement.date[order], currencyOf(movement)];
    const units = minorUnits(amount.readings[mark], currency);
    if (!bookedOn) {
      const why = `${quoted(first(table.of('date')) ?? '')} is no date in the order ${order}`;
      throw lineUnreadable(line, why, 'Check --date-order (dateOrder in the API).');
    }
    if (units === null)
      throw lineUnreadable(
        line,
        `${quoted(amount.text)} is not an amount of ${currency.toUpperCase()}`,
      );
    const sign = signOf(movement);
    found.add(line, {
      bookedOn,
      amount: sign * units,
      currency,
      party: first(sign > 0 ? debtors : creditors),
      partyAccount: first(partyAccounts),
      texts: movement.texts,
      bankId: first(ids),
      account: first(accounts),
      reversal: REVERSAL.test(gist(first(types) ?? '')),
    });
  }
}

function currencyReader(table: BankTable): (movement: Movement) => string {
  const columns = table.of('currency');
  return ({ line, cells, amount, column }) => {
    // Of two, the one before the amount is that of the balance.
    const at = (columns.find((each) => each.at === column.at + 1) ?? columns[0])?.at ?? -1;
    const code = cells[at];
    const own = amount.currency && /[a-z]{3}/i.test(amount.text) ? amount.currency : null;
    const currency =
      own ??
      column.currency ??
      (code ? currencyNamed(code, table.currency) : (amount.currency ?? table.currency));
    if (!currency) throw lineUnreadable(line, `${quoted(code ?? '')} is not a currency`);
    return currency;
  };
}

function dateOrderOf(
  table: BankTable,
  movements: Movement[],
  hints: StatementHints,
  found: WrittenLines,
): DateOrder {
  const [{ at, name } = { at: 0, name: '' }] = table.of('date');
  const survey = new DateOrderSurvey(name);
  for (const { line, cells, date } of movements)
    survey.observe({ line, text: cells[at] ?? '', date }, { used: true });
  if (survey.isHalfConverted) {
    const why = `the dates under ${quoted(name)} are written in two ways, as when a spreadsheet has swapped days and months`;
    const advice =
      'Download the statement again, and import it without saving it from a spreadsheet.';
    throw lineUnreadable(movements[0]?.line ?? 1, why, advice);
  }
  // No bank writes the month first with dots.
  const isDotted = movements.every(({ cells }) => /^\d\d?\. ?\d\d?\./.test(cells[at] ?? ''));
  const order = survey.settle(hints.dateOrder, isDotted ? 'dmy' : undefined);
  if (order && !hints.dateOrder && !survey.proven)
    found.note('Dates with dots were read with the day first.');
  return order ?? 'dmy';
}

function decimalMarkOf(
  table: BankTable,
  movements: Movement[],
  currencyOf: (movement: Movement) => string,
): DecimalMark {
  const survey = new DecimalMarkSurvey();
  for (const movement of movements)
    survey.observe(movement.line, movement.amount, currencyOf(movement));
  const [balance] = table.of('balance');
  const cents = movements
    .map(({ cells }) => /([.,])\d\d(\D|$)/.exec(cells[balance?.at ?? -1] ?? '')?.[1])
    .find(Boolean);
  return survey.settle(cents as DecimalMark | undefined);
}
