import { printBanner } from '../parts/banner.js';
import type { Context } from '../parts/open-ledger.js';
import { runEverything } from '../parts/run-everything.js';
import { holdDataFolder } from '../parts/servers.js';

export async function start(context: Context): Promise<void> {
  await holdDataFolder(context.settings, context.lifetime);
  printBanner(context.settings, await runEverything(context));
  await context.lifetime.untilStopped();
}
