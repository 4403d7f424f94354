import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Ledger } from '../../ledger/records/ledger.js';
import { rescheduleTermsOfPlans } from '../../ledger/records/reschedule-terms.js';
import { connect } from '../../prisma/database.js';
import { checkBackup } from '../backup/backup-file.js';
import { load, type Backup } from '../backup/load.js';
import { dropDatabase, replaceDatabase, replacedDatabases, siblingOf } from '../backup/replace.js';
import { advanceSequences, sequencesOf } from '../backup/sequences.js';
import { tablesOf, valuesOf, withSession } from '../backup/session.js';
import { exists } from '../embedded/files.js';
import type { Context } from '../parts/open-ledger.js';
import { findDatabase } from '../parts/servers.js';
import { counted, print } from '../process/print.js';
import { SetupError } from '../process/setup-error.js';
import { backUp, requireDatabase, timestamp } from './backup.js';

export async function restore(
  context: Context,
  path: string,
  { replace }: { replace?: boolean },
): Promise<void> {
  const { settings, lifetime } = context;
  // A script must not take an interrupted restore for one that was made.
  process.exitCode = 1;
  const backup = { ...(await checkBackup(path)), path };
  // With nothing to replace, the folder is not the one that was meant.
  if (replace) await requireDatabase(settings);
  if (!settings.DATABASE_URL) await refuseAsRoot(settings.TENURE_DATA_DIR);
  const { url, startedHere } = await findDatabase(settings, lifetime);
  const present = await membersIn(url);
  if (present > 0 && !replace && !settings.DATABASE_URL)
    throw new SetupError(
      `The database has ${counted(present, 'member')}. To put the backup of ${backup.takenAt} in its place, add --replace.`,
    );

  await (settings.DATABASE_URL ? fillEmpty : replaceEmbedded)(context, url, backup);
  const place = settings.DATABASE_URL ? 'the database at DATABASE_URL' : settings.TENURE_DATA_DIR;
  print(
    `Restored the backup of ${backup.takenAt} into ${place}, with ${counted(await membersIn(url), 'member')}.`,
    settings.DATABASE_URL || startedHere
      ? 'Start Tenure, which then reconciles the workflows.'
      : 'Tenure restarts its API and worker by itself, and reconciles the workflows.',
  );
  process.exitCode = 0;
}

/** Root would leave files in another user's folder that their Tenure cannot open. */
async function refuseAsRoot(folder: string): Promise<void> {
  const owner = (await stat(folder).catch(() => undefined))?.uid;
  if (process.getuid?.() === 0 && owner)
    throw new SetupError(`${folder} belongs to user ${owner}. Restore as that user, not as root.`);
}

async function fillEmpty({ lifetime }: Context, url: string, backup: Backup): Promise<void> {
  if ((await withSession(url, tablesOf)).size > 0)
    throw new SetupError(
      'The database at DATABASE_URL has tables. Create an empty one, and restore into that.',
    );
  await load(url, backup, lifetime.signal)
    .then(() => replan(url))
    .catch(explain(lifetime.signal, 'Drop that database and create it anew before you try again.'));
}

async function replaceEmbedded(context: Context, url: string, backup: Backup): Promise<void> {
  const { signal } = context.lifetime;
  await replaceDatabase(url, timestamp(), async (draft) => {
    await load(draft, backup, signal);
    await replan(draft);
    // Receipts and payment references that were given since the backup are still in people's hands.
    const given = await withSession(url, sequencesOf);
    await withSession(draft, (session) => advanceSequences(session, given));
    signal.throwIfAborted();
  }).catch(explain(signal, 'The database is as it was.'));

  // Saved only now, so that it has every change up to the last. A restore that was killed left one too.
  for (const name of await replacedDatabases(url))
    await putAway(url, name, join(context.settings.TENURE_DATA_DIR, `${name}.backup`));
}

/** Ctrl-C does not stop this, since the file is the way to undo the restore. */
async function putAway(url: string, name: string, path: string): Promise<void> {
  try {
    const { signal } = new AbortController();
    if ((await exists(path)) || (await backUp(siblingOf(url, name), path, signal)))
      print(`What it replaced is in ${path}.`);
    await dropDatabase(url, name);
  } catch (error) {
    print(
      `${(error as Error).message} What it replaced stays in PostgreSQL until the next restore.`,
    );
  }
}

/** Workflows may sleep on reminders that were set after the backup, which no revision shows. */
async function replan(url: string): Promise<void> {
  const database = connect(url, () => undefined);
  await new Ledger(database)
    .write('restore', (change) =>
      rescheduleTermsOfPlans(
        change,
        change.config.plans.map(({ code }) => code),
      ),
    )
    .finally(() => database.close());
}

function explain(signal: AbortSignal, state: string): (cause: Error) => never {
  return (cause) => {
    // The errors of a command that was interrupted are not shown.
    if (signal.aborted) print(`The restore was stopped. ${state}`);
    const why = cause.message.replace(/\.$/, '');
    throw new SetupError(`The restore failed: ${why}. ${state}`, { cause });
  };
}

function membersIn(url: string): Promise<number> {
  return withSession(url, async (session) =>
    (await tablesOf(session)).has('member')
      ? Number(await valuesOf(session, 'SELECT count(*) FROM member'))
      : 0,
  );
}
