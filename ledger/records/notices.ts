import { randomUUID } from 'node:crypto';
import type { Recipient } from '../../domain/messages/plan-messages.js';
import { Prisma } from '../../prisma/database.js';
import { insertRows } from './bulk-rows.js';
import type { Change } from './ledger.js';
import { afterTheBurst, enqueue } from './outbox.js';

export interface Notice {
  template: string;
  termId?: string;
  applicationId?: string;
  /** Tells apart notices that may share a term and a template. */
  key?: string;
  /** For `email-changed`: the address that the recipient had. */
  to?: string;
}

interface StaffRecipient {
  id?: never;
  email: string;
  hasLeft?: never;
}

export const EMAIL_CHANGED = 'email-changed';

const ONLY_NEW = Prisma.sql`ON CONFLICT DO NOTHING RETURNING id, state`;

// Each sale brings one, so in a burst they would take the processor from the next sales.
const GREETINGS = ['welcome', 'renewal-thanks'];

/** Followed by the id of the payment that failed. */
export const FAILED_PAYMENT_KEY = 'payment-failed/';

/** Sends a message now, once for each term and recipient. */
export async function queueNotice(
  change: Change,
  notice: Notice,
  recipients: (Recipient | StaffRecipient)[],
): Promise<void> {
  if (change.quiet) return;
  const { template, termId, applicationId, to, key = template } = notice;
  const rows = recipients.map(({ id, email, hasLeft }) => ({
    ...{ id: randomUUID(), termId, applicationId, key, template, recipientId: id },
    toAddress: id ? to : email,
    planned: false,
    dueAt: change.now,
    ...(email && !hasLeft
      ? { state: 'scheduled', reason: null }
      : { state: 'suppressed', reason: hasLeft ? 'left' : 'no-email' }),
  }));
  const messages = await insertRows<{ id: string; state: string }>(
    change,
    'message',
    rows,
    ONLY_NEW,
  );
  const due = messages.filter(({ state }) => state === 'scheduled');
  const turn = GREETINGS.includes(template)
    ? ({ priority: 'normal', deadline: afterTheBurst(change) } as const)
    : ({ priority: 'urgent' } as const);
  await enqueue(
    change,
    ...due.map(({ id }) => ({ topic: 'message', subjectId: id, ...turn }) as const),
  );
}
