// Member numbers come from a sequence, unless staff or an import give them.
import { Refusal } from '../../domain/refusal.js';
import type { Member } from '../../prisma/database.js';
import { lockName, type Change, type Reading } from '../records/ledger.js';

export const MAX_MEMBER_NUMBER = 999_999_999;

/** Frees a number for `member`. One that a duplicate of theirs had is theirs to take. */
export async function claimNumber(change: Change, number: number, member?: Member): Promise<void> {
  const { db } = change;
  await lockName(change, `number/${number}`);
  const holder = await db.member.findUnique({ where: { number } });
  if (holder && holder.id !== member?.id) {
    if (!member || holder.mergedIntoId !== member.id) {
      const message = `Another member has the number ${number}.`;
      throw new Refusal('conflict', 'number_taken', message, [{ field: 'number', message }]);
    }
    await db.member.update({ where: { id: member.id }, data: { number: -member.number } });
    await db.member.update({ where: { id: holder.id }, data: { number: member.number } });
  }
  await continueNumbersAbove(change, number);
}

export async function continueNumbersAbove({ db }: Reading, highest: number): Promise<void> {
  await db.$executeRaw`
    SELECT setval('member_number_seq', ${highest}::bigint) FROM member_number_seq WHERE last_value <= ${highest}::bigint`;
}

/** A mistyped number that is put right must not leave new members counting on from it. */
export async function releaseNumber({ db }: Change, number: number): Promise<void> {
  await db.$executeRaw`
    SELECT setval('member_number_seq', (SELECT max(number) FROM member)) FROM member_number_seq
    WHERE last_value = ${number}::bigint`;
}
