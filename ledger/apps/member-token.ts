import { memberCaller, type Caller } from '../../domain/callers/permissions.js';
import { keyOf, lookUpAppToken } from '../records/app-token.js';
import type { Reading } from '../records/ledger.js';

/** For an access token with the scope `member`. It opens no page, or one app could sign in to the next. */
export async function callerOfAccessToken(
  reading: Reading,
  secret: string,
): Promise<Caller | null> {
  const token = await lookUpAppToken(reading, keyOf('AccessToken', secret));
  const memberId = token?.isMemberToken && token.signIn?.memberId;
  return memberId ? memberCaller(memberId) : null;
}
