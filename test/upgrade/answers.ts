import { parse } from 'csv-parse/sync';
import type { Manifest } from './recordings.js';

export interface Question {
  caller: string;
  path: string;
}

export interface Answer extends Question {
  status: number;
  type: string;
  body: any;
}

/** A GET, with a list followed to its end. It keeps only what a caller may rely on. */
export async function ask(
  url: string,
  callers: Manifest['callers'],
  { caller, path }: Question,
): Promise<Answer> {
  const get = (address: URL) => fetch(address, { headers: callers[caller], redirect: 'manual' });
  const address = new URL(path, url);
  const response = await get(address);
  const [type] = (response.headers.get('content-type') ?? '').split(';');
  const text = await response.text();
  const answer = (body) => ({ caller, path, status: response.status, type, body });

  if (type === 'text/csv') return answer(text);
  if (path === '/metrics' && response.ok) return answer(metricNames(text));
  if (!type.includes('json')) return answer(null);
  const body = JSON.parse(text);
  if (!response.ok) return answer({ code: body.code });
  while (body.nextCursor) {
    address.searchParams.set('cursor', body.nextCursor);
    const page = await (await get(address)).json();
    body.data.push(...page.data);
    body.nextCursor = page.nextCursor;
  }
  return answer(body);
}

/** A few at a time, so that the API works while the database does. */
export async function askAll(url: string, callers: Manifest['callers'], questions: Question[]) {
  const answers: Answer[] = [];
  for (let from = 0; from < questions.length; from += 8) {
    const batch = questions.slice(from, from + 8);
    answers.push(...(await Promise.all(batch.map((each) => ask(url, callers, each)))));
  }
  return answers;
}

// Their values follow the database's clock, which cannot be set.
function metricNames(text: string) {
  return Object.fromEntries([...text.matchAll(/^# TYPE (\S+) (\S+)/gm)].map((m) => m.slice(1)));
}

/** A line for each value of the released answer that today's has changed or lost. */
export function lostFromAnswer(released: Answer, today: Answer): string[] {
  const where = `GET ${released.path} as ${released.caller}: `;
  const refused = lostValues(released.status, today.status, 'status');
  const lines = refused.length > 0 ? refused : lostValues(readable(released), readable(today), '');
  return lines.map((line) => where + line);
}

function readable({ type, body }: Answer) {
  if (body?.reasons) return { type, body: { ...body, reasons: sorted(body.reasons) } };
  if (type !== 'text/csv') return { type, body };
  const [header, ...rows] = parse(body, { bom: true, relax_column_count: true }) as string[][];
  const named = (cells) => Object.fromEntries(header.map((name, at) => [name, cells[at]]));
  return { type, columns: named(header), rows: rows.map(named) };
}

// An access answer's reasons come in the order in which PostgreSQL happens to hold the rows.
function sorted(reasons) {
  const idOf = ({ seat, assignment, hold, term }) => String(seat ?? assignment ?? hold ?? term);
  return reasons.toSorted((a, b) => idOf(a).localeCompare(idOf(b)));
}

/** An object may gain fields. A list must keep its length and its order. */
export function lostValues(was, is, path: string): string[] {
  const kindOf = (value) => (Array.isArray(value) ? 'list' : value === null ? null : typeof value);
  const brief = (value) => JSON.stringify(value).slice(0, 200);
  if (is === undefined) return [`${path} is gone`];
  if (kindOf(was) !== kindOf(is) || typeof was !== 'object' || was === null)
    return was === is ? [] : [`${path} was ${brief(was)}, and is ${brief(is)}`];
  if (!Array.isArray(was))
    return Object.keys(was).flatMap((key) =>
      lostValues(was[key], is[key], path ? `${path}.${key}` : key),
    );
  if (was.length !== is.length) return [`${path} had ${was.length} items, and has ${is.length}`];
  return was.flatMap((item, at) => lostValues(item, is[at], `${path}[${at}]`));
}
