// No finding repeats any part of a key.
import { Refusal } from '../../domain/refusal.js';
import { ask, StripeUnavailable } from '../../gateways/stripe/client.js';
import { readIfPresent } from '../embedded/files.js';
import { adminKeyFile } from '../parts/admin-key.js';
import { mailerOf } from '../process/mailer.js';
import { printable } from '../process/print.js';
import { stripeAccountOf, type Settings } from '../process/settings.js';
import { findingsAbout, type Finding } from './finding.js';

const SHORTEST_ADMIN_KEY = 24;
const NETWORK = 'Check the network, and run this again.';

export async function checkAdminKey(settings: Settings): Promise<Finding> {
  const { ok, warn } = findingsAbout('Admin key');
  const key = settings.TENURE_ADMIN_KEY ?? (await readIfPresent(adminKeyFile(settings)))?.trim();
  const remedy = 'Set TENURE_ADMIN_KEY to the output of "openssl rand -hex 32".';
  if (!key) return warn('There is none yet, so each API machine would make its own.', remedy);
  return key.length < SHORTEST_ADMIN_KEY ? warn('It is short.', remedy) : ok('It is set.');
}

export function checkWebhookSecret({ STRIPE_WEBHOOK_SECRET: secrets }: Settings): Finding {
  const { ok, warn, fail } = findingsAbout('Stripe webhooks');
  const remedy = 'Set STRIPE_WEBHOOK_SECRET to the signing secret of the endpoint in Stripe.';
  if (secrets.length === 0) return warn('They are refused, as there is no secret.', remedy);
  return secrets.every((secret) => secret.startsWith('whsec_'))
    ? ok('A signing secret is set.')
    : fail('A signing secret does not start with whsec_.', remedy);
}

export async function checkStripeKey(settings: Settings): Promise<Finding> {
  const { ok, warn, fail } = findingsAbout('Stripe key');
  const stripe = stripeAccountOf(settings);
  if (!stripe)
    return warn(
      'There is none, so Checkout is off and some events wait.',
      'Set STRIPE_SECRET_KEY.',
    );
  try {
    await ask(stripe.sdk.events.list({ limit: 1 }));
    return ok(`Stripe takes it, in ${stripe.live ? 'live' : 'test'} mode.`);
  } catch (error) {
    if (error instanceof StripeUnavailable) return fail(error.message, NETWORK);
    if (!(error instanceof Refusal)) throw error;
    return fail(error.message, "Copy a current key from Stripe's dashboard.");
  }
}

export async function checkMailKey(settings: Settings): Promise<Finding> {
  const isSmtp = !!settings.SMTP_URL;
  const { ok, warn, fail } = findingsAbout(isSmtp ? 'SMTP login' : 'Resend key');
  const mailer = await mailerOf(settings);
  if (!mailer)
    return warn(
      'There is none, so mail is captured.',
      'Set RESEND_API_KEY or SMTP_URL, and MAIL_FROM.',
    );
  const { name } = mailer;
  const fault = await mailer.check();
  if (fault?.trouble === 'outage')
    return fail(`${name} did not answer${isSmtp ? `: ${printable(fault.error)}` : '.'}`, NETWORK);
  if (fault)
    return isSmtp
      ? fail(`${name} refused the login in SMTP_URL.`, 'Check the user name and password.')
      : fail('Resend refused RESEND_API_KEY.', "Make a new key in Resend's dashboard.");
  return settings.PUBLIC_URL
    ? ok(`${name} takes it.`)
    : warn(`${name} takes it, but links in mail lead to this machine.`, 'Set PUBLIC_URL.');
}
