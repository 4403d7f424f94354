import { z } from 'zod';
import { MESSAGE_STATES, type MessageState } from '../../../domain/messages/plan-messages.js';
import type { ListedMessage } from '../../../ledger/messages/list-messages.js';
import { instantView, iso } from './list.js';

export const messageSchema = z
  .object({
    id: z.uuid(),
    term: z.uuid().nullable(),
    recipient: z.uuid().nullable().meta({
      description: 'Null for a letter to staff, or a link to someone who is not a member',
    }),
    to: z.string().nullable(),
    template: z.string(),
    state: z.enum(MESSAGE_STATES),
    reason: z.string().nullable().meta({ description: 'Why it was suppressed, or failed' }),
    lastError: z.string().nullable(),
    dueAt: instantView,
    sentAt: instantView.nullable(),
    subject: z.string().nullable(),
    text: z.string().nullable(),
    html: z.string().nullable(),
  })
  .meta({ id: 'Message' });

export function messageView(message: ListedMessage): z.input<typeof messageSchema> {
  const { id, template, reason, lastError, subject, text, html } = message;
  const state = message.state as MessageState;
  return {
    id,
    term: message.termId,
    recipient: message.recipientId,
    to: message.to ?? message.recipient?.email ?? null,
    template,
    state,
    reason,
    lastError,
    dueAt: message.dueAt.toISOString(),
    sentAt: state === 'failed' ? null : iso(message.finishedAt),
    subject,
    text,
    html,
  };
}
