import { randomBytes } from 'node:crypto';
import { cardFactsOf, type CardFacts } from '../../domain/apps/card.js';
import { Refusal } from '../../domain/refusal.js';
import { holdingsOf } from '../access/holdings.js';
import { audit } from '../records/audit.js';
import type { Change, Reading } from '../records/ledger.js';
import { lockMember, notErased, type Member } from '../records/member.js';

export interface MembershipCard {
  member: Member;
  /** Null while they are not a member. */
  facts: CardFacts | null;
  /** What the QR code leads to. */
  path: string;
}

/** A card gets its code when it is first looked at. */
export async function cardOf(change: Change, name: string): Promise<MembershipCard> {
  const { db, now } = change;
  const member = notErased(await lockMember(change, name));
  const { code } =
    (await db.card.findFirst({
      where: { memberId: member.id },
      orderBy: [{ createdAt: 'asc' }, { code: 'asc' }],
    })) ??
    (await db.card.create({
      data: { code: randomBytes(16).toString('base64url'), memberId: member.id, createdAt: now },
    }));
  return { member, facts: await factsOf(change, member), path: `/card/${code}` };
}

/** Every copy of the old card stops working. */
export async function replaceCard(change: Change, name: string): Promise<MembershipCard> {
  const { id: memberId } = await lockMember(change, name);
  await change.db.card.deleteMany({ where: { memberId } });
  await audit(change, {
    action: 'card.replaced',
    reason: 'The card was given a new code',
    memberId,
  });
  return cardOf(change, memberId);
}

/** All that a scan tells. */
export async function scanCard(
  reading: Reading,
  code: string,
): Promise<{ name: string | null; isMember: boolean }> {
  const member = await reading.db.card.findUnique({ where: { code } }).member();
  if (!member)
    throw new Refusal(
      'missing',
      'card_not_found',
      'This card is not valid. It may have been replaced.',
    );
  return { name: member.name, isMember: (await factsOf(reading, member)) !== null };
}

async function factsOf(reading: Reading, { id, left }: Member): Promise<CardFacts | null> {
  // Their term may run on for their family.
  if (left === 'deceased') return null;
  const holdings = (await holdingsOf(reading, [id], reading.now)).get(id);
  return cardFactsOf(holdings?.sources ?? [], reading.now);
}
