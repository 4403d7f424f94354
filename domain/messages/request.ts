// One request to the mail provider.
import { createHash, randomUUID } from 'node:crypto';
import type { MailOutcome } from './outcome.js';
import type { Letter } from './render.js';

export interface Mail extends Letter {
  id: string;
  to: string;
  from: string;
  replyTo: string | null;
}

export interface MailRequest {
  key: string;
  mails: Mail[];
  /** An earlier try may have reached the provider. */
  isRepeat: boolean;
}

/**
 * An outcome for each message, or one for the request as a whole. `taken` is for a repeat that is
 * shorter than its first try, when the provider says that it has that.
 */
export type MailAnswer = MailOutcome[] | MailOutcome | { kind: 'taken' };

const BATCH = 'batch/';

export function isBatch({ key }: Pick<MailRequest, 'key'>): boolean {
  return key.startsWith(BATCH);
}

/** New words get a new key. A lone message's is as release 0.1 made it, which may have left one in doubt. */
export function requestKeyOf(
  mails: (Omit<Mail, 'from' | 'replyTo'> & { resends: number })[],
): string {
  const [only] = mails;
  if (!only || mails.length > 1) return BATCH + randomUUID();
  const { id, to, subject, text, html, resends } = only;
  const wording = createHash('sha256')
    .update(JSON.stringify([to, subject, text, html]))
    .digest('hex');
  return `${id}/${wording.slice(0, 16)}${resends > 0 ? `/${resends}` : ''}`;
}
