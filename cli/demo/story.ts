import { setTimeout } from 'node:timers/promises';
import { inOrder } from '../../domain/timeline/timeline.js';
import type { Running } from '../parts/run-everything.js';
import { print } from '../process/print.js';
import { SetupError } from '../process/setup-error.js';
import { happeningsOf } from './happenings.js';
import { postPayment } from './stripe-stand-in.js';

const ADA = { name: 'Ada', email: 'ada@example.org' };
export const BEN = { name: 'Ben', email: 'ben@example.org' };
const PATIENCE_MS = 180_000;

/** Two sample members pay. One renews and one does not; every line after that is read from the ledger. */
export async function tellStory(
  { services, localUrl }: Running,
  stopped: AbortSignal,
): Promise<void> {
  const { ledger, stripeWebhookSecrets } = services;
  const { config } = await ledger.read();

  const began = Date.now();
  const say = (at: Date, words: string): void =>
    print(`${((at.getTime() - began) / 1000).toFixed(0).padStart(4)} s  ${words}`);
  const pay = async (buyer: typeof ADA, plan: string): Promise<void> => {
    const amount = config.plans.find(({ code }) => code === plan)?.price ?? 0;
    const webhook = { url: `${localUrl}/webhooks/stripe`, secret: stripeWebhookSecrets[0] ?? '' };
    const status = await postPayment(webhook, { ...buyer, plan, amount });
    say(
      new Date(),
      `${buyer.name} pays for ${plan}: a signed Stripe event is posted, and answered ${status}.`,
    );
  };

  const told = new Map<string, string>();
  const narrateUntil = async (awaited: string): Promise<void> => {
    while (![...told.values()].includes(awaited)) {
      if (Date.now() - began > PATIENCE_MS)
        throw new SetupError(`The demo gave up waiting for "${awaited}".`);
      await setTimeout(300, null, { signal: stopped });
      const news = [ADA, BEN].map(async ({ name, email }) =>
        (await happeningsOf(ledger, email)).map((each) => ({ ...each, name })),
      );
      for (const { id, at, name, what, words } of inOrder((await Promise.all(news)).flat())) {
        if (!told.has(id)) say(at, `${name} ${words}`);
        told.set(id, `${name} ${what}`);
      }
    }
  };

  print('Two sample members each buy a term that lasts half a minute.', '');
  await pay(ADA, 'taster');
  await pay(BEN, 'taster');
  await narrateUntil('Ben renew-soon');
  await pay(BEN, 'annual');
  await narrateUntil('Ada expired');
  print('', 'That was the whole life of a term. Its workflow is in the Temporal UI.');
}
