// The link in a reminder. It shows one term and lets its holder be paid for, and signs nobody in.
import { randomBytes } from 'node:crypto';
import { Refusal } from '../../domain/refusal.js';
import type { Message } from '../../prisma/database.js';
import type { Change, Reading } from '../records/ledger.js';
import { readMembership, type Membership } from '../records/membership.js';
import { termIn, type StoredTerm } from '../records/term.js';

export async function renewalTokenOf(
  { db }: Change,
  { id, renewalToken }: Message,
): Promise<string> {
  if (renewalToken) return renewalToken;
  const token = randomBytes(18).toString('base64url');
  await db.message.update({ where: { id }, data: { renewalToken: token } });
  return token;
}

export async function followRenewalLink(
  reading: Reading,
  renewalToken: string,
): Promise<{ term: StoredTerm; membership: Membership; payerId: string }> {
  const message = await reading.db.message.findUnique({
    where: { renewalToken },
    include: { term: true, recipient: true },
  });
  const membership = message?.term && (await readMembership(reading, message.term.membershipId));
  // Someone who no longer manages the membership no longer sees it.
  const payer = membership?.recipients.find(({ id }) => id === message?.recipientId);
  if (!message?.termId || !membership || !payer || message.recipient?.erasedAt) {
    throw new Refusal(
      'missing',
      'link_not_found',
      'This link is no longer in use. Sign in to renew.',
    );
  }
  return { term: termIn(membership.terms, message.termId), membership, payerId: payer.id };
}
