// Whether a row's person is still a member, and still wants mail.
import { z } from 'zod';
import { gist, isMarked, isNo } from './cells.js';
import type { RowValues } from './fields.js';
import { checked } from './person.js';
import { leavingNamed, statusNamed, type Leaving } from './status-words.js';

const MAIL_STOP = z.enum(['opted-out', 'bounced', 'complained'], 'is not a known mail stop');
const LEFT = z.enum(['resigned', 'deceased', 'removed'], 'is not a known way of leaving');
const DECLINED =
  /^(not?\b|never|un-?sub|opt(ed)?[ -]?out|out\b|declined|refused|stop|withdrawn|abgemeldet|désabonné|désinscrit|baja|afgemeld)/i;

/** Under "Active", people write a status as often as yes or no. */
export function isSwitchedOff({ enabled = '' }: RowValues): boolean {
  const [word = ''] = enabled.split(' ');
  const status = statusNamed(enabled) ?? statusNamed(word);
  return isNo(word) || /^not$/i.test(word) || status === 'expired' || status === 'cancelled';
}

export function mailStopIn(values: RowValues): string | null {
  if (values.mailStop) return checked('mail stop', MAIL_STOP, values.mailStop.toLowerCase());
  const { subscribed = '' } = values;
  const status = gist(values.status ?? '');
  const declined =
    isMarked(values.optedOut) ||
    isMarked(values.doNotEmail) ||
    isNo(subscribed) ||
    DECLINED.test(subscribed);
  if (declined || status === 'unsubscribed') return 'opted-out';
  return isMarked(values.bounced) || status === 'cleaned' ? 'bounced' : null;
}

export function leavingIn(values: RowValues): Leaving | null {
  if (values.left) return checked('way of leaving', LEFT, values.left.toLowerCase());
  if (isMarked(values.deceased)) return 'deceased';
  return leavingNamed(values.status ?? '') ?? (isMarked(values.archived) ? 'resigned' : null);
}
