// Whether a row's person is still a member, and still wants mail.
import { z } from 'zod';
import { gist, isNo, isNothing } from './cells.js';
import type { RowValues } from './fields.js';
import { leavingNamed, type Leaving } from './status-words.js';
import { checked } from './person.js';

const MAIL_STOP = z.enum(['opted-out', 'bounced', 'complained'], 'is not a known mail stop');
const LEFT = z.enum(['resigned', 'deceased', 'removed'], 'is not a known way of leaving');

/** A date or a remark in such a column means yes. */
export function isMarked(text?: string): boolean {
  return !!text && !isNo(text) && !isNothing(text);
}

export function mailStopIn(values: RowValues): string | null {
  if (values.mailStop) return checked('mail stop', MAIL_STOP, values.mailStop.toLowerCase());
  const status = gist(values.status ?? '');
  const declined =
    isMarked(values.optedOut) || isMarked(values.doNotEmail) || isNo(values.subscribed ?? '');
  if (declined || status === 'unsubscribed') return 'opted-out';
  return isMarked(values.bounced) || status === 'cleaned' ? 'bounced' : null;
}

export function leavingIn(values: RowValues): Leaving | null {
  if (values.left) return checked('way of leaving', LEFT, values.left.toLowerCase());
  if (isMarked(values.deceased)) return 'deceased';
  return leavingNamed(values.status ?? '') ?? (isMarked(values.archived) ? 'resigned' : null);
}
