// Gives a new term its seats, and follows a change of plan or quantity. Dates need no following.
import { planNamed } from '../../domain/config/config.js';
import { kindsOf, matchKinds, type SeatChoice, type SeatKind } from '../../domain/seats/kinds.js';
import { seatsComeFrom } from '../../domain/seats/seat.js';
import type { SeatInstructions } from '../../domain/seats/instructions.js';
import { audit } from './audit.js';
import { asJson, type Change } from './ledger.js';
import type { Membership } from './membership.js';
import { queueNotice } from './notices.js';
import type { StoredTerm } from './term.js';
import { SEATS_LOST_KEY } from './seat-letters.js';
import { carrySeats, fitSeats } from './seats-in-bulk.js';
import { seatingsOf, type Seating } from './seat.js';

/** `membership` has its terms as they are now stored; `terms` are those to look at. */
export async function seatTerms(
  change: Change,
  membership: Membership,
  terms: StoredTerm[],
  instructions?: SeatInstructions,
): Promise<void> {
  if (terms.length === 0) return;
  const seatings = await seatingsOf(change, membership.terms);
  for (const term of terms) {
    const plan = planNamed(change.config, term.planCode);
    const seating = seatings.get(term.id);
    if (!seating && plan.seats.length > 0) {
      seatings.set(
        term.id,
        await seatNewTerm(change, membership, { term, seatings, instructions }),
      );
    } else if (!seating) {
      await tellOfSeatsEnding(change, membership, { term, seatings });
    } else if (seating.planCode !== term.planCode || seating.quantity !== term.quantity) {
      const kinds = kindsOf(plan, term.quantity, seating.mix);
      await reseat(change, membership, { term, seating, kinds, mix: seating.mix });
    }
  }
}

interface NewTerm {
  term: StoredTerm;
  seatings: Map<string, Seating>;
  instructions?: SeatInstructions;
}

async function seatNewTerm(
  change: Change,
  membership: Membership,
  { term, seatings, instructions }: NewTerm,
): Promise<Seating> {
  const plan = planNamed(change.config, term.planCode);
  const { mix = [], keepUnactivated = false } = instructions ?? {};
  const kinds = kindsOf(plan, term.quantity, mix);
  const seating = {
    termId: term.id,
    planCode: plan.code,
    quantity: term.quantity,
    kinds,
    mix,
    carriesIn: !keepUnactivated,
    leftOut: [],
  };
  await change.db.seating.create({ data: { ...seating, kinds: asJson(kinds), mix: asJson(mix) } });

  const before = keepUnactivated
    ? undefined
    : seatsComeFrom(term, membership.terms, plan.seatRenewalGap);
  if (before) {
    for (const { from, to } of matchKinds(seatings.get(before.id)?.kinds ?? [], kinds)) {
      await carrySeats(change, {
        from: { termId: before.id, plan: from.plan },
        to: { termId: term.id, kind: to },
        reason: 'The term was renewed',
      });
    }
    await tellOfLeftOut(change, membership, term, await notCarried(change, before, term));
  }
  for (const kind of kinds) await fitSeats(change, term, kind, `The plan "${plan.code}" has seats`);
  return seating;
}

/** A renewal on a plan with no seats is the least number of seats, and the holder is told too. */
async function tellOfSeatsEnding(
  change: Change,
  membership: Membership,
  { term, seatings }: NewTerm,
): Promise<void> {
  const before = seatsComeFrom(term, membership.terms, 'P0D');
  if (before && seatings.get(before.id)?.kinds.length)
    await seatNewTerm(change, membership, { term, seatings });
}

interface Reseating {
  term: StoredTerm;
  seating: Seating;
  kinds: SeatKind[];
  mix: SeatChoice[];
}

/** Changes a running term's kinds or counts. People move to the kind that replaces theirs. */
export async function reseat(
  change: Change,
  membership: Membership,
  { term, seating, kinds, mix }: Reseating,
): Promise<void> {
  const { db } = change;
  const samePlan = seating.planCode === term.planCode;
  const reason = samePlan ? 'The number of seats changed' : `The term moved to "${term.planCode}"`;
  for (const { from, to } of matchKinds(seating.kinds, kinds)) {
    if (seating.kinds.some(({ plan }) => plan === to.plan)) continue;
    await carrySeats(change, {
      from: { termId: term.id, plan: from.plan },
      to: { termId: term.id, kind: to },
      reason,
    });
  }
  const gone = seating.kinds.filter(({ plan }) => !kinds.some((kind) => kind.plan === plan));
  const unseated: string[][] = [];
  for (const kind of [...gone.map((each) => ({ ...each, count: 0 })), ...kinds])
    unseated.push(await fitSeats(change, term, kind, reason));
  await db.seating.update({
    where: { termId: term.id },
    data: {
      planCode: term.planCode,
      quantity: term.quantity,
      kinds: asJson(kinds),
      mix: asJson(mix),
    },
  });
  if (unseated.flat().length === 0) return;
  const seated = await db.seat.findMany({
    where: { termId: term.id, status: 'accepted' },
    select: { memberId: true },
  });
  const still = new Set(seated.map(({ memberId }) => memberId));
  await tellOfLeftOut(
    change,
    membership,
    term,
    [...new Set(unseated.flat())].filter((id) => !still.has(id)),
  );
}

async function notCarried(
  { db }: Change,
  before: StoredTerm,
  after: StoredTerm,
): Promise<string[]> {
  const rows = await db.$queryRaw<{ id: string }[]>`
    SELECT member_id AS id FROM seat WHERE term_id = ${before.id}::uuid AND status = 'accepted' AND method = 'copy'
    EXCEPT SELECT member_id FROM seat WHERE term_id = ${after.id}::uuid`;
  return rows.map(({ id }) => id);
}

export async function tellOfLeftOut(
  change: Change,
  { recipients }: Membership,
  term: StoredTerm,
  leftOut: string[],
): Promise<void> {
  if (leftOut.length === 0) return;
  await change.db.seating.update({ where: { termId: term.id }, data: { leftOut } });
  await audit(change, {
    action: 'seat.left-out',
    reason: 'There are fewer seats than people',
    memberId: term.memberId,
    termId: term.id,
    changes: { leftOut: { from: null, to: leftOut.length } },
  });
  const key = `${SEATS_LOST_KEY}${term.revision}/${leftOut.length}`;
  await queueNotice(change, { template: 'seats-lost', termId: term.id, key }, recipients);
}
