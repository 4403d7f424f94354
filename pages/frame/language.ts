// Which language a page is in.
import type { Request } from 'express';
import type { Caller } from '../../domain/callers/permissions.js';
import { language } from '../../domain/languages/locale.js';
import {
  translatorFor,
  translatorForStaff,
  type Translator,
} from '../../domain/languages/translator.js';
import { localeOfLink, type MailedLink } from '../../ledger/members/link-locale.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { lookUpMember } from '../../ledger/records/member.js';
import { areaOf, type Cookies } from './cookies.js';

// By address and not by page, so that the error page of a link is in its language too.
const LINKS: [RegExp, MailedLink][] = [
  [/^\/renew\/([\w-]+)/, 'renewal'],
  [/^\/opt-out\/(?:announcements\/)?([\w-]+)/, 'opt-out'],
  [/^\/account\/(?:confirm|sign-in|new-email)\/([\w-]+)/, 'sign-in'],
];

export interface PageLanguage {
  t: Translator;
  /** The page may offer the other languages, as nothing on record decides. */
  maySwitch: boolean;
}

/** That of a link's recipient, else the member's, else what this browser chose, else the club's. */
export async function languageOfPage(
  request: Request,
  cookies: Cookies,
  { memberId }: Caller,
  reading: Reading,
): Promise<PageLanguage> {
  const club = reading.config.organisation;
  if (areaOf(request.path) === 'staff') return { t: translatorForStaff(club), maySwitch: false };
  const chosen = language.safeParse(request.query.language).data;
  if (chosen) cookies.chooseLanguage(chosen);

  let onRecord: string | null | undefined;
  for (const [pattern, kind] of LINKS) {
    const secret = pattern.exec(request.path)?.[1];
    if (secret) onRecord = await localeOfLink(reading, kind, secret);
  }
  if (memberId) onRecord ??= (await lookUpMember(reading, memberId))?.locale;
  return {
    t: translatorFor(club, onRecord ?? cookies.language),
    // A link cannot lead back to the answer to a form.
    maySwitch: !onRecord && !memberId && request.method === 'GET',
  };
}
