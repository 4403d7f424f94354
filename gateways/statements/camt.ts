// ISO 20022 statements (camt.053), and the reports (052) and notices (054) that share their entries.
import type { Day } from '../../domain/calendar.js';
import { quoted } from '../../domain/files/cells.js';
import { readDate } from '../../domain/files/written-date.js';
import type { StatementHints } from '../../domain/statements/statement.js';
import { minorUnits, type Sign } from '../../domain/statements/written-amount.js';
import {
  lineUnreadable,
  NOT_BOOKED,
  stated,
  type WrittenLine,
  type WrittenLines,
} from '../../domain/statements/written-lines.js';
import { all, readElements, textAt, type Element } from './xml-elements.js';

interface Account {
  id?: string;
  owner?: string;
  currency: string;
}

const STATEMENTS = ['Stmt', 'Rpt', 'Ntfctn'];
const SIGNS = new Map<string | undefined, Sign>([
  ['CRDT', 1],
  ['DBIT', -1],
]);
const DETAIL_AMOUNTS = ['Amt', 'AmtDtls/TxAmt/Amt', 'AmtDtls/InstdAmt/Amt'];
const STRUCTURED = ['CdtrRefInf/Ref', 'CdtrRefInf/CdtrRef', 'RfrdDocInf/Nb', 'AddtlRmtInf'];
/** A piece of text as long as one of the banks' fields was cut there, perhaps inside a word. */
const FIELD_LENGTHS = [35, 140];

export function readCamt(xml: string, hints: StatementHints, found: WrittenLines): Promise<void> {
  let account: Account = { currency: hints.currency };
  return readElements(xml, (element, parent) => {
    if (element.name === 'Acct' && STATEMENTS.includes(parent?.name ?? '')) {
      account = {
        id: textAt(element, 'Id/IBAN', 'Id/Othr/Id'),
        owner: textAt(element, 'Ownr/Nm'),
        currency: textAt(element, 'Ccy') ?? hints.currency,
      };
      found.nextStatement();
    }
    if (element.name === 'Ntry') readEntry(element, account, hints, found);
    return element.name === 'Ntry' || STATEMENTS.includes(element.name);
  });
}

function readEntry(
  entry: Element,
  account: Account,
  hints: StatementHints,
  found: WrittenLines,
): void {
  const status = textAt(entry, 'Sts/Cd', 'Sts/Prtry', 'Sts') ?? 'BOOK';
  if (status.toUpperCase() !== 'BOOK') return found.note(NOT_BOOKED, entry.line);
  const { amount, currency, sign } = moneyOf(entry, account);
  const shared = { bookedOn: bookingDay(entry, hints), currency, account: account.id };
  const id = stated(textAt(entry, 'AcctSvcrRef'));
  const details = all(entry, 'NtryDtls/TxDtls');
  const isReversal = /^(true|1)$/i.test(textAt(entry, 'RvslInd') ?? '');
  const told = (
    detail: Element | undefined,
    sum: number,
  ): Omit<WrittenLine, keyof typeof shared> => {
    const reversal = isReversal || all(detail, 'RtrInf').length > 0;
    return {
      amount: sum,
      reversal,
      texts: textsOf(detail),
      bankId: stated(textAt(detail, 'Refs/AcctSvcrRef')),
      ...otherParty(detail, sum, reversal ? account : undefined),
    };
  };

  const shares = details.length > 1 && sharesOf(details, amount, currency, sign);
  if (shares) {
    return details.forEach((detail, at) => {
      const line = told(detail, shares[at] ?? 0);
      // Banks repeat the entry's reference on its details, so only their place tells them apart.
      const bankId = id ? `${id}/${at + 1}` : line.bankId;
      found.add(detail.line, { ...shared, ...line, bankId });
    });
  }
  if (details.length > 1)
    found.note('Kept as one sum, since its transfers do not add up to it', entry.line);
  const line = told(details.length === 1 ? details[0] : undefined, amount);
  const texts = [...details.flatMap(textsOf), textAt(entry, 'AddtlNtryInf')];
  found.add(entry.line, { ...shared, ...line, texts, bankId: id ?? line.bankId });
}

