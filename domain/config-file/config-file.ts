// The configuration as text. JSON is YAML too, so one reader serves both and names lines in both.
import {
  isMap,
  isNode,
  isScalar,
  LineCounter,
  parseDocument,
  stringify,
  type Document,
} from 'yaml';
import { configSchema, type Config } from '../config/config.js';
import { fieldName, problemsOf, type Path } from '../fields.js';
import { Refusal } from '../refusal.js';
import { crossCheck, type ConfigProblem } from './cross-check.js';

export const MAX_CONFIG_BYTES = 1_000_000;

export function readConfig(file: Uint8Array): Config {
  if (file.length > MAX_CONFIG_BYTES) throw refuse('The configuration is larger than 1 MB.');
  const lines = new LineCounter();
  const document = parseDocument(decode(file), { lineCounter: lines, prettyErrors: false });
  const [error] = document.errors;
  if (error) throw refuse(error.message, lines.linePos(error.pos[0]).line);
  return checkConfig(valueOf(document), (path) => lines.linePos(offsetOf(document, path)).line);
}

export function checkConfig(value: unknown, lineOf?: (path: Path) => number): Config {
  const result = configSchema.safeParse(value, { reportInput: true });
  const problems: ConfigProblem[] = result.success
    ? crossCheck(result.data)
    : problemsOf(result.error);
  if (result.success && problems.length === 0) return result.data;
  throw Refusal.malformed(
    'invalid_config',
    problems
      .slice(0, 20)
      .map(({ path, message }) => ({ field: fieldName(path), message, line: lineOf?.(path) })),
  );
}

export function writeConfig(config: Config): string {
  return stringify(config, { aliasDuplicateObjects: false });
}

function decode(file: Uint8Array): string {
  // Windows shells write UTF-16 when output is sent to a file.
  const marks: Record<string, string> = { '255,254': 'utf-16le', '254,255': 'utf-16be' };
  const encoding = marks[`${file[0]},${file[1]}`] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(file).replace(/\r\n?/g, '\n');
  } catch {
    throw refuse('The configuration is not UTF-8 text. Save it as UTF-8 and try again.');
  }
}

function valueOf(document: Document): unknown {
  // As a number, an account would lose the zeros that it starts with.
  for (const key of ['sortCode', 'account']) {
    const node = document.getIn(['organisation', 'bank', key], true);
    if (isScalar(node) && typeof node.value === 'number') node.value = node.source;
  }
  try {
    return document.toJS();
  } catch (error) {
    throw refuse(error instanceof Error ? error.message : 'The configuration cannot be read.');
  }
}

/** Where the value stands or, if it is missing, the nearest thing that holds it. */
function offsetOf(document: Document, path: Path): number {
  if (path.length === 0) return 0;
  const above = path.slice(0, -1);
  const parent = document.getIn(above, true);
  const node = isMap(parent)
    ? parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1))?.key
    : document.getIn(path, true);
  return isNode(node) && node.range ? node.range[0] : offsetOf(document, above);
}

function refuse(message: string, line?: number): Refusal {
  return Refusal.malformed('invalid_config', [{ field: '', message, line }]);
}
