// Tells which way each row's money went.
import { quoted } from '../files/cells.js';
import type { BankTable, Column } from './csv-columns.js';
import type { Movement } from './csv-rows.js';
import { readAmount, signNamed, type DecimalMark, type Sign } from './written-amount.js';
import { lineUnreadable, type WrittenLines } from './written-lines.js';

export function signReader(
  table: BankTable,
  movements: Movement[],
  mark: DecimalMark,
  found: WrittenLines,
): (movement: Movement) => Sign {
  if (movements.every(({ column }) => column.role !== 'amount')) {
    // Most of the money out shows whether this bank signs it. A row that differs is money back.
    const out = movements.filter(({ column }) => column.role === 'out');
    const usual = out.filter(({ amount }) => amount.sign === -1).length * 2 > out.length ? -1 : 1;
    return ({ column, amount }) => {
      if (column.role === 'in') return amount.sign ?? 1;
      return usual === 1 && amount.sign === -1 ? 1 : -1;
    };
  }

  const isSigned = movements.some(({ amount }) => amount.sign === -1);
  const flag =
    table.of('flag')[0] ??
    possibleFlags(table, movements).find(
      ({ at }) => !isSigned && movements.every(({ cells }) => signNamed(cells[at] ?? '')),
    );
  if (flag) {
    return ({ line, cells, amount }) => {
      const text = cells[flag.at] ?? '';
      const sign = amount.sign === -1 ? -1 : signNamed(text || (isSigned ? '+' : ''));
      if (sign) return sign;
      throw lineUnreadable(
        line,
        `${quoted(text)} under ${quoted(flag.name)} is neither a credit nor a debit`,
      );
    };
  }

  if (isSigned) return ({ amount }) => amount.sign ?? 1;
  if (movements.every(({ amount }) => amount.sign)) return () => 1;
  // As on a card's statement, where only credits are marked.
  if (movements.some(({ amount }) => amount.sign && !amount.text.includes('+'))) {
    found.note('Amounts that are not marked as credits were read as money that went out.');
    return ({ amount }) => amount.sign ?? -1;
  }
  const doubt = outgoingIn(table, movements, mark);
  if (doubt) {
    const why = 'money seems to have gone out, but no sign or flag says which rows came in';
    throw lineUnreadable(doubt.line, why, 'Ask the bank for the statement as camt.053 or OFX.');
  }
  found.note('No amount has a minus sign, so all were read as money that came in.');
  return () => 1;
}

/** A flag may stand under any header. Dashes with never a plus only fill empty cells. */
function possibleFlags(table: BankTable, movements: Movement[]): Column[] {
  const has = (at: number, text: string): boolean =>
    movements.some(({ cells }) => cells[at] === text);
  return table.columns.filter(
    ({ at, role }) => (role === null || role === 'type') && (has(at, '+') || !has(at, '-')),
  );
}

/** A row whose type says so, or at which the balance turns to move the other way by its amount. */
function outgoingIn(
  table: BankTable,
  movements: Movement[],
  mark: DecimalMark,
): Movement | undefined {
  const types = possibleFlags(table, movements);
  const typed = movements.find(({ cells }) =>
    types.some(({ at }) => signNamed(cells[at] ?? '') === -1),
  );
  const [balance] = table.of('balance');
  if (typed || !balance) return typed;
  const valueOf = (text = ''): number => {
    const amount = readAmount(text, '');
    return Math.round(Number(amount?.readings[mark] ?? NaN) * 1000) * (amount?.sign ?? 1);
  };
  let way = 0;
  return movements.slice(1).find(({ cells, amount }, row) => {
    const before = movements[row];
    const step = valueOf(cells[balance.at]) - valueOf(before?.cells[balance.at]);
    if (![amount, before?.amount].some((each) => valueOf(each?.text) === Math.abs(step)))
      return false;
    way ||= Math.sign(step);
    return Math.sign(step) !== way;
  });
}
