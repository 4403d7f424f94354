import { untilRestored } from '../backup/watch.js';
import { printBanner } from '../parts/banner.js';
import type { Context } from '../parts/open-ledger.js';
import { runEverything } from '../parts/run-everything.js';
import { holdDataFolder } from '../parts/servers.js';
import { setUpLink } from './sign-in.js';

export async function start(context: Context): Promise<void> {
  await holdDataFolder(context.settings, context.lifetime);
  const running = await runEverything(context);
  const { ledger, publicUrl, sendsMail } = running.services;
  const setUp = await setUpLink(ledger);
  const returning = sendsMail
    ? 'Staff sign in to the console by a mailed link.'
    : 'To sign in to the console: npx tenure sign-in YOUR-EMAIL';
  printBanner(
    context.settings,
    running,
    setUp
      ? ['Open this link to set up your club. It works once:', `  ${publicUrl}${setUp}`]
      : [returning],
  );
  if (context.settings.DATABASE_URL) return context.lifetime.untilStopped();

  // Both parts remember things of the database, and a worker that starts reconciles the workflows.
  let { services } = running;
  while (await untilRestored(services.ledger.database, context.lifetime.signal)) {
    services = await running.restart();
    context.log.info('The API and the worker have restarted on a restored database');
  }
}
