import { adoptSubscriptions, syncEvents } from '../../activities/stripe-sync.js';
import { needAccount, StripeUnavailable } from '../../gateways/stripe/client.js';
import { borrowLedger, type Context } from '../parts/open-ledger.js';
import { counted, print } from '../process/print.js';
import { stripeAccountOf } from '../process/settings.js';
import { SetupError } from '../process/setup-error.js';

export async function stripeSync(
  context: Context,
  { all, days }: { all?: boolean; days?: string },
): Promise<void> {
  if (days !== undefined && !/^([1-9]|[12]\d|30)$/.test(days))
    throw new SetupError('--days must be a whole number from 1 to 30.');
  const stripe = needAccount(stripeAccountOf(context.settings), 'read from Stripe');
  const ledger = await borrowLedger(context);
  const since = days ? new Date(Date.now() - Number(days) * 86_400_000) : undefined;
  try {
    if (all)
      print(
        `Found ${counted(await adoptSubscriptions(ledger, stripe), 'paid invoice')} of live subscriptions to adopt.`,
      );
    else print(`Found ${counted(await syncEvents(ledger, stripe, { since }), 'new event')}.`);
  } catch (error) {
    throw error instanceof StripeUnavailable
      ? new SetupError(`${error.message} Run this again; nothing is stored twice.`)
      : error;
  }
  print('The worker applies them. Any that it cannot are listed at /api/v1/attention.');
}
