import { createHash } from 'node:crypto';
import { requireScope, type Caller } from '../../domain/callers/permissions.js';
import { checkFile, checkOptions } from '../../domain/files/check-file.js';
import { addsFields, type ImportOptions } from '../../domain/files/options.js';
import { noHeader, type Survey } from '../../domain/files/survey.js';
import { unreadable, type FileTable, type TableRow } from '../../domain/files/table.js';
import { emptyTally } from '../../domain/files/tally.js';
import { Refusal } from '../../domain/refusal.js';
import { applyConfig } from '../config/apply-config.js';
import { continueNumbersAbove } from '../members/numbers.js';
import { once } from '../records/idempotency.js';
import { asJson, type Change, type Ledger } from '../records/ledger.js';
import { enqueue } from '../records/outbox.js';
import { deleteImports, deleteOldImports } from './discard-import.js';
import { stageRows, type Staged } from './stage-rows.js';
import { findImport, RECEIVING, storedRows } from './stored-import.js';

export interface ImportRequest {
  actor: string;
  /** Left out by the command, which may do anything. */
  caller?: Caller;
  options: ImportOptions;
  name?: string | null;
  idempotencyKey?: string;
}

/**
 * Stores a file's rows and hands them to a workflow; gives the import's id. It takes the ledger
 * because no lock may be held for as long as a large file takes to read.
 */
export async function startImport(
  ledger: Ledger,
  table: FileTable,
  { actor, caller, options, name, idempotencyKey }: ImportRequest,
): Promise<string> {
  if (caller && addsFields(options)) requireScope(caller, { scope: 'config:write' });
  const reading = await ledger.read();
  checkOptions(options, reading.config);
  await deleteOldImports(reading);
  const { id } = await reading.db.import.create({
    data: {
      ...{ actor, name, format: table.format },
      state: RECEIVING,
      options: asJson(options),
      tally: asJson(emptyTally()),
      createdAt: reading.now,
    },
  });

  try {
    const staged = await stageRows(reading, { id, options }, table);
    if (staged.rows === 0 && !staged.surveyor) throw unreadable('The file is empty.');
    const configures = addsFields(options) && !options.dryRun;
    return await ledger[configures ? 'writeAlone' : 'write'](actor, async (change) => {
      const work = (): Promise<string> => launch(change, { id, options }, staged);
      if (!idempotencyKey) return work();
      const asked = JSON.stringify(['import', options, staged.digest]);
      const fingerprint = createHash('sha256').update(asked).digest('hex');
      return (await once(change, { key: idempotencyKey, fingerprint }, work)) as string;
    });
  } finally {
    // Still receiving means refused part of the way, or answered from an earlier request.
    await deleteImports(reading, { id, state: RECEIVING });
  }
}

/** Imports the rows of a dry run, or of an import that stopped, with other options. */
export async function repeatImport(
  ledger: Ledger,
  id: string,
  request: ImportRequest,
): Promise<string> {
  const reading = await ledger.read();
  const earlier = await findImport(reading, id);
  if (!earlier.options.dryRun && earlier.state !== 'failed') {
    const message = 'Only a dry run or a failed import keeps its rows. Send the file again.';
    throw new Refusal('conflict', 'import_not_repeatable', message);
  }
  async function* rows(): AsyncGenerator<TableRow> {
    for await (const page of storedRows(reading, id)) yield* page;
  }
  const { format, caveat, name } = earlier;
  const options = { ...earlier.options, dryRun: false, ...request.options };
  return startImport(ledger, { format, caveat, rows: rows() }, { name, ...request, options });
}

/** A file that cannot be read without a choice is kept as failed, so that it can be repeated. */
async function launch(
  change: Change,
  { id, options }: { id: string; options: ImportOptions },
  { surveyor, rows, headerLine, highestNumber, caveat }: Staged,
): Promise<string> {
  const { db, config, now } = change;
  try {
    if (!surveyor) throw noHeader();
    checkFile(surveyor.columns, options, config);
    const survey = surveyor.conclude(config);
    if (!options.dryRun) {
      await addFields(change, survey);
      // Before any row without a number is given one that a later row has.
      if (highestNumber > 0) await continueNumbersAbove(change, highestNumber);
    }
    await db.import.update({
      where: { id },
      data: { state: 'running', survey: asJson(survey), rows, caveat, cursor: headerLine },
    });
    await enqueue(change, { topic: 'import', subjectId: id, priority: 'normal' });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const survey = surveyor && { ...surveyor.columns, dateOrders: {}, shortYears: [] };
    await db.import.update({
      where: { id },
      data: {
        ...{ rows, caveat, state: 'failed', finishedAt: now },
        survey: survey ? asJson(survey) : undefined,
        errorCode: error.code,
        error: error.message,
      },
    });
  }
  return id;
}

async function addFields(change: Change, { fields = [] }: Survey): Promise<void> {
  const { config } = change;
  const added = fields.flatMap(({ code, added: field }) => (field ? { code, ...field } : []));
  if (added.length > 0)
    await applyConfig(change, { ...config, fields: [...config.fields, ...added] });
}
