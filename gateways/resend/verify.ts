import { Resend } from 'resend';
import { z } from 'zod';
import type { MailReport } from '../../domain/messages/outcome.js';
import { Refusal } from '../../domain/refusal.js';

const event = z.object({
  type: z.string(),
  data: z.object({
    email_id: z.string().max(255).optional(),
    to: z.array(z.string().max(320)).max(50).catch([]),
    bounce: z.object({ type: z.string().optional() }).optional(),
  }),
});

const KINDS = new Map<string, MailReport['kind']>([
  ['email.bounced', 'bounced'],
  // Resend suppresses an address that has bounced or complained before.
  ['email.suppressed', 'bounced'],
  ['email.complained', 'complained'],
  ['email.failed', 'undelivered'],
]);

/** Null for an event that says nothing against a message. */
export function verifyMailReport(
  raw: Buffer,
  header: (name: string) => string,
  secret: string,
): MailReport | null {
  const headers = {
    id: header('svix-id'),
    timestamp: header('svix-timestamp'),
    signature: header('svix-signature'),
  };
  let payload: unknown;
  try {
    // Verifying makes no call, but the SDK wants a key before it will do anything.
    payload = new Resend('unused').webhooks.verify({
      payload: raw.toString('utf8'),
      headers,
      webhookSecret: secret,
    });
  } catch {
    throw new Refusal(
      'malformed',
      'invalid_signature',
      'The svix-signature header does not match this body.',
    );
  }
  const read = event.safeParse(payload).data;
  const kind = read && KINDS.get(read.type);
  if (!kind) return null;
  // A full mailbox is no reason to stop writing to it.
  const passing = ['Transient', 'Temporary'].includes(read.data.bounce?.type ?? '');
  return {
    id: headers.id,
    kind: passing ? 'undelivered' : kind,
    providerId: read.data.email_id ?? null,
    to: read.data.to,
  };
}
