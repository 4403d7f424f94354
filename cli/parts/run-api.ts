import type { Services } from '../../api/http/services.js';
import { pingTemporal, type Temporal } from '../../gateways/temporal/connection.js';
import type { Ledger } from '../../ledger/records/ledger.js';
import { publicUrlOf, stripeAccountOf } from '../process/settings.js';
import { adminKeyOf } from './admin-key.js';
import type { Context } from './open-ledger.js';
import type { Port } from './port.js';
import { knownServers } from './servers.js';
import { createApp } from './web-app.js';

interface ApiParts {
  port: Port;
  ledger: Ledger;
  temporal: Temporal;
  probes?: Services['probes'];
}

export async function runApi(
  { settings, log }: Context,
  { port, ledger, temporal, probes }: ApiParts,
): Promise<Services> {
  const { temporalUiUrl } = await knownServers(settings);
  const services: Services = {
    ledger,
    log,
    adminKey: await adminKeyOf(settings),
    publicUrl: publicUrlOf({ ...settings, PORT: port.number }),
    stripe: stripeAccountOf(settings),
    stripeWebhookSecrets: settings.STRIPE_WEBHOOK_SECRET,
    resendWebhookSecret: settings.RESEND_WEBHOOK_SECRET,
    allowPrivateWebhooks: settings.TENURE_ALLOW_PRIVATE_WEBHOOKS,
    temporalUi: temporalUiUrl
      ? { url: temporalUiUrl, namespace: settings.TEMPORAL_NAMESPACE }
      : undefined,
    sendsMail: !!(settings.SMTP_URL ?? settings.RESEND_API_KEY),
    proxies: settings.TENURE_PROXIES,
    probes: {
      database: () => ledger.database.pool.query('SELECT 1'),
      temporal: () => pingTemporal(temporal),
      ...probes,
    },
  };
  port.serve(createApp(services));
  return services;
}
