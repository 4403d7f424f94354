#!/usr/bin/env node
// Each command is loaded when it is run: the worker's libraries take a second to load.
import { Command } from 'commander';
import { Refusal } from '../domain/refusal.js';
import { addFileCommands } from './file-commands.js';
import { SetupError } from './process/setup-error.js';
import { run } from './run.js';

const tenure = new Command('tenure').description(
  'A membership engine in which every term is a durable workflow',
);

tenure
  .command('start')
  .description('run the API, a worker and, unless pointed elsewhere, PostgreSQL and Temporal')
  .action(() => run(async (context) => (await import('./commands/start.js')).start(context)));

tenure
  .command('demo')
  .description('run a sample club, in which one term lives its whole life in about a minute')
  .option('--exit', 'stop when the story is told')
  .action((options: { exit?: boolean }) =>
    run(async (context) => (await import('./commands/demo.js')).demo(context, options), {
      // Routine lines would break up the story.
      LOG_LEVEL: 'warn',
    }),
  );

tenure
  .command('api')
  .description('run the API alone')
  .action(() => run(async (context) => (await import('./commands/api.js')).api(context)));

tenure
  .command('worker')
  .description('run a worker alone')
  .action(() => run(async (context) => (await import('./commands/worker.js')).worker(context)));

tenure
  .command('migrate')
  .description('bring the database up to this release')
  .action(() =>
    run(async (context) => (await import('./commands/migrate.js')).migrateDatabase(context)),
  );

tenure
  .command('backup [path]')
  .description('save the database to a new file, or to a dated one in a folder, while Tenure runs')
  .action((path: string | undefined) =>
    run(async (context) => (await import('./commands/backup.js')).backup(context, path)),
  );

tenure
  .command('restore <file>')
  .description('put a backup in the place of the embedded database, or into an empty DATABASE_URL')
  .option('--replace', 'even if the embedded database has members; a backup of it is kept')
  .action((file: string, options: { replace?: boolean }) =>
    run(async (context) => (await import('./commands/restore.js')).restore(context, file, options)),
  );

tenure
  .command('sign-in [email]')
  .description('print a link that signs staff in, or creates the owner if there is none')
  .option('--member', 'sign in a member instead')
  .action((email: string | undefined, options: { member?: boolean }) =>
    run(async (context) =>
      (await import('./commands/sign-in.js')).printSignInLink(context, email, options),
    ),
  );

tenure
  .command('reconcile')
  .description('repair the workflows that are missing, terminated or out of date')
  .action(() =>
    run(async (context) => (await import('./commands/reconcile.js')).reconcile(context)),
  );

tenure
  .command('doctor')
  .description('check the servers, workers, keys and overdue work, and say how to mend each')
  .action(() => run(async (context) => (await import('./commands/doctor.js')).doctor(context)));

const config = tenure.command('config').description('the configuration as a YAML file');

config
  .command('export')
  .description('print the configuration')
  .action(() =>
    run(async (context) => (await import('./commands/config.js')).exportConfig(context)),
  );

config
  .command('apply <file>')
  .description('replace the configuration')
  .option('--dry-run', 'show what would change, and change nothing')
  .action((file: string, options: { dryRun?: boolean }) =>
    run(async (context) =>
      (await import('./commands/config.js')).applyConfigFile(context, file, options),
    ),
  );

tenure
  .command('stripe')
  .description('Stripe')
  .command('sync')
  .description('fetch the events that no webhook brought')
  .option('--all', "adopt the account's live subscriptions instead, without mailing anyone")
  .option('--days <number>', 'reach back this many days, up to the 30 that Stripe keeps')
  .action((options: { all?: boolean; days?: string }) =>
    run(async (context) =>
      (await import('./commands/stripe-sync.js')).stripeSync(context, options),
    ),
  );

addFileCommands(tenure);

// A reader that has gone, as with `| head`, must not stop the servers from being shut down.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  await tenure.parseAsync();
} catch (error) {
  if (!(error instanceof SetupError || error instanceof Refusal)) throw error;
  process.stderr.write(`${error.message}\n`);
  process.exitCode = 1;
}
