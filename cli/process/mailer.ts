import type { Mailer } from '../../gateways/mailer.js';
import { createMailer } from '../../gateways/resend/mailer.js';
import type { Settings } from './settings.js';

/** Null when mail is to be captured. */
export async function mailerOf(settings: Settings): Promise<Mailer | null> {
  const {
    RESEND_API_KEY: apiKey,
    RESEND_BASE_URL: baseUrl,
    SMTP_URL: url,
    MAIL_FROM: from,
  } = settings;
  if (!from) return null;
  const common = {
    from,
    perSecond: settings.MAIL_RATE,
    dailyLimit: settings.MAIL_DAILY_LIMIT,
    timeoutMs: 15_000,
  };
  if (url)
    return (await import('../../gateways/smtp/mailer.js')).createSmtpMailer({ ...common, url });
  return apiKey ? createMailer({ ...common, apiKey, baseUrl }) : null;
}
