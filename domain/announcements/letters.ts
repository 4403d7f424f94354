// An announcement as a letter: plain text with links and simple emphasis, made personal.
import { Liquid, type Template } from 'liquidjs';
import MarkdownIt from 'markdown-it';
import type { Config } from '../config/config.js';
import { translatorFor } from '../languages/translator.js';
import { framed, withOptOut } from '../messages/html-layout.js';
import { TEMPLATE_LIMITS, type Letter } from '../messages/render.js';
import { linksOf, variablesOf, type Addressing } from '../messages/variables.js';
import { Refusal } from '../refusal.js';

export interface AnnouncementText {
  subject: string;
  text: string;
}

interface Setting {
  config: Config;
  publicUrl: string;
  now: Date;
}

const markdown = new MarkdownIt('zero', { linkify: true, breaks: true }).enable([
  'emphasis',
  'link',
  'linkify',
  'newline',
  'escape',
]);
markdown.validateLink = (url) => /^(https?:\/\/|mailto:)/i.test(url);
// Or "see you.Be there" would be a link.
markdown.linkify.set({ fuzzyLink: false });
// A value in a bare address keeps the backslashes that make it text elsewhere.
for (const step of ['normalizeLink', 'normalizeLinkText'] as const) {
  const usual = markdown[step].bind(markdown);
  markdown[step] = (url) => usual(url.replace(/\\(?=[!-/:-@[-`{-~])/g, ''));
}

const plain = new Liquid(TEMPLATE_LIMITS);

const WORDED_LINK = /\[([^[\]\n]{1,300})\]\(((?:https?:|mailto:|\{\{ ?links\.)[^()\n]{1,2000})\)/gi;

/** A filter such as `first` can cut a character in two, and PostgreSQL would refuse the whole batch. */
function fill(engine: Liquid, part: Template[], variables: object): string {
  return String(engine.renderSync(part, variables)).replace(/[\0\p{Surrogate}]/gu, '');
}

/** Parses once, for many recipients. With no token, as for a preview, the way out leads to the account. */
export function announcementLetters(
  { subject, text }: AnnouncementText,
  { config, publicUrl, now }: Setting,
): (
  recipient: Addressing['recipient'] & { locale?: string | null },
  optOutToken?: string,
) => Letter & { body: string } {
  const links = linksOf(publicUrl, {}, config.organisation.renewUrl);
  const { account, renew } = links;
  // What a member has typed stays text, and becomes neither emphasis nor a link.
  const outputEscape = (value: unknown): string => {
    const words =
      typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
        ? String(value)
        : '';
    return words === account || words === renew ? words : words.replace(/[!-/:-@[-`{-~]/g, '\\$&');
  };
  const marked = new Liquid({ ...TEMPLATE_LIMITS, outputEscape });
  const parts = {
    subject: plain.parse(subject),
    text: plain.parse(text.replace(WORDED_LINK, '$1: $2')),
    html: marked.parse(text),
  };

  return (recipient, optOutToken) => {
    const t = translatorFor(config.organisation, recipient.locale);
    const all = variablesOf({ t, config, recipient, links, now });
    // It is about no term and has no private link, and to ask for either is a mistake, not a blank.
    const { organisation, recipient: person } = all;
    const variables = {
      organisation,
      recipient: person,
      member: person,
      links: { account, renew },
    };
    const title = fill(plain, parts.subject, variables)
      .replace(/[\s\p{Control}]+/gu, ' ')
      .trim();
    const body = markdown.render(fill(marked, parts.html, variables));
    const optOutUrl = optOutToken ? `${publicUrl}/opt-out/announcements/${optOutToken}` : null;
    const wayOut = optOutUrl ?? account;
    return {
      // A subject that is only a blank field would be refused.
      subject: title || organisation.name,
      text: `${fill(plain, parts.text, variables).trim()}\n\n${t('announcements.footerText', { link: wayOut })}`,
      html: withOptOut(framed(title, body, all, t), wayOut, t('announcements.footer')),
      optOutUrl,
      body,
    };
  };
}

/** A mistake shows when it is written, and not when it goes out. */
export function checkAnnouncement(written: AnnouncementText, config: Config, now: Date): void {
  const recipient = { name: 'Sample Member', email: 'member@example.org', number: 1 };
  for (const field of ['subject', 'text'] as const) {
    try {
      announcementLetters(
        { subject: '', text: '', [field]: written[field] },
        { config, publicUrl: '', now },
      )(recipient);
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      throw Refusal.malformed('invalid_request', [{ field, message }]);
    }
  }
}
