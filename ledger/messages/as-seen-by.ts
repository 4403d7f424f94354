// A stored letter holds links that act. A reader sees only those whose action they could take anyway.
import { ADMIN, isLimited, type Caller, type Scope } from '../../domain/callers/permissions.js';
import { PLACEHOLDERS } from '../../domain/messages/secrets.js';
import type { Message } from '../../prisma/database.js';
import { INVITATION_KEY } from '../records/seat-letters.js';

export function asSeenBy<Row extends Message>(viewer: Caller | undefined, message: Row): Row {
  if (!viewer || viewer === ADMIN) return message;
  const { key, renewalToken, optOutUrl } = message;
  // A member sees no letters but their own.
  const may = (...scopes: Scope[]): boolean =>
    !!viewer.memberId || scopes.every((scope) => viewer.scopes.includes(scope));

  // These are sent for their secret, and wording from before placeholders may hold it in any form.
  const closed = key.startsWith('sign-in/')
    ? viewer.role !== 'owner' || isLimited(viewer)
    : key.startsWith(INVITATION_KEY) && !may('seats:write');
  if (closed)
    return {
      ...edited(message, (text) => text.replace(/[\w-]{32,}/g, '[private]')),
      text: null,
      html: null,
    };

  let seen = message;
  if (!may('checkout:write', 'terms:read'))
    seen = without(seen, 'renew', renewalToken, PLACEHOLDERS.renew);
  // Reminders stop in every chapter at once.
  if (!may('members:write') || viewer.chapters)
    seen = without(seen, 'opt-out', optOutUrl?.split('/').at(-1), PLACEHOLDERS.optOut);
  return seen;
}

/** By its address too, since a link that has been replaced is no longer on the row. */
function without<Row extends Message>(
  message: Row,
  page: string,
  token: string | null | undefined,
  placeholder: string,
): Row {
  const link = new RegExp(`https?://[^\\s"'<>]*/${page}/[\\w-]{24}(?![\\w-])`, 'g');
  return edited(message, (text) => {
    const rest = text.replace(link, placeholder);
    return token ? rest.replaceAll(token, placeholder) : rest;
  });
}

function edited<Row extends Message>(message: Row, edit: (text: string) => string): Row {
  const { subject, text, html, lastError } = message;
  return {
    ...message,
    subject: subject && edit(subject),
    text: text && edit(text),
    html: html && edit(html),
    lastError: lastError && edit(lastError),
  };
}
