import { hashOf } from '../records/credentials.js';
import type { Reading } from '../records/ledger.js';

export type MailedLink = 'renewal' | 'opt-out' | 'sign-in';

/** The locale of whoever a link was mailed to. They may open it in a browser that has never been here. */
export async function localeOfLink(
  { db }: Reading,
  kind: MailedLink,
  secret: string,
): Promise<string | null> {
  const select = { locale: true };
  const reader = await {
    renewal: () => db.message.findUnique({ where: { renewalToken: secret } }).recipient({ select }),
    'opt-out': () => db.member.findUnique({ where: { optOutToken: secret }, select }),
    'sign-in': () => db.signInLink.findUnique({ where: { hash: hashOf(secret) }, select }),
  }[kind]();
  return reader?.locale ?? null;
}