function moneyOf(
  entry: Element,
  account: Account,
): { amount: number; currency: string; sign: Sign } {
  const currency = (all(entry, 'Amt')[0]?.attributes.Ccy ?? account.currency).trim().toLowerCase();
  const written = textAt(entry, 'Amt') ?? '';
  const units = minorUnits(written.replace(/^\+/, ''), currency);
  const sign = SIGNS.get(textAt(entry, 'CdtDbtInd'));
  if (units === null || !/^[a-z]{3}$/.test(currency)) {
    const why = `${quoted(written)} is not an amount of ${quoted(currency.toUpperCase())}`;
    throw lineUnreadable(entry.line, why);
  }
  if (!sign) throw lineUnreadable(entry.line, 'the entry is neither a credit nor a debit');
  return { amount: sign * units, currency, sign };
}

/** The bank's own day, unless it gives an instant in UTC. */
function bookingDay(entry: Element, { timeZone, now }: StatementHints): Day {
  const written = textAt(entry, 'BookgDt/Dt', 'BookgDt/DtTm', 'ValDt/Dt', 'ValDt/DtTm') ?? '';
  const text = /T.*(Z|\+00:00)$/.test(written) ? written : written.slice(0, 10);
  const setting = { timeZone, latestYear: now.getUTCFullYear() };
  const day = /^\d{4}-/.test(text) && readDate(text, setting)?.dmy;
  if (!day) throw lineUnreadable(entry.line, `${quoted(written)} is not a booking date`);
  return day;
}

/** The amount of each transfer, if together they make the entry's. */
function sharesOf(
  details: Element[],
  total: number,
  currency: string,
  sign: Sign,
): number[] | undefined {
  return DETAIL_AMOUNTS.map((path) =>
    details.map((detail) => {
      const amounts = [path, ...DETAIL_AMOUNTS].flatMap((each) => all(detail, each));
      const own = amounts.find(
        ({ attributes }) => (attributes.Ccy?.toLowerCase() ?? currency) === currency,
      );
      const units = minorUnits(own?.text.trim() ?? null, currency) ?? NaN;
      return units * (SIGNS.get(textAt(detail, 'CdtDbtInd')) ?? sign);
    }),
  ).find((shares) => shares.reduce((sum, share) => sum + share) === total);
}

function textsOf(detail?: Element): (string | undefined)[] {
  const pieces = all(detail, 'RmtInf/Ustrd').map(({ text }) =>
    FIELD_LENGTHS.includes(text.length) ? text : `${text} `,
  );
  return [
    ...STRUCTURED.flatMap((path) => all(detail, `RmtInf/Strd/${path}`)).map(({ text }) => text),
    pieces.join(''),
    stated(textAt(detail, 'Refs/EndToEndId')),
    textAt(detail, 'AddtlTxInf'),
  ];
}

/** On a reversal many banks keep the roles of the first payment, so the club is looked past. */
function otherParty(
  detail: Element | undefined,
  amount: number,
  reversedOn?: Account,
): Pick<WrittenLine, 'party' | 'partyAccount'> {
  const [parties] = all(detail, 'RltdPties');
  const inRole = (role: string): ReturnType<typeof otherParty> => ({
    party: stated(textAt(parties, `${role}/Nm`, `${role}/Pty/Nm`)),
    partyAccount: textAt(parties, `${role}Acct/Id/IBAN`, `${role}Acct/Id/Othr/Id`),
  });
  const usual = inRole(amount > 0 ? 'Dbtr' : 'Cdtr');
  if (!reversedOn) return usual;
  const isOther = usual.partyAccount
    ? usual.partyAccount !== reversedOn.id
    : usual.party && usual.party !== reversedOn.owner;
  return isOther ? usual : inRole(amount > 0 ? 'Cdtr' : 'Dbtr');
}
