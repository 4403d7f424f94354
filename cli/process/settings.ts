import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { z } from 'zod';
import { LOG_LEVELS } from '../../gateways/log.js';
import { connectStripe, type StripeAccount } from '../../gateways/stripe/client.js';
import type { TemporalSettings } from '../../gateways/temporal/connection.js';
import { SetupError } from './setup-error.js';

const webAddress = z
  .url({ protocol: /^https?$/, error: 'must be an http or https address' })
  .transform((url) => url.replace(/\/+$/, ''));

const secret = z.string().regex(/^[\x21-\x7e]+$/, 'must have no spaces or unusual characters');

const file = z.string().transform((path, context) => {
  try {
    return readFileSync(path);
  } catch {
    context.addIssue({ code: 'custom', message: `names ${path}, which cannot be read` });
    return z.NEVER;
  }
});

function numberFrom(min: number, max: number): z.ZodCoercedNumber {
  const error = `must be a number from ${min} to ${max}`;
  return z.coerce.number({ error }).min(min, error).max(max, error);
}

function isSmtpUrl(value: string): boolean {
  try {
    const { protocol, hostname, username, password, hash, pathname } = new URL(value);
    decodeURIComponent(username + password);
    return /^smtps?:$/.test(protocol) && !!hostname && !hash && pathname.length <= 1;
  } catch {
    return false;
  }
}

const variables = z.object({
  PORT: numberFrom(0, 65_535).int('must be a whole number').default(3000),
  WORKER_HEALTH_PORT: numberFrom(1, 65_535).int('must be a whole number').optional(),
  HOST: z.string().default('127.0.0.1'),
  PUBLIC_URL: webAddress.optional(),
  TENURE_PROXIES: numberFrom(0, 10).int('must be a whole number').default(0),
  LOG_LEVEL: z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`).default('info'),
  TENURE_DATA_DIR: z
    .string()
    .default('.tenure')
    .transform((path) => resolve(path)),
  TENURE_ADMIN_KEY: secret.optional(),
  TENURE_TEMPORAL_BIN: z.string().optional(),
  TENURE_HOOKS: z.string().optional(),
  TENURE_ALLOW_PRIVATE_WEBHOOKS: z.stringbool({ error: 'must be true or false' }).default(false),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\/./, 'must start with postgresql://')
    .optional(),

  TEMPORAL_ADDRESS: z
    .string()
    .regex(/^[\w.[\]:-]+$/, 'must be a host and port, such as localhost:7233')
    .optional(),
  TEMPORAL_NAMESPACE: z.string().default('default'),
  TEMPORAL_UI_URL: webAddress.optional(),
  TEMPORAL_API_KEY: secret.optional(),
  TEMPORAL_TLS: z.stringbool({ error: 'must be true or false' }).default(false),
  TEMPORAL_TLS_SERVER_CA_CERT_PATH: file.optional(),
  TEMPORAL_TLS_CLIENT_CERT_PATH: file.optional(),
  TEMPORAL_TLS_CLIENT_KEY_PATH: file.optional(),

  STRIPE_SECRET_KEY: secret
    .refine(
      (key) => !/^(pk|whsec)_/.test(key),
      'must be a secret or restricted key, which starts with sk_ or rk_',
    )
    .optional(),
  STRIPE_API_URL: webAddress.optional(),
  STRIPE_WEBHOOK_SECRET: z
    .string()
    .default('')
    .transform((list) =>
      list
        .split(',')
        .map((each) => each.trim())
        .filter(Boolean),
    ),

  RESEND_API_KEY: secret.optional(),
  RESEND_BASE_URL: webAddress.optional(),
  RESEND_WEBHOOK_SECRET: secret.optional(),
  SMTP_URL: z
    .string()
    .refine(
      isSmtpUrl,
      'must be like smtps://user:password@mail.example.org, with unusual characters of the login written as %40 and the like',
    )
    .optional(),
  MAIL_FROM: z
    .string()
    .regex(
      /^([^\s<>@]+@[^\s<>@]+|[^<>\r\n]+<[^\s<>@]+@[^\s<>@]+>)$/,
      'must be an address, such as "Harbour Club <hello@example.org>"',
    )
    .optional(),
  MAIL_RATE: numberFrom(0.5, 1000).default(2),
  MAIL_DAILY_LIMIT: numberFrom(1, 100_000_000).int('must be a whole number').optional(),
});

export type Settings = z.output<typeof variables>;

const NEEDS: [keyof Settings, keyof Settings][] = [
  ['RESEND_API_KEY', 'MAIL_FROM'],
  ['SMTP_URL', 'MAIL_FROM'],
  ['TEMPORAL_API_KEY', 'TEMPORAL_ADDRESS'],
  ['TEMPORAL_TLS_CLIENT_CERT_PATH', 'TEMPORAL_TLS_CLIENT_KEY_PATH'],
  ['TEMPORAL_TLS_CLIENT_KEY_PATH', 'TEMPORAL_TLS_CLIENT_CERT_PATH'],
];

/** An empty variable counts as unset. No message repeats a value, which could be a secret. */
export function readSettings(environment: NodeJS.ProcessEnv): Settings {
  const given = Object.entries(environment).map(([name, value]) => [
    name,
    value?.trim() || undefined,
  ]);
  const { data, error } = variables.safeParse(Object.fromEntries(given));
  if (error)
    throw new SetupError(
      error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`).join(' '),
    );
  const unmet = NEEDS.find(([name, needed]) => data[name] && !data[needed]);
  if (unmet) throw new SetupError(`${unmet[0]} is set, so ${unmet[1]} must be set too.`);
  return data;
}

export function publicUrlOf({ PUBLIC_URL, HOST, PORT }: Settings): string {
  const host = ['0.0.0.0', '::'].includes(HOST) ? 'localhost' : HOST;
  return PUBLIC_URL ?? `http://${host.includes(':') ? `[${host}]` : host}:${PORT}`;
}

export function temporalSettingsOf(settings: Settings, address: string): TemporalSettings {
  const { TEMPORAL_NAMESPACE: namespace, TEMPORAL_API_KEY: apiKey } = settings;
  const { TEMPORAL_TLS_CLIENT_CERT_PATH: crt, TEMPORAL_TLS_CLIENT_KEY_PATH: key } = settings;
  const serverRootCACertificate = settings.TEMPORAL_TLS_SERVER_CA_CERT_PATH;
  const secure =
    settings.TEMPORAL_ADDRESS &&
    (settings.TEMPORAL_TLS || apiKey || crt || serverRootCACertificate);
  const tls = { serverRootCACertificate, clientCertPair: crt && key && { crt, key } };
  return { address, namespace, apiKey, tls: secure ? tls : undefined };
}

export function stripeAccountOf({
  STRIPE_SECRET_KEY,
  STRIPE_API_URL,
}: Settings): StripeAccount | null {
  return STRIPE_SECRET_KEY
    ? connectStripe({ secretKey: STRIPE_SECRET_KEY, apiUrl: STRIPE_API_URL })
    : null;
}
