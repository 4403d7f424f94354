import { createHash } from 'node:crypto';
import { Refusal } from '../../domain/refusal.js';
import type { Prisma } from '../../prisma/database.js';
import { lockName, type Change, type Reading } from './ledger.js';

/** Does `work` once for a key. The answer commits with the work, so a retry gets one or neither. */
export async function once(
  change: Change,
  {
    key,
    fingerprint,
    secrets = [],
  }: { key: string; fingerprint: string; secrets?: readonly string[] },
  work: () => Promise<unknown>,
): Promise<unknown> {
  const { db, actor, now } = change;
  await lockName(change, `idempotency/${actor}/${key}`);
  const earlier = await db.idempotencyKey.findUnique({ where: { actor_key: { actor, key } } });
  if (earlier?.fingerprint === fingerprint) return earlier.response;
  if (earlier) {
    throw new Refusal(
      'conflict',
      'idempotency_key_reused',
      'This Idempotency-Key was used for another request.',
    );
  }
  const answer = await work();
  // A secret is shown once: a retry gets the rest of the answer, and null in its place.
  const response = JSON.parse(
    JSON.stringify(answer, (field, value: unknown) => (secrets.includes(field) ? null : value)),
  ) as Prisma.InputJsonValue;
  await db.idempotencyKey.create({ data: { actor, key, fingerprint, response, createdAt: now } });
  return answer;
}

/** For a form, whose answer is a page and is not kept. A second sending waits for the first. */
export async function refuseRepeat({ db, actor, now }: Change, form: string): Promise<void> {
  const key = `form/${createHash('sha256').update(form).digest('hex')}`;
  const data = { actor, key, fingerprint: '', response: {}, createdAt: now };
  const { count } = await db.idempotencyKey.createMany({ data, skipDuplicates: true });
  if (count === 0)
    throw new Refusal(
      'conflict',
      'already_done',
      'This form was sent twice. It was saved the first time, and not again.',
    );
}

export async function isAnswered({ db }: Reading, actor: string, key: string): Promise<boolean> {
  return (await db.idempotencyKey.count({ where: { actor, key } })) > 0;
}
