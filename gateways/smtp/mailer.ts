import type { Transporter } from 'nodemailer';
import type { MailOutcome, Trouble } from '../../domain/messages/outcome.js';
import type { Mail } from '../../domain/messages/request.js';
import { oneClickHeaders, type Mailer, type MailSettings } from '../mailer.js';

export interface SmtpSettings extends MailSettings {
  url: string;
}

interface SmtpError extends Error {
  code?: string;
  command?: string;
  responseCode?: number;
}

export function createSmtpMailer({ url, ...settings }: SmtpSettings): Mailer {
  const address = new URL(url);
  const usual = {
    connectionTimeout: settings.timeoutMs,
    greetingTimeout: settings.timeoutMs,
    socketTimeout: 2 * settings.timeoutMs,
  };
  const isLocal = /^(localhost|127\.[\d.]+|\[::1\])$/.test(address.hostname);
  // A password does not cross a network in the clear, unless the address says so itself.
  for (const [name, value] of Object.entries({
    ...usual,
    requireTLS: !!address.username && !isLocal,
  }))
    if (!address.searchParams.has(name)) address.searchParams.set(name, String(value));
  const inWords = ({ message }: Error): string =>
    (address.password
      ? message.replaceAll(decodeURIComponent(address.password), '[password]')
      : message
    ).slice(0, 500);

  // Loaded late, since it takes 16 MB that a club on Resend is spared.
  const connect = async (): Promise<Transporter> =>
    (await import('nodemailer')).createTransport(address.href);

  async function sendOne({
    id,
    from,
    to,
    replyTo,
    subject,
    text,
    html,
    optOutUrl,
  }: Mail): Promise<MailOutcome> {
    let isWritten = false;
    const transport = (await connect()).use('stream', ({ message }, done) => {
      message.processFunc((body) => body.on('end', () => (isWritten = true)));
      done();
    });
    try {
      await transport.sendMail({
        ...{
          from,
          to: { name: '', address: to },
          replyTo: replyTo ?? undefined,
          subject,
          text,
          html,
        },
        messageId: `<${id}@${/@([^\s>]+)/.exec(from)?.[1]}>`,
        headers: oneClickHeaders(optOutUrl),
      });
      return { kind: 'sent', providerId: null };
    } catch (thrown) {
      const failure = thrown as SmtpError;
      const error = inWords(failure);
      return isWritten && !failure.responseCode
        ? { kind: 'unanswered', error }
        : refusalOf(failure, error);
    }
  }

  return {
    ...settings,
    name: 'The SMTP server',
    mostInRequest: 1,
    isIdempotent: false,
    send: ({ mails }) => Promise.all(mails.map(sendOne)),
    check: async () =>
      (await connect()).verify().then(
        () => null,
        (failure: SmtpError) => ({
          trouble: failure.code === 'EAUTH' ? 'key' : 'outage',
          error: inWords(failure),
        }),
      ),
  };
}

function refusalOf({ code, command, responseCode = 0 }: SmtpError, error: string): MailOutcome {
  const refused = (trouble?: Trouble): MailOutcome => ({ kind: 'refused', error, trouble });
  // An address in the answer could hold any of these words.
  const about = error.replace(/\S+@\S+/g, '');
  const isForNow = responseCode >= 400 && responseCode < 500;
  if (code === 'EAUTH' || responseCode === 530) return refused('key');
  // Many servers judge the sender and their own limits only once they are told the recipient.
  if (/\b5\.4\.5\b|(daily|sending|sender|submission).{0,20}(limit|quota)/i.test(about))
    return { kind: 'refused', error, trouble: 'quota', retryAfterSeconds: 3600 };
  if (/auth\w* (is )?required|client host rejected/i.test(about) && !isForNow)
    return refused('key');
  if (command === 'MAIL FROM') return refused(isForNow ? 'outage' : 'sender');
  if (
    /(sender|from) address|not verified|relay(ing)? (access )?(denied|not)|\bsend ?as(denied|\b)/i.test(
      about,
    )
  )
    return refused('sender');
  if ((code !== 'EENVELOPE' && code !== 'EMESSAGE') || responseCode === 421)
    return refused('outage');
  return isForNow ? refused() : { kind: 'rejected', error };
}
