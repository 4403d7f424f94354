// In each bank's layout, Ada pays 1,200 with the reference RF18 on 15 March, and 5.50 goes out.
import { read } from './read.js';

const BANKS: Record<string, string> = {
  Barclays: `Number,Date,Account,Amount,Subcategory,Memo
    1,15/03/2027,20-00-00 1234,1200.00,DIRECTDEP,Ada RF18
    2,16/03/2027,20-00-00 1234,-5.50,PAYMENT,Fee`,
  Lloyds: `Transaction Date,Transaction Type,Sort Code,Account Number,Transaction Description,Debit Amount,Credit Amount,Balance,
    15/03/2027,FPI,'30-00-00,1234,Ada RF18,,1200.00,7777.00
    16/03/2027,DD,'30-00-00,1234,Fee,5.50,,7771.50`,
  HSBC: `15/03/2027,Ada RF18,"1,200.00"
    16/03/2027,Fee,-5.50`,
  NatWest: `
    Date, Type, Description, Value, Balance, Account Name, Account Number

    15 Mar 2027,BAC,"'Ada , RF18",1200.00,7777.00,"'Club","'600000-1234",
    16 Mar 2027,D/D,"'Fee",-5.50,7771.50,"'Club","'600000-1234",`,
  Nationwide: `"Account Name:","Club ****1234"
    "Account Balance:","£7771.50"
    "Date","Transaction type","Description","Paid out","Paid in","Balance"
    "15 Mar 2027","Bank credit","Ada RF18","","£1200.00","£7777.00"
    "16 Mar 2027","Direct debit","Fee","£5.50","","£7771.50"`,
  Monzo: `Transaction ID,Date,Time,Type,Name,Emoji,Category,Amount,Currency,Local amount,Local currency,Notes and #tags,Address,Receipt,Description,Category split,Money Out,Money In
    tx_1,15/03/2027,09:00:00,Faster payment,Ada,,Edited,1200.00,GBP,1200.00,GBP,Edited,,,RF18,,,1200.00
    tx_2,16/03/2027,09:00:00,Card payment,Shop,,General,-5.50,GBP,-5.50,GBP,,,,Fee,,-5.50,`,
  Starling: `Date,Counter Party,Reference,Type,Amount (GBP),Balance (GBP),Spending Category,Notes
    ,Opening Balance,,,,6577.00,,
    15/03/2027,Ada,RF18,FASTER PAYMENT,1200.00,7777.00,Edited,Edited
    16/03/2027,Shop,Fee,CARD,-5.50,7771.50,GENERAL,`,
  Sparkasse: `Auftragskonto;Buchungstag;Valutadatum;Buchungstext;Verwendungszweck;Kundenreferenz (End-to-End);Beguenstigter/Zahlungspflichtiger;Kontonummer/IBAN;Betrag;Waehrung;Info
    DE02;17.03.27;17.03.27;GUTSCHR;Bald;;Bo;DE11;9,00;EUR;Umsatz vorgemerkt
    DE02;15.03.27;14.03.27;GUTSCHR;Beitrag;RF18;Ada;DE89;1200,00;EUR;Umsatz gebucht
    DE02;16.03.27;16.03.27;ENTGELT;Fee;;;0000000000;-5,50;EUR;Umsatz gebucht`,
  DKB: `"Girokonto";"DE02"
    "Kontostand vom 16.03.2027:";"7.771,50 €"
    "Buchungsdatum";"Wertstellung";"Status";"Zahlungspflichtige*r";"Zahlungsempfänger*in";"Verwendungszweck";"Umsatztyp";"IBAN";"Betrag (€)"
    "15.03.27";"15.03.27";"Gebucht";"Ada";"Club";"RF18";"Eingang";"DE89";"1.200"
    "16.03.27";"16.03.27";"Gebucht";"Club";"Shop";"Fee";"Ausgang";"DE11";"-5,5"`,
  Volksbank: `Buchungstag;Valuta;Auftraggeber/Zahlungsempfänger;Empfänger/Zahlungspflichtiger;Vorgang/Verwendungszweck;Kundenreferenz;Währung;Umsatz;" "
    15.03.2027;15.03.2027;Club;Ada;"Gutschrift
RF18";;EUR;1.200,00;H
    16.03.2027;16.03.2027;Club;Shop;Fee;;EUR;5,50;S
    01.03.2027;;;;;Anfangssaldo;EUR;6.577,00;H`,
  'Deutsche Bank': `Buchungstag;Wert;Umsatzart;Begünstigter / Auftraggeber;Verwendungszweck;Betrag;Soll;Haben;Währung
    15.03.2027;15.03.2027;Gutschrift;Ada;RF18;;;1.200,00;EUR
    16.03.2027;16.03.2027;Lastschrift;Shop;Fee;;-5,50;;EUR
    Kontostand;16.03.2027;;;7.771,50;EUR`,
  'ING Germany': `Buchung;Valuta;Auftraggeber/Empfänger;Buchungstext;Verwendungszweck;Saldo;Währung;Betrag;Währung
    15.03.2027;15.03.2027;Ada;Gutschrift;RF18;7.777,00;EUR;1.200,00;EUR
    16.03.2027;16.03.2027;Shop;Lastschrift;Fee;7.771,50;EUR;-5,50;EUR`,
  'ING Netherlands': `Datum,Naam / Omschrijving,Rekening,Tegenrekening,Code,Af Bij,Bedrag (EUR),Mutatiesoort,Mededelingen,Saldo na mutatie
    20270315,Ada,NL01,NL02,OV,Bij,"1200,00",Overschrijving,RF18,"7777,00"
    20270316,Shop,NL01,,BA,Af,"5,50",Betaalautomaat,Fee,"7771,50"`,
  Rabobank: `IBAN/BBAN,Munt,Volgnr,Datum,Rentedatum,Bedrag,Saldo na trn,Tegenrekening IBAN/BBAN,Naam tegenpartij,Betalingskenmerk,Omschrijving-1
    NL01,EUR,7777,2027-03-15,2027-03-14,"+1200,00","+7777,00",NL02,Ada,,RF18
    NL01,EUR,7778,2027-03-16,2027-03-16,"-5,50","+7771,50",,Shop,,Fee`,
  'ABN AMRO': `1234\tEUR\t20270315\t6577,00\t7777,00\t20270315\t1200,00\t/NAME/Ada/REMI/RF18
    1234\tEUR\t20270316\t7777,00\t7771,50\t20270316\t-5,50\tFee`,
  'Crédit Agricole': `Téléchargement du 17/03/2027;
    Solde au 17/03/2027 7 771,50 €
    Date;Libellé;Débit euros;Crédit euros;
    15/03/2027;"VIREMENT Ada RF18";;1\u00a0200,00;
    16/03/2027;"Fee";5,50;;`,
  Santander: `FECHA OPERACIÓN;FECHA VALOR;CONCEPTO;IMPORTE EUR;SALDO
    15/03/2027;14/03/2027;Transferencia de Ada RF18;1.200,00;7.777,00
    16/03/2027;16/03/2027;Fee;-5,50;7.771,50`,
  Intesa: `Data contabile;Data valuta;Descrizione;Accrediti;Addebiti;Descrizione estesa
    15/03/2027;14/03/2027;Bonifico;1.200,00;;Ada RF18
    16/03/2027;16/03/2027;Fee;;-5,50;
    ;;Saldo contabile finale;7.771,50;;`,
  PostFinance: `Buchungsdatum;Avisierungstext;Gutschrift in CHF;Lastschrift in CHF;Valuta;Saldo in CHF
    2027-03-15;Ada RF18;1'200.00;;2027-03-14;7'777.00
    2027-03-16;Fee;;-5.50;2027-03-16;7'771.50`,
  Chase: `Details,Posting Date,Description,Amount,Type,Balance,Check or Slip #
    CREDIT,03/15/2027,"Zelle from Ada RF18",1200.00,QUICKPAY_CREDIT,7777.00,,
    DEBIT,03/16/2027,"Fee",-5.50,FEE_TRANSACTION,7771.50,,`,
  'Bank of America': `Description,,Summary Amt.
    Beginning balance as of 03/01/2027,,"6,577.00"
    Date,Description,Amount,Running Bal.
    03/01/2027,Beginning balance as of 03/01/2027,,"6,577.00"
    03/15/2027,Ada RF18,"1,200.00","7,777.00"
    03/16/2027,Fee,-5.50,"7,771.50"`,
  TD: `03/15/2027,Ada RF18,,1200.00,7777.00
    03/16/2027,Fee,5.50,,7771.50`,
  Revolut: `Type,Product,Started Date,Completed Date,Description,Amount,Fee,Currency,State,Balance
    TOPUP,Current,2027-03-14 23:00:00,2027-03-15 08:00:00,Ada RF18,1200.00,0.00,EUR,COMPLETED,7777.00
    CARD_PAYMENT,Current,2027-03-16 10:00:00,2027-03-16 10:00:00,Fee,-5.50,0.00,EUR,COMPLETED,7771.50
    TOPUP,Current,2027-03-17 10:00:00,,Bo,9.00,0.00,EUR,PENDING,`,
  Wise: `TransferWise ID,Date,Amount,Currency,Description,Payment Reference,Running Balance,Payer Name,Payee Name,Total fees
    TRANSFER-1,15-03-2027,1200.00,EUR,Received money,RF18,7777.00,Ada,,0.00
    CARD-2,16-03-2027,-5.50,EUR,Fee,,7771.50,,Shop,0.00`,
  PayPal: `Date,Time,TimeZone,Name,Type,Status,Currency,Gross,Fee,Net,From Email Address,Transaction ID,Balance,Note,Balance Impact
    15/03/2027,09:00:00,GMT,Ada,General Payment,Completed,GBP,"1,200.00",-35.10,"1,164.90",ada@example.org,1A,"7,777.00",RF18,Credit
    16/03/2027,09:00:00,GMT,Shop,General Payment,Completed,GBP,-5.50,0.00,-5.50,club@example.org,2B,"7,771.50",,Debit`,
};

test.each(Object.entries(BANKS))('%s', async (_, file) => {
  const { lines } = await read(file.replace(/^ +/gm, ''));
  expect(lines).toMatchObject([
    { bookedOn: '2027-03-15', amount: 120000, text: expect.stringMatching(/Ada.*RF18|RF18.*Ada/) },
    { bookedOn: '2027-03-16', amount: -550 },
  ]);
  expect([null, 'Ada']).toContain(lines[0]?.party);
  // Neither a balance nor what the treasurer can edit is the same in the next download.
  expect(lines[0]?.text).not.toMatch(/777|Edited/);
});
