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
  await context.lifetime.untilStopped();
}
