// Small statements in each format, as a bank would write them.
import { stringify } from 'csv-stringify/sync';

export interface Line {
  on: string;
  /** Such as `120.00` or `-5.00`. */
  amount: string;
  /** Left out, the file states none, and the club's applies. */
  currency?: string;
  from?: string;
  iban?: string;
  text?: string;
  id?: string;
  /** OFX has no way to say so. */
  reversal?: boolean;
}

export const CLUB_ACCOUNT = 'DE02120300000000202051';

const escaped = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** Nested elements such as `Dbtr/Nm`, or nothing if they would be empty. */
export function xml(path: string, inner?: string): string {
  if (!inner) return '';
  return path.split('/').reduceRight((held, tag) => `<${tag}>${held}</${tag}>`, inner);
}

export function camtOf(...statements: string[]): string {
  const account = xml('Acct/Id/IBAN', CLUB_ACCOUNT);
  return `<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"><BkToCstmrStmt>
${statements.map((entries) => `<Stmt>${account}\n${entries}\n</Stmt>`).join('\n')}
</BkToCstmrStmt></Document>
`;
}

export function camtEntry(line: Line): string {
  const { on, amount, currency, from = '', iban, text = '', id = '', reversal } = line;
  const isOut = amount.startsWith('-');
  const role = isOut ? 'Cdtr' : 'Dbtr';
  const parties = xml(`${role}/Nm`, escaped(from)) + xml(`${role}Acct/Id/IBAN`, iban);
  const parts = [
    `<Amt${currency ? ` Ccy="${currency.toUpperCase()}"` : ''}>${amount.replace('-', '')}</Amt>`,
    xml('CdtDbtInd', isOut ? 'DBIT' : 'CRDT'),
    xml('RvslInd', reversal ? 'true' : ''),
    xml('Sts', 'BOOK'),
    xml('BookgDt/Dt', on),
    xml('AcctSvcrRef', escaped(id)),
    xml('NtryDtls/TxDtls', xml('RltdPties', parties) + xml('RmtInf/Ustrd', escaped(text))),
  ];
  return xml('Ntry', parts.join(''));
}

export function camt(lines: Line[]): string {
  return camtOf(lines.map(camtEntry).join('\n'));
}

export function ofxOf(transactions: string, currency?: string): string {
  return `OFXHEADER:100
DATA:OFXSGML
VERSION:102
CHARSET:1252

<OFX><BANKMSGSRSV1><STMTTRNRS><STMTRS>${currency ? `<CURDEF>${currency}` : ''}
<BANKACCTFROM><ACCTID>${CLUB_ACCOUNT}</BANKACCTFROM><BANKTRANLIST>
${transactions}
</BANKTRANLIST></STMTRS></STMTTRNRS></BANKMSGSRSV1></OFX>
`;
}

export function ofx(lines: Line[]): string {
  const value = (tag: string, text?: string): string => (text ? `<${tag}>${escaped(text)}` : '');
  const transactions = lines.map(({ on, amount, currency, from, iban, text, id }) => {
    const parts = [
      value('TRNTYPE', amount.startsWith('-') ? 'DEBIT' : 'CREDIT'),
      value('DTPOSTED', on.replaceAll('-', '')),
      value('TRNAMT', amount),
      value('FITID', id),
      value('NAME', from),
      xml('BANKACCTTO', value('ACCTID', iban)),
      value('MEMO', text),
      xml('CURRENCY', value('CURSYM', currency?.toUpperCase())),
    ];
    return xml('STMTTRN', parts.join(''));
  });
  return ofxOf(transactions.join('\n'));
}

export function csv(lines: Line[]): string {
  const header =
    'Date,Type,Name,Counterparty IBAN,Reference,Paid in,Paid out,Currency,Transaction ID,Account';
  const rows = lines.map(({ on, amount, currency, from, iban, text, id, reversal }) => {
    const sums = amount.startsWith('-') ? ['', amount.slice(1)] : [amount, ''];
    return [on, reversal ? 'Reversal' : '', from, iban, text, ...sums, currency, id, CLUB_ACCOUNT];
  });
  return `${header}\n${stringify(rows)}`;
}
