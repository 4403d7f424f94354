// A file that the console has read, kept while staff look at its preview.
import { addToInstant } from '../../domain/calendar.js';
import { isUuid } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import type { BankStatement } from '../../domain/statements/statement.js';
import { asJson, type Change, type Reading } from '../records/ledger.js';
import { storeStatement } from './record-statement.js';

export interface Draft {
  name: string | null;
  file: BankStatement;
}

export async function keepDraft(change: Change, { name, file }: Draft): Promise<string> {
  await dropOldDrafts(change);
  const expiresAt = addToInstant(change.now, 'PT1H', 'UTC');
  const data = { name, content: asJson(file), expiresAt };
  return (await change.db.statementDraft.create({ data, select: { id: true } })).id;
}

export async function findDraft({ db, now }: Reading, id: string): Promise<Draft> {
  const row =
    isUuid(id) && (await db.statementDraft.findFirst({ where: { id, expiresAt: { gt: now } } }));
  if (!row)
    throw new Refusal(
      'missing',
      'draft_not_found',
      'This preview has been recorded or has expired. Choose the file again.',
    );
  return { name: row.name, file: row.content as unknown as BankStatement };
}

/** The draft goes, since it also holds the money that went out. */
export async function recordDraft(change: Change, id: string): Promise<string> {
  const { file, name } = await findDraft(change, id);
  await change.db.statementDraft.deleteMany({ where: { id } });
  return storeStatement(change, file, name);
}

export async function dropOldDrafts({ db, now }: Reading): Promise<void> {
  await db.statementDraft.deleteMany({ where: { expiresAt: { lte: now } } });
}
