import { randomBytes } from 'node:crypto';
import { Refusal } from '../../domain/refusal.js';
import { refusalOf } from '../../domain/seats/seat.js';
import { audit, changesOf } from '../records/audit.js';
import type { Change } from '../records/ledger.js';
import { createMember, ownerOfEmail } from '../members/create-member.js';
import { asRecipient } from '../records/membership.js';
import { queueNotice } from '../records/notices.js';
import { INVITATION_KEY } from '../records/seat-letters.js';
import { aboutSeat, findSeat, lockSeat, type StoredSeat } from '../records/seat.js';

const SPARE_INVITATIONS = 20;
const DAY_MS = 86_400_000;

/** Mails a free seat's link, once to each person. Someone who is not on record is added. */
export async function inviteToSeat(
  change: Change,
  seatId: string,
  { email, name }: { email: string; name?: string },
): Promise<StoredSeat> {
  const { db, now } = change;
  const { seat } = await lockSeat(change, seatId);
  const { termId, planCode, term } = seat;
  const known = await ownerOfEmail(change, email);
  const hasOne =
    !!known &&
    (await db.seat.count({ where: { termId, planCode, memberId: known.id, status: 'accepted' } })) >
      0;
  const refusal = refusalOf(seat, term, { isHolder: known?.id === term.memberId, hasOne, now });
  if (refusal) throw refusal;
  if (known && known.id === seat.invitedId) return seat;
  await refuseFlood(change, termId);

  const invited = known ?? (await createMember(change, { email, name }, 'Invited to a seat'));
  // Whoever was invited before must not be able to take the seat any more.
  const code = seat.invitedId ? randomBytes(16).toString('hex') : undefined;
  await db.seat.update({
    where: { id: seat.id },
    data: { invitedId: invited.id, code, updatedAt: now },
  });
  const about = aboutSeat({ ...seat, memberId: invited.id }, 'created', 'created');
  await audit(change, {
    ...about,
    action: 'seat.invited',
    reason: 'Invited by email',
    changes: {
      ...about.changes,
      ...changesOf({ invited: seat.invitedId }, { invited: invited.id }),
    },
  });
  const key = `${INVITATION_KEY}${seat.id}/${await db.message.count({ where: { termId, recipientId: invited.id } })}`;
  await queueNotice(change, { template: 'seat-invitation', termId, key }, [asRecipient(invited)]);
  return findSeat(change, seat.id);
}

/** Or one family plan would be a way to mail the world in the club's name. */
async function refuseFlood({ db, now }: Change, termId: string): Promise<void> {
  const since = new Date(now.getTime() - DAY_MS);
  const sent = await db.message.count({
    where: { termId, template: 'seat-invitation', dueAt: { gt: since } },
  });
  if (sent < SPARE_INVITATIONS) return;
  const most =
    SPARE_INVITATIONS + (await db.seat.count({ where: { termId, status: { not: 'canceled' } } }));
  if (sent >= most)
    throw new Refusal(
      'too-often',
      'too_many_invitations',
      `This term can send ${most} invitations a day. Try again tomorrow.`,
    );
}
