// OFX 1 is SGML whose values have no closing tags, and OFX 2 is XML. Both are read as a run of tags.
import { STATEMENT_LIMITS } from '../../domain/statements/statement.js';
import {
  cutShort,
  notAStatement,
  tooManyBankLines,
} from '../../domain/statements/written-lines.js';
import { lineCounter } from './markup-text.js';

export interface OfxStatement {
  currency?: string;
  account?: string;
  transactions: OfxTransaction[];
}

export interface OfxTransaction {
  line: number;
  isPending: boolean;
  /** By tag. */
  values: Record<string, string | undefined>;
}

const STATEMENT = /^(CC|INV)?STMTRS$/;
const TRANSACTION = /^STMTTRNP?$/;
const TOKEN = String.raw`<!\[CDATA\[([^]*?)(?:\]\]>|$)|<!--[^]*?(?:-->|$)|<(/?)([A-Z][A-Z._]{1,40}\d?)(?: xmlns[^<>]*| ?/)?>`;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export function statementsIn(text: string): OfxStatement[] {
  const statements: OfxStatement[] = [];
  const lineAt = lineCounter(text);
  let values: OfxTransaction['values'] | undefined;
  let count = 0;
  let isOpen = true;
  for (const { name, isEnd, value, index } of tagsOf(text)) {
    const statement = statements.at(-1);
    if (name === 'OFX') isOpen = !isEnd;
    else if (STATEMENT.test(name) || name === 'BANKTRANLIST') {
      values = undefined;
      if (!isEnd && (STATEMENT.test(name) || !statement)) statements.push({ transactions: [] });
    } else if (!statement) continue;
    else if (TRANSACTION.test(name)) {
      values = isEnd ? undefined : {};
      if (!values) continue;
      if ((count += 1) > STATEMENT_LIMITS.lines) throw tooManyBankLines();
      statement.transactions.push({ line: lineAt(index), isPending: name === 'STMTTRNP', values });
    } else if (isEnd) continue;
    else if (values) values[name] ||= value;
    else if (name === 'CURDEF') statement.currency ||= value;
    else if (name === 'ACCTID') statement.account ||= value;
  }
  if (isOpen) throw cutShort();
  if (statements.length === 0) throw notAStatement('OFX, but holds no statement');
  return statements;
}

interface Tag {
  name: string;
  isEnd: boolean;
  index: number;
  /** The text up to the next tag. */
  value: string;
}

function* tagsOf(text: string): Generator<Tag> {
  // Banks do not escape what a payer wrote, so <Ada> is text wherever tags are in capitals.
  const tokens = new RegExp(TOKEN, /<OFX[\s>]/.test(text) ? 'g' : 'gi');
  let tag: Tag | undefined;
  let from = 0;
  for (const { 0: token, 1: verbatim = '', 2: slash, 3: name, index } of text.matchAll(tokens)) {
    if (tag) tag.value += unescaped(text.slice(from, index)) + verbatim;
    from = index + token.length;
    if (!name) continue;
    if (tag) yield { ...tag, value: tag.value.trim() };
    tag = { name: name.toUpperCase(), isEnd: slash === '/', index, value: '' };
  }
  if (tag) yield tag;
}

function unescaped(text: string): string {
  return text.replace(
    /&(amp|lt|gt|quot|apos|nbsp|#\d{1,6}|#x[\da-f]{1,5});/gi,
    (_, name: string) =>
      name.startsWith('#')
        ? String.fromCodePoint(Number(`0${name.slice(1)}`))
        : (ENTITIES[name.toLowerCase()] ?? ' '),
  );
}
