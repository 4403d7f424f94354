// What is kept of each release, in `releases/<release>/`.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';

const FOLDER = 'test/upgrade/releases';

export const RELEASES = readdirSync(FOLDER);

/** Answers hold links, so both sides must have one address. Nothing is sent to it. */
export const PUBLIC_URL = 'https://club.example.org';

export interface Manifest {
  commit: string;
  /** The clock at which the answers were given. */
  now: string;
  timeZone: string;
  /** The headers of each caller. Their secrets open this made-up club and nothing else. */
  callers: Record<string, Record<string, string>>;
  /** The SHA-256 of each migration. */
  migrations: Record<string, string>;
  commands: string[];
  settings: string[];
  exports: string[];
}

export function readRecorded(release: string, name: string) {
  const bytes = readFileSync(`${FOLDER}/${release}/${name}`);
  const text = String(name.endsWith('.br') ? brotliDecompressSync(bytes) : bytes);
  return name.includes('.json') ? JSON.parse(text) : text;
}

export const manifestOf = (release: string): Manifest => readRecorded(release, 'manifest.json');

// Answers repeat one another from megabytes apart, which is beyond gzip's window.
export function writeRecorded(release: string, name: string, content: unknown) {
  const text = typeof content === 'string' ? content : `${JSON.stringify(content, null, 1)}\n`;
  const params = { [constants.BROTLI_PARAM_LGWIN]: constants.BROTLI_MAX_WINDOW_BITS };
  mkdirSync(`${FOLDER}/${release}`, { recursive: true });
  writeFileSync(
    `${FOLDER}/${release}/${name}`,
    name.endsWith('.br') ? brotliCompressSync(text, { params }) : text,
  );
}
