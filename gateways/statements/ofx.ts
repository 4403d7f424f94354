// The bank and card statements of an OFX or QFX file.
import { isDay, type Day } from '../../domain/calendar.js';
import { gist, quoted } from '../../domain/files/cells.js';
import type { StatementHints } from '../../domain/statements/statement.js';
import {
  currencyNamed,
  DecimalMarkSurvey,
  minorUnits,
  readAmount,
} from '../../domain/statements/written-amount.js';
import {
  lineUnreadable,
  NOT_BOOKED,
  stated,
  type WrittenLine,
  type WrittenLines,
} from '../../domain/statements/written-lines.js';
import { statementsIn, type OfxStatement, type OfxTransaction } from './ofx-transactions.js';

interface Booked extends OfxTransaction {
  amount: number;
  currency: string;
}

const OUTGOING = /^(DEBIT|FEE|SRVCHG|CHECK)$/i;

export function readOfx(text: string, hints: StatementHints, found: WrittenLines): void {
  for (const statement of statementsIn(text)) {
    found.nextStatement();
    const booked = bookedIn(statement, hints, found);
    const ids = new Set(booked.map(({ values }) => values.FITID));
    const corrected = new Set(booked.map(({ values }) => stated(values.CORRECTFITID)));
    for (const transaction of booked) {
      const { FITID: id, CORRECTFITID: target, CORRECTACTION: action } = transaction.values;
      const line = { ...lineOf(transaction), account: statement.account };
      if (!stated(target)) {
        if (!id || !corrected.has(id)) found.add(transaction.line, line);
        continue;
      }
      found.note(
        'The bank corrects or withdraws an earlier line; check it if it was imported before',
        transaction.line,
      );
      if (action?.toUpperCase() !== 'DELETE') {
        // Under the first id it counts once, whichever download brings it.
        if (id === target || !corrected.has(id ?? ''))
          found.add(transaction.line, { ...line, bankId: target });
      } else if (!ids.has(target) && line.amount > 0)
        found.add(transaction.line, { ...line, amount: -line.amount, reversal: true });
    }
  }
}

function bookedIn(statement: OfxStatement, hints: StatementHints, found: WrittenLines): Booked[] {
  const marks = new DecimalMarkSurvey();
  const written = statement.transactions.flatMap((transaction) => {
    const { line, values } = transaction;
    if (transaction.isPending || values.TRNTYPE === 'HOLD') {
      found.note(NOT_BOOKED, line);
      return [];
    }
    // Under ORIGCURRENCY the amount has been converted already.
    const code = ('CURRENCY' in values && values.CURSYM) || statement.currency;
    const currency = code ? currencyNamed(code, hints.currency) : hints.currency;
    if (!currency) throw lineUnreadable(line, `${quoted(code ?? '')} is not a currency`);
    const sum = readAmount(values.TRNAMT ?? '', currency);
    if (!sum) throw lineUnreadable(line, `${quoted(values.TRNAMT ?? '')} is not an amount`);
    marks.observe(line, sum, currency);
    return { ...transaction, sum, currency };
  });
  // The standard has no thousands, so 120.000 is 120. Some banks do write 1,000 for a thousand.
  const mark = marks.settle(written.some(({ sum }) => sum.text.includes(',')) ? undefined : '.');
  const isSigned = written.some(({ sum }) => sum.sign);
  return written.map(({ sum, ...transaction }) => {
    const { line, values, currency } = transaction;
    const units = minorUnits(sum.readings[mark], currency);
    if (units === null)
      throw lineUnreadable(
        line,
        `${quoted(sum.text)} is not an amount of ${currency.toUpperCase()}`,
      );
    const isOut = !isSigned && OUTGOING.test(values.TRNTYPE ?? '');
    if (isOut) found.note('Read as money that went out, though it has no minus sign', line);
    return { ...transaction, amount: units * (isOut ? -1 : (sum.sign ?? 1)) };
  });
}

function lineOf({ line, values, amount, currency }: Booked): WrittenLine {
  const { NAME = '', EXTDNAME, MEMO, REFNUM, CHECKNUM } = values;
  const party = EXTDNAME?.startsWith(NAME) ? EXTDNAME : NAME;
  return {
    bookedOn: postedDay(line, values.DTPOSTED),
    amount,
    currency,
    party,
    partyAccount: values.ACCTID,
    // Some banks have only the name to put a reference in, and others repeat it in the memo.
    texts: [
      gist(MEMO ?? '').startsWith(gist(party)) ? '' : party,
      EXTDNAME,
      MEMO,
      stated(REFNUM),
      stated(CHECKNUM),
    ],
    bankId: values.FITID,
  };
}

/** As written: its time is mostly a made-up noon or midnight, which another zone would move. */
function postedDay(line: number, written = ''): Day {
  const day = /^(\d{4})-?(\d\d)-?(\d\d)/.exec(written)?.slice(1).join('-') ?? '';
  if (isDay(day) && day >= '1900') return day;
  throw lineUnreadable(line, `${quoted(written)} is not a booking date`);
}
