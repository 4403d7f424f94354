// What the two letters about seats say, read when they go out so that no code waits in the outbox.
import { planNamed } from '../../domain/config/config.js';
import type { Suppression } from '../../domain/messages/occasions.js';
import { PLACEHOLDERS, type Secrets } from '../../domain/messages/secrets.js';
import type { Variables } from '../../domain/messages/variables.js';
import type { Message } from '../../prisma/database.js';
import type { Reading } from './ledger.js';

/** Followed by the seat's id, and a number that tells a second invitation from the first. */
export const INVITATION_KEY = 'seat-invitation/';
/** Followed by the term's revision, and the number who are left out. */
export const SEATS_LOST_KEY = 'seats-lost/';

const NAMES_SHOWN = 200;

const seatIdIn = (key: string): string | undefined => key.split('/')[1];

export function activationLink(publicUrl: string, code: string): string {
  return `${publicUrl}/account/activate/${code}`;
}

export async function againstInvitation(
  { db }: Reading,
  { key, recipientId }: Message,
): Promise<Suppression | null> {
  const seat = await db.seat.findFirst({
    where: { id: seatIdIn(key), status: 'created', invitedId: recipientId },
    select: { invited: { select: { mailStop: true } } },
  });
  if (!seat) return 'no-longer-true';
  // Anyone with a seat can have this sent, so it must not reach those who have complained.
  return seat.invited?.mailStop === 'complained' ? 'complained' : null;
}

export async function seatVariablesOf(
  { db, config }: Reading,
  { key, termId }: Message,
  publicUrl: string,
): Promise<Pick<Variables, 'seat' | 'leftOut'> & { secrets?: Secrets }> {
  if (key.startsWith(INVITATION_KEY)) {
    const { code, planCode, days } = await db.seat.findUniqueOrThrow({
      where: { id: seatIdIn(key) },
    });
    const plan = planNamed(config, planCode).name;
    return {
      seat: { plan, days, code: PLACEHOLDERS.seatCode, link: PLACEHOLDERS.seat },
      leftOut: null,
      secrets: { seatCode: code, seat: activationLink(publicUrl, code) },
    };
  }
  if (!termId || !key.startsWith(SEATS_LOST_KEY)) return { seat: null, leftOut: null };
  const { leftOut } = await db.seating.findUniqueOrThrow({ where: { termId } });
  const members = await db.member.findMany({
    where: { id: { in: leftOut.slice(0, NAMES_SHOWN) } },
    orderBy: { number: 'asc' },
  });
  const names = members.map(({ name, email, number }) => name ?? email ?? `Member ${number}`);
  return { seat: null, leftOut: { names, more: leftOut.length - names.length } };
}
