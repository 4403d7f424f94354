import type { MailOutcome } from '../../domain/messages/outcome.js';
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import type { Envelope } from './prepare-message.js';

export async function recordOutcome(
  { db, now }: Reading,
  { id, repeat }: Envelope,
  outcome: MailOutcome,
): Promise<void> {
  // A message that did go out is on record as such, whatever was decided meanwhile.
  const gone = outcome.kind === 'sent' || outcome.kind === 'captured';
  const where = gone ? { id } : { id, state: 'scheduled' };
  await db.message.updateMany({ where, data: columnsOf(outcome, repeat, now) });
}

function columnsOf(
  outcome: MailOutcome,
  repeat: boolean,
  now: Date,
): Prisma.MessageUpdateManyMutationInput {
  const finished = { finishedAt: now, inDoubtSince: null, reason: null, lastError: null };
  switch (outcome.kind) {
    case 'sent':
      return { ...finished, state: 'sent', providerId: outcome.providerId };
    case 'captured':
      return { ...finished, state: 'captured' };
    case 'rejected':
      return { ...finished, state: 'failed', reason: 'rejected', lastError: outcome.error };
    case 'refused':
      // This refusal says nothing about an earlier try that got no answer.
      return { lastError: outcome.error, inDoubtSince: repeat ? undefined : null };
    case 'unanswered':
      return { lastError: outcome.error };
  }
}
