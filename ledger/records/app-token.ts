// An app's token lives only while the sign-in that it came from does. So whatever signs a member
// out of Tenure, such as a new email or leaving, ends it too.
import type { AppToken, Credential, Prisma } from '../../prisma/database.js';
import { hashOf, isLive } from './credentials.js';
import type { Reading } from './ledger.js';

type Details = Omit<Prisma.AppTokenUncheckedCreateInput, 'key' | 'expiresAt' | 'payload'> & {
  payload?: object;
  seconds: number;
};

/** No secret of one kind, and no member's token, has the key of another. */
export function keyOf(kind: string, secret: string): string {
  return `${kind}:${hashOf(secret)}`;
}

export async function storeAppToken(
  { db, now }: Reading,
  key: string,
  { seconds, payload = {}, ...details }: Details,
): Promise<void> {
  await db.appToken.deleteMany({ where: { expiresAt: { lte: now } } });
  // As text, since it holds what a stranger sent, and jsonb refuses a NUL.
  const data = {
    ...details,
    payload: JSON.stringify(payload),
    expiresAt: new Date(now.getTime() + seconds * 1000),
  };
  await db.appToken.upsert({ where: { key }, create: { key, ...data }, update: data });
}

export async function lookUpAppToken(
  { db, now }: Reading,
  key: string,
): Promise<(AppToken & { signIn: Credential | null }) | null> {
  const token = await db.appToken.findUnique({ where: { key }, include: { signIn: true } });
  return token && token.expiresAt > now && (!token.signIn || isLive(token.signIn, now))
    ? token
    : null;
}

/** Of two who use one token at once, only one is given true. */
export async function spendAppToken({ db, now }: Reading, key: string): Promise<boolean> {
  const { count } = await db.appToken.updateMany({
    where: { key, usedAt: null },
    data: { usedAt: now },
  });
  return count > 0;
}

export async function dropAppTokens(
  { db }: Reading,
  where: { key: string } | { grantId: string },
): Promise<void> {
  await db.appToken.deleteMany({ where });
}
