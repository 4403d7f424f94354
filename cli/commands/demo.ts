import { randomBytes } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { countByStanding } from '../../ledger/reports/standing.js';
import { issueLink, type LinkRequest } from '../../ledger/sign-in/links.js';
import { fillSampleClub, openSampleClub, TREASURER, wakeSampleClub } from '../demo/sample-club.js';
import { addSampleJoining } from '../demo/sample-joining.js';
import { BEN, tellStory } from '../demo/story.js';
import { endLeftoverServer } from '../embedded/leftover-server.js';
import { withPort } from '../embedded/ports.js';
import { recordOf } from '../embedded/server-process.js';
import { printBanner } from '../parts/banner.js';
import type { Context } from '../parts/open-ledger.js';
import { runEverything } from '../parts/run-everything.js';
import { holdDataFolder } from '../parts/servers.js';
import { counted, print } from '../process/print.js';
import { readSettings, type Settings } from '../process/settings.js';

export async function demo(given: Context, { exit }: { exit?: boolean }): Promise<void> {
  const { lifetime } = given;
  const settings = await demoSettings(given.settings);
  await holdDataFolder(settings, lifetime);
  await forgetLastRun(settings.TENURE_DATA_DIR);

  const running = await runEverything({ ...given, settings });
  const { services } = running;
  await openSampleClub(services);
  const link = async (request: LinkRequest): Promise<string> =>
    `  ${services.publicUrl}${await services.ledger.write('command', (change) => issueLink(change, request))}`;
  printBanner(settings, running, [
    'Sign in to the console as the sample treasurer:',
    await link({ purpose: 'staff', email: TREASURER }),
  ]);

  // The club fills while the story is told. Its workflows start afterwards, so as not to hold up the story's timers.
  const filling = fillSampleClub(services, lifetime.signal);
  lifetime.watch(filling);
  lifetime.onStop(() => filling);
  await tellStory(running, lifetime.signal);
  await filling;
  const statement = await addSampleJoining(services, settings.TENURE_DATA_DIR);
  await wakeSampleClub(services);
  const members = await countByStanding(await services.ledger.read(), {
    at: services.ledger.now(),
  });
  print(
    `The console has ${counted(members, 'made-up member')}.`,
    'Under Applications, a family waits for a decision. Under Bank statements, try this file:',
    `  ${statement}`,
  );
  if (exit) return;
  print(
    "To see a member's own pages, sign in as Ben:",
    await link({ purpose: 'member', email: BEN.email }),
    'Ctrl-C stops the demo.',
  );
  await lifetime.untilStopped();
}

/** Only harmless settings carry over, so the demo can reach no real database, mail or money. */
async function demoSettings(real: Settings): Promise<Settings> {
  const { HOST, PUBLIC_URL, LOG_LEVEL, TENURE_ADMIN_KEY, TENURE_TEMPORAL_BIN } = real;
  return {
    ...readSettings({ HOST, PUBLIC_URL, LOG_LEVEL, TENURE_ADMIN_KEY, TENURE_TEMPORAL_BIN }),
    PORT: process.env.PORT
      ? real.PORT
      : await withPort([real.PORT], (port) => Promise.resolve(port)),
    TENURE_DATA_DIR: `${real.TENURE_DATA_DIR}-demo`,
    STRIPE_WEBHOOK_SECRET: [`whsec_${randomBytes(24).toString('hex')}`],
  };
}

async function forgetLastRun(dataDir: string): Promise<void> {
  for (const name of ['postgres', 'temporal']) {
    await endLeftoverServer(recordOf({ dataDir, name }), 'SIGINT');
    await rm(join(dataDir, name), { recursive: true, force: true });
  }
}
