// Gives a letter that was written as text its HTML form. Mail programs need the styles inline.
import type { Key } from '../languages/en.js';
import { ENGLISH, type Translator } from '../languages/translator.js';
import type { Variables } from './variables.js';

const BUTTONS: Record<keyof Variables['links'], Key> = {
  account: 'button.account',
  renew: 'button.renew',
  seat: 'button.seat',
  signIn: 'site.signIn',
  receipt: 'button.receipt',
  application: 'button.application',
  optOut: 'footer.optOut',
};

export function layOutHtml(
  letter: { subject: string; text: string },
  variables: Variables,
): string {
  const t = ENGLISH.speaking(variables.language);
  const paragraphs = letter.text.split(/\n\s*\n/).map((each) => paragraph(each, variables, t));
  return framed(letter.subject, paragraphs.join('\n'), variables, t);
}

/** `body` is HTML already. */
export function framed(subject: string, body: string, variables: Variables, t: Translator): string {
  const { name, colour, logo } = variables.organisation;
  const picture = logo ? `<img src="${escape(logo)}" height="48" alt=""><br>` : '';
  return `<!doctype html>
<html lang="${t.language}">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${plain(subject)}</title></head>
<body style="margin:0;padding:24px 12px;background:#f4f5f2;color:#1f2a2e;font:16px/1.55 -apple-system,'Segoe UI',Helvetica,Arial,sans-serif">
<div style="max-width:520px;margin:0 auto;padding:28px 32px 16px;background:#fff;border-top:4px solid ${colour};border-radius:6px">
<p style="margin:0 0 20px;color:${colour};font-size:18px;font-weight:600">${picture}${escape(name)}</p>
${body}
</div>
</body>
</html>`;
}

export function withOptOut(html: string, url: string, label: string): string {
  const link = `<p style="margin:16px 0 0;text-align:center;font-size:13px"><a href="${escape(url)}" style="color:#55646a">${escape(label)}</a></p>\n`;
  const end = html.lastIndexOf('</body>');
  return end < 0 ? html + link : html.slice(0, end) + link + html.slice(end);
}

// Only our own links become buttons: an address that a member typed stays text.
function paragraph(
  text: string,
  { organisation, links, transfer }: Variables,
  t: Translator,
): string {
  const names = Object.keys(BUTTONS) as (keyof typeof BUTTONS)[];
  const link = names.find((name) => links[name] === text.trim());
  const content = link
    ? `<a href="${escape(text.trim())}" style="display:inline-block;padding:10px 20px;background:${organisation.colour};color:#fff;border-radius:6px;text-decoration:none">${escape(t(BUTTONS[link]))}</a>`
    : escape(text).replaceAll('\n', '<br>');
  const qr =
    transfer?.qr &&
    text.includes(
      t('label.withValue', { label: t('transfer.reference'), value: transfer.reference }),
    )
      ? `<br><img src="${escape(transfer.qr)}" width="180" height="180" alt="${escape(t('transfer.qr'))}">`
      : '';
  return `<p style="margin:0 0 16px">${content}${qr}</p>`;
}

// A title is shown as a subject is, so no placeholder in it may be filled.
function plain(text: string): string {
  return escape(text).replaceAll('[', '&#91;');
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
