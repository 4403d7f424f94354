import { z } from 'zod';
import { MESSAGE_STATES, type MessageState } from '../../../domain/messages/plan-messages.js';
import type { Preview } from '../../../ledger/corrections/preview.js';
import type { StoredTerm } from '../../../ledger/records/term.js';
import { instantView } from './list.js';
import { termSchema, termView } from './term.js';

const message = z.object({
  dueAt: instantView,
  state: z.enum(MESSAGE_STATES),
  reason: z.string().nullable(),
});

export const previewSchema = z
  .object({
    terms: z.array(z.object({ before: termSchema.nullable(), after: termSchema })),
    messages: z.array(
      z.object({
        term: z.uuid().nullable(),
        recipient: z.uuid().nullable(),
        template: z.string(),
        before: message.nullable(),
        after: message,
      }),
    ),
    credit: z.array(z.object({ member: z.uuid(), before: z.int(), after: z.int() })),
  })
  .meta({
    id: 'Preview',
    description: 'In a dry run: the terms, mail and credit that would change',
  });

export function previewView(
  { terms, messages, credit }: Preview,
  at: Date,
): z.input<typeof previewSchema> {
  // Notes are no part of what a change does, and need a scope of their own.
  const term = (each: StoredTerm): z.input<typeof termSchema> =>
    termView({ ...each, notes: null }, at);
  const head = ({
    dueAt,
    state,
    reason,
  }: Preview['messages'][number]['after']): z.input<typeof message> => ({
    dueAt: dueAt.toISOString(),
    state: state as MessageState,
    reason,
  });
  return {
    terms: terms.map(({ before, after }) => ({
      before: before && term(before),
      after: term(after),
    })),
    messages: messages.map(({ before, after }) => ({
      term: after.termId,
      recipient: after.recipientId,
      template: after.template,
      before: before && head(before),
      after: head(after),
    })),
    credit: credit.map(({ memberId, ...amounts }) => ({ member: memberId, ...amounts })),
  };
}
