// XML as small trees, each let go once it is read. Only XML's own five entities are expanded.
import { setImmediate } from 'node:timers/promises';
import { Parser } from 'htmlparser2';
import { cutShort, lineUnreadable } from '../../domain/statements/written-lines.js';
import { lineCounter } from './markup-text.js';

export interface Element {
  /** Without its namespace prefix, which writers choose freely. */
  name: string;
  line: number;
  attributes: Record<string, string | undefined>;
  text: string;
  children: Element[];
}

const MAX_DEPTH = 50;
const MAX_HELD = 2_000_000;
const CHUNK = 256 * 1024;

/** `take` sees each element as it ends. One that it takes is not kept under its parent. */
export async function readElements(
  xml: string,
  take: (element: Element, parent?: Element) => boolean,
): Promise<void> {
  const open: Element[] = [];
  const heldBefore: number[] = [];
  let held = 0;
  const lineAt = lineCounter(xml);
  const parser: Parser = new Parser(
    {
      onopentag(tag, attributes) {
        const line = lineAt(parser.startIndex);
        const name = tag.slice(tag.indexOf(':') + 1);
        open.push({ name, line, attributes, text: '', children: [] });
        heldBefore.push(held++);
        if (open.length > MAX_DEPTH || held > MAX_HELD)
          throw lineUnreadable(line, 'the XML is deeper or larger than any statement');
      },
      ontext(text) {
        const element = open.at(-1);
        if (element?.children.length === 0) element.text += text;
      },
      onclosetag(_, isImplied) {
        const [element, before = 0] = [open.pop(), heldBefore.pop()];
        if (!element) return;
        // The parser would mend this by nesting what follows, where nothing would look for it.
        if (isImplied && xml[parser.endIndex - 1] !== '/')
          throw lineUnreadable(element.line, `<${element.name.slice(0, 40)}> is never closed`);
        if (take(element, open.at(-1))) held = before;
        else open.at(-1)?.children.push(element);
      },
    },
    { xmlMode: true },
  );
  for (let at = 0; at < xml.length; at += CHUNK) {
    parser.write(xml.slice(at, at + CHUNK));
    // A server has other requests to answer meanwhile.
    await setImmediate();
  }
  if (open.length > 0) throw cutShort();
}

/** The elements at a path such as `RmtInf/Ustrd`. */
export function all(from: Element | undefined, path: string): Element[] {
  let found = from ? [from] : [];
  for (const name of path.split('/')) {
    const next: Element[] = [];
    for (const { children } of found)
      for (const child of children) if (child.name === name) next.push(child);
    found = next;
  }
  return found;
}

/** The text at the first of these paths that has any. */
export function textAt(from: Element | undefined, ...paths: string[]): string | undefined {
  for (const path of paths) {
    const text = all(from, path)[0]?.text.trim();
    if (text) return text;
  }
  return undefined;
}
