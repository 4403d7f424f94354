// A key is published one rotation before it signs and one after, so no app meets one that it does not know.
import { generateKeyPair, randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import type { SigningKey } from '../../prisma/database.js';
import { audit } from '../records/audit.js';
import { asJson, lockName, type Change, type Reading } from '../records/ledger.js';

/** The one that signs comes first. There are none until the first app is registered. */
export async function signingKeys({ db }: Reading): Promise<SigningKey[]> {
  const [next, signing, ...retired] = await db.signingKey.findMany({ orderBy: { number: 'desc' } });
  return next && signing ? [signing, next, ...retired] : [];
}

export async function ensureSigningKeys(change: Change): Promise<void> {
  await lockName(change, 'signing-keys');
  while ((await change.db.signingKey.count()) < 2) await addKey(change);
}

/** With `discard`, as after a leak, no earlier key stays published. */
export async function rotateSigningKeys(
  change: Change,
  { discard = false },
): Promise<SigningKey[]> {
  const { db } = change;
  await lockName(change, 'signing-keys');
  const kept = discard ? [] : (await signingKeys(change)).slice(0, 2);
  await db.signingKey.deleteMany({
    where: { number: { notIn: kept.map(({ number }) => number) } },
  });
  await addKey(change);
  await ensureSigningKeys(change);
  await audit(change, {
    action: 'signing-keys.rotated',
    reason: discard ? 'Every signing key was replaced' : 'The next signing key took over',
  });
  return signingKeys(change);
}

async function addKey({ db, now }: Change): Promise<void> {
  const { privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
  const jwk = {
    ...privateKey.export({ format: 'jwk' }),
    kid: randomUUID(),
    use: 'sig',
    alg: 'RS256',
  };
  await db.signingKey.create({ data: { jwk: asJson(jwk), createdAt: now } });
}
