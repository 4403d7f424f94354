import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, format, parse } from 'node:path';
import { text } from 'node:stream/consumers';
import { parseInput } from '../../domain/fields.js';
import {
  MAX_MAPPING_BYTES,
  optionsSchema,
  readMapping,
  type Mapping,
} from '../../domain/files/options.js';
import { openTable } from '../../gateways/files/open-table.js';
import { withSpooled } from '../../gateways/files/spool.js';
import { readImport, refusedRowsFile } from '../../ledger/imports/read-import.js';
import { startImport } from '../../ledger/imports/start-import.js';
import type { Ledger } from '../../ledger/records/ledger.js';
import { followImport } from '../files/follow-import.js';
import { reportInWords, workflowsInWords } from '../files/import-in-words.js';
import { cannotRead, piped } from '../files/read-file.js';
import { writeLines } from '../files/write-file.js';
import { borrowLedger, type Context } from '../parts/open-ledger.js';
import { print, printable } from '../process/print.js';
import { SetupError } from '../process/setup-error.js';

export interface ImportFlags {
  mapping?: string;
  encoding?: string;
  sheet?: string;
  refused?: string;
}

export async function importFile(
  context: Context,
  path: string,
  flags: ImportFlags,
): Promise<void> {
  const { encoding, sheet, refused, ...given } = flags;
  const mapping = given.mapping ? await mappingIn(given.mapping) : undefined;
  const options = parseInput(optionsSchema, { ...given, mapping });
  const { signal } = context.lifetime;
  const isFile = path !== '-' && (await stat(path).catch(cannotRead(path))).isFile();

  const start = async (file: string): Promise<[Ledger, string]> => {
    // The file is opened first, so that a wrong one is refused before a database is started.
    const table = await openTable(file, { encoding, sheet, mapping }).catch(cannotRead(path));
    const ledger = await borrowLedger(context);
    const name = isFile ? basename(path) : null;
    return [ledger, await startImport(ledger, table, { actor: 'command', name, options })];
  };
  const [ledger, id] = isFile ? await start(path) : await withSpooled(piped(path), start);

  await followImport(context, ledger, id);
  if (signal.aborted) {
    process.exitCode = 1;
    return print(`The import is stored, and goes on while Tenure runs. See: tenure imports ${id}`);
  }
  const reading = await ledger.read();
  const report = await readImport(reading, id);
  print(...reportInWords(report), ...workflowsInWords(report));
  if (report.error) throw new SetupError(printable(report.error.message));

  const { dir, name } = parse(path);
  const beside = isFile && !options.dryRun ? format({ dir, name, ext: '.refused.csv' }) : null;
  const target = refused ?? beside;
  if (report.outcomes.refused === 0) return;
  if (target) {
    await writeLines(target, await refusedRowsFile(reading, id), signal);
    print(`Mend the refused rows in ${target}, and import that file with the same options.`);
  }
  if (report.outcomes.refused + report.outcomes.skipped === report.rows) process.exitCode = 1;
}

async function mappingIn(path: string): Promise<Mapping> {
  const yaml = await text(createReadStream(path, { end: MAX_MAPPING_BYTES })).catch(
    cannotRead(path),
  );
  if (Buffer.byteLength(yaml) > MAX_MAPPING_BYTES)
    throw new SetupError(
      `${path} is larger than ${MAX_MAPPING_BYTES} bytes, the limit of a mapping.`,
    );
  return readMapping(yaml);
}
