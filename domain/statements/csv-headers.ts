// What banks call their columns, in English, German, French, Spanish, Dutch and Italian.
import { gist } from '../files/cells.js';
import { currencyNamed } from './written-amount.js';

// Of two headers with one role, the earlier in its list is taken.
const HEADERS = {
  date: `booking date, booked on, booked, book date, date booked, posting date, post date, posted date,
    date posted, posted, completed date, date completed, entry date, buchungstag, buchungsdatum,
    buchung, gebucht am, date de comptabilisation, date comptable, fecha contable, boekdatum,
    boekingsdatum, data contabile, data di registrazione, data registrazione, date, datum, fecha, data,
    transaction date, trans date, txn date, date of transaction, payment date, date time, date and time,
    transactiedatum, transaktionsdatum, date opération, date de l'opération, date d'opération, dateop,
    fecha operación, fecha de operación, f operación, data operazione, value date, effective date,
    wertstellung, wertstellungsdatum, valutadatum, valuta, wert, date de valeur, date valeur, dateval,
    fecha valor, f valor, rentedatum, data valuta, interest date, started date, date started`,
  amount: `amount, transaction amount, betrag, umsatz, buchungsbetrag, montant, montant de l'opération,
    importe, bedrag, transactiebedrag, importo, gross, brutto, brut, bruto, lordo, value, cantidad, monto`,
  in: `paid in, money in, credit, credits, credit amount, amount credit, amount in, in, deposit, deposits,
    deposit amount, inflow, receipts, haben, gutschrift, eingang, einnahmen, abono, abonos, haber,
    ingreso, ingresos, bij, bedrag bij, entrate, accrediti, accredito, avere`,
  out: `paid out, money out, debit, debits, debit amount, amount debit, amount out, out, withdrawal,
    withdrawals, withdrawal amount, outflow, payments, soll, belastung, lastschrift, ausgang, ausgaben,
    cargo, cargos, debe, gasto, gastos, af, debet, bedrag af, uscite, addebiti, addebito, dare`,
  flag: `credit/debit, debit/credit, cr/dr, dr/cr, c/d, d/c, credit debit indicator, debit or credit,
    credit or debit, debit credit indicator, direction, in/out, s/h, soll/haben, haben/soll, af bij,
    bij af, debet/credit, sens, signo, d/h, debe/haber, segno, dare/avere`,
  currency: `currency, ccy, currency code, payment currency, währung, devise, divisa, moneda, munt,
    muntsoort, mutationcode`,
  party: `counterparty name, name, counter party, partner name, payer/payee, payee/payer,
    name zahlungsbeteiligter, begünstigter/zahlungspflichtiger, auftraggeber/empfänger,
    auftraggeber/begünstigter, begünstigter/auftraggeber, empfänger/zahlungspflichtiger,
    empfänger/auftraggeber, sender/empfänger, nom, tiers, contrepartie, nom de la contrepartie, nombre,
    naam, naam tegenpartij, naam/omschrijving, name/description, tegenpartij, nome, controparte`,
  payer: `payer, payer name, from, sender, paid by, zahlungspflichtige*r, auftraggeber, ordenante,
    ordinante`,
  payee: `payee, payee name, beneficiary, recipient, zahlungsempfänger*in, zahlungsempfänger, empfänger,
    begünstigter, bénéficiaire, beneficiario`,
  partyAccount: `counterparty iban, counterparty account, partner iban, iban zahlungsbeteiligter,
    kontonummer/iban, tegenrekening, tegenrekening iban/bban, compte contrepartie, iban, kontonummer`,
  account: `account, account number, account no, posted account, auftragskonto, iban auftragskonto,
    iban auftraggeberkonto, auftraggeberkonto, iban/bban, rekening, rekeningnummer, numéro de compte,
    compte, cuenta, conto`,
  id: 'transaction id, transferwise id, fitid, transaktionscode, numéro de transaction',
  status: 'status, state, transaction status, info, état, statut, estado, stato, balance impact',
  type: `type, transaction type, umsatzart, umsatztyp, buchungstext, vorgang, typ, mutatiesoort, tipo,
    type d'opération`,
  text: `reference, payment reference, description, transaction description, details, narrative, memo,
    particulars, verwendungszweck, beschreibung, kundenreferenz, kundenreferenz end-to-end, end-to-end id,
    libellé, référence, communication, concepto, referencia, descripción, omschrijving, mededelingen,
    betalingskenmerk, descrizione, causale, check or slip #, cheque number, check number, invoice number`,
  // What the account's holder can change at the bank, or what may differ in the next download.
  category: `category, spending category, category split, kategorie, catégorie, sous-catégorie,
    categoría, categorie`,
  notes: 'notes, notes and #tags, notiz, bemerkung',
  unused: `no, nr, row, line, number, id, volgnr, tag, tags, emoji, receipt, attachments, time, sort code,
    account name, bezeichnung auftragskonto, bankname auftragskonto, steuerrelevant, pointage, fee, net,
    local amount, local currency, bic, bic zahlungsbeteiligter, bic auftragskonto, bic tegenpartij`,
};

export type Role = keyof typeof HEADERS | 'balance';

export interface Header {
  role: Role | null;
  rank: number;
  /** As in "Amount (EUR)". */
  currency: string | null;
}

const BALANCE = /balance|saldo|solde|kontostand|^disponible$|^runningbal$/;
const MEMBERS =
  /^(e?mail|member|mitglied|plan$|level$|expir|paiduntil|join|renewal|(first|last|sur)name|vorname|nachname|prenom)/;

/** Germans write ü as ue where they must. */
const keyOf = (header: string): string => gist(header).replace(/(?<=[aou])e/g, '');

const KNOWN = new Map(
  Object.entries(HEADERS).flatMap(([role, list]) =>
    list.split(',').map((name, rank) => [keyOf(name), { role: role as Role, rank }] as const),
  ),
);

export function readHeader(written: string, clubsCurrency: string): Header {
  const cell = written.slice(0, 80).normalize('NFKC');
  const [, name = '', unit = ''] =
    /^(.+?)(?: in)?(?: ?[([]| |(?=[€£$]))(\p{L}{3}|euros?|[€£$])[)\]]?$/iu.exec(cell) ?? [];
  const currency = currencyNamed(unit, clubsCurrency);
  const key = keyOf(currency ? name : cell);
  const known = KNOWN.get(key) ?? KNOWN.get(keyOf(cell.replace(/\([^)]*\)$/, '')));
  if (known) return { ...known, currency };
  return {
    role: cell === '#' ? 'unused' : BALANCE.test(key) ? 'balance' : null,
    rank: 0,
    currency,
  };
}

export function isMembersHeader(cell: string): boolean {
  return MEMBERS.test(gist(cell));
}
