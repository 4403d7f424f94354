import { print } from '../process/print.js';
import type { Settings } from '../process/settings.js';
import { adminKeyFile } from './admin-key.js';
import type { Running } from './run-everything.js';

/** Says where everything is. The key itself is never printed, since output ends up in logs. */
export function printBanner(
  settings: Settings,
  { services, servers }: Running,
  signIn: string[],
): void {
  const { publicUrl } = services;
  const key = settings.TENURE_ADMIN_KEY
    ? '$TENURE_ADMIN_KEY'
    : `$(cat '${adminKeyFile(settings)}')`;
  const webhook =
    settings.STRIPE_WEBHOOK_SECRET.length > 0
      ? ''
      : ' (refused until STRIPE_WEBHOOK_SECRET is set)';
  const rows = {
    Console: `${publicUrl}/admin`,
    Joining: `${publicUrl}/join`,
    API: `${publicUrl} (described at /openapi.json)`,
    'Temporal UI':
      servers.temporalUiUrl ?? `not embedded; Temporal is at ${servers.temporalAddress}`,
    Stripe: `${publicUrl}/webhooks/stripe${webhook}`,
    Mail: settings.SMTP_URL
      ? 'sent by SMTP'
      : settings.RESEND_API_KEY
        ? 'sent through Resend'
        : 'captured, not sent: read it in the console',
    Data: settings.TENURE_DATA_DIR,
  };
  print(
    '',
    'Tenure is running. Ctrl-C stops it.',
    '',
    ...Object.entries(rows).map(([name, value]) => `  ${name.padEnd(13)}${value}`),
    '',
    ...signIn,
    '',
    'Sign in to the API with the admin key:',
    `  curl -H "Authorization: Bearer ${key}" ${publicUrl}/api/v1/config`,
    '',
  );
}
