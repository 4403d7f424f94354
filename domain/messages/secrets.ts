// A template sees placeholders. Secrets go in after it has run, and only where no other site gets them.

export const PLACEHOLDERS = {
  signIn: '[sign-in-link]',
  renew: '[renewal-link]',
  optOut: '[opt-out-link]',
  seat: '[seat-link]',
  seatCode: '[seat-code]',
} as const;

export type Secrets = Partial<Record<keyof typeof PLACEHOLDERS, string>>;

const PLACEHOLDER = /\[[a-z-]+\]/g;

// Markup that every reader splits alike: no `<` or `>` in an attribute, and no quote left open.
const TAG =
  /(<\/?[a-z][\w:-]*(?:\s+[\w:-]+(?:\s*=\s*(?:"[^"<>]*"|'[^'<>]*'|[^\s"'<>=`]+))?)*\s*\/?>|(?:<!--)?<![^<>]*>)/i;
// Each of these can send on what stands elsewhere in the letter.
const SENDS_ON =
  /^<(script|link|form|textarea|iframe|object|embed|svg|math|base)\b|\son[a-z]+\s*=/i;
const STYLE_READS_LINKS = /[\^$*~|]=|@import/i;

function secretOf(secrets: Secrets, placeholder: string): string | undefined {
  const names = Object.keys(PLACEHOLDERS) as (keyof Secrets)[];
  const name = names.find((each) => PLACEHOLDERS[each] === placeholder);
  return name && secrets[name];
}

/** A secret that would join on to what stands before it, which may be an address, starts a new line. */
export function fillText(text: string, secrets: Secrets): string {
  return text.replace(PLACEHOLDER, (placeholder, at: number) => {
    const secret = secretOf(secrets, placeholder);
    if (!secret) return placeholder;
    const before = text.slice(Math.max(at - 2000, 0), at);
    // Some mail programs take all that is between angle brackets for one address.
    const apart = /(^|[ \t\n])[("'<]?$/.test(before) && !/<[^<>]+$/.test(before);
    return apart ? secret : `\n\n${secret}`;
  });
}

/** Fills text, and the start of a link's `href`. Null for markup in which a secret is not safe. */
export function fillHtml(html: string, secrets: Secrets): string | null {
  if (!html.match(PLACEHOLDER)?.some((each) => secretOf(secrets, each))) return html;

  const parts = html.split(TAG);
  const filled: string[] = [];
  let inStyle = false;
  for (const [index, part] of parts.entries()) {
    const isTag = index % 2 === 1;
    if (isTag ? SENDS_ON.test(part) : part.includes('<')) return null;
    if (/^<\/?style\b/i.test(part)) inStyle = part[1] !== '/';
    if (inStyle && STYLE_READS_LINKS.test(part)) return null;
    if (inStyle) filled.push(part);
    else if (isTag) filled.push(fillLink(part, secrets));
    // The `>` stands for the tag before, which may itself follow an address.
    else filled.push(fillText(`>${part}`, secrets).slice(1));
  }
  return filled.join('');
}

function fillLink(tag: string, secrets: Secrets): string {
  if (!/^<a\s/i.test(tag)) return tag;
  // Attribute by attribute, so that `href=` inside another's value is not taken for one.
  return tag.replace(/([\w:-]+)\s*=\s*("[^"]*"|'[^']*'|[^\s>]+)/g, (attribute, name: string) =>
    name.toLowerCase() === 'href'
      ? attribute.replace(
          /(?<=^href\s*=\s*["']?\s*)\[[a-z-]+-link\]/i,
          (each) => secretOf(secrets, each) ?? each,
        )
      : attribute,
  );
}
