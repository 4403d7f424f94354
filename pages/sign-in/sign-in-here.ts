import type { Issued } from '../../ledger/records/credentials.js';
import { replaceSignIn } from '../../ledger/sign-in/hand-over.js';
import type { Visit } from '../frame/page.js';

/** In place of whoever was signed in to this browser. */
export async function signInHere(
  { services: { ledger }, cookies }: Visit,
  token: Issued,
): Promise<void> {
  const { secret } = cookies;
  if (secret) await ledger.write('anyone', (change) => replaceSignIn(change, secret, token));
  cookies.signIn(token, ledger.now());
}
