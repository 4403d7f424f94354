import { Readable } from 'node:stream';
import { Refusal } from '../../domain/refusal.js';
import type { StatementHints } from '../../domain/statements/statement.js';
import { withSpooled } from '../../gateways/files/spool.js';
import { readStatement } from '../../gateways/statements/read-statement.js';

export type Hints = Partial<StatementHints>;

const CLUB = { currency: 'eur', timeZone: 'Europe/Berlin', now: new Date('2027-06-01') };

export function read(file: string | Buffer, hints: Hints = {}) {
  return withSpooled(Readable.from([Buffer.from(file)]), (path) =>
    readStatement(path, { ...CLUB, ...hints }),
  );
}

export async function amountsIn(file: string | Buffer, hints?: Hints) {
  return (await read(file, hints)).lines.map(({ amount }) => amount);
}

/** As `code: message`. */
export async function refusalOf(file: string | Buffer, hints?: Hints) {
  const result = await read(file, hints).catch((error: unknown) => error);
  return result instanceof Refusal ? `${result.code}: ${result.message}` : result;
}
