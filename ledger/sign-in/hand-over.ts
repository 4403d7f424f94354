// A link that is opened in another browser can sign in the one that asked, by a code. It never does
// so unasked: anyone can ask for a link to a member's address, and wait for them to open it.
import { randomInt } from 'node:crypto';
import { hashOf, type Issued } from '../records/credentials.js';
import type { Change } from '../records/ledger.js';
import { deadLink, findLink, spendFoundLink } from './links.js';
import { signInBy, signOut, type SignedIn } from './sign-in.js';

const TRIES = 5;

export async function issueCode(change: Change, secret: string): Promise<string> {
  const { id, browser } = await findLink(change, secret, ['member']);
  if (!browser) throw deadLink();
  const code = String(randomInt(1_000_000)).padStart(6, '0');
  await change.db.signInLink.update({
    where: { id },
    data: { codeHash: hashOf(code), codeTries: 0 },
  });
  return code;
}

/** Null for a wrong code. It does not refuse, or the try would not be counted. */
export async function signInByCode(
  change: Change,
  browser: string,
  typed: string,
): Promise<SignedIn | null> {
  const links = await change.db.signInLink.updateManyAndReturn({
    where: {
      browser,
      codeHash: { not: null },
      codeTries: { lt: TRIES },
      usedAt: null,
      expiresAt: { gt: change.now },
    },
    data: { codeTries: { increment: 1 } },
  });
  const link = links.find(({ codeHash }) => codeHash === hashOf(typed.replace(/\D/g, '')));
  return link ? signInBy(change, await spendFoundLink(change, link)) : null;
}

/** A browser has one sign-in, so that signing out ends all that it opened. The same member keeps their apps. */
export async function replaceSignIn(change: Change, earlier: string, by: Issued): Promise<void> {
  const live = { revokedAt: null, expiresAt: { gt: change.now } };
  await change.db.appToken.updateMany({
    where: { signIn: { hash: hashOf(earlier), memberId: by.memberId, ...live } },
    data: { signInId: by.id },
  });
  await signOut(change, earlier);
}
