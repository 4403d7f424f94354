import { orRefusal, Refusal } from '../../domain/refusal.js';
import { swap } from '../../domain/terms/chain.js';
import type { PlanChange } from '../../prisma/database.js';
import type { Change, Reading } from '../records/ledger.js';
import type { Membership } from '../records/membership.js';
import { stands } from '../records/payment.js';
import { saveTerms, type Cause } from '../records/save-terms.js';
import { termIn, type StoredTerm } from '../records/term.js';
import { seatMember } from '../seats/claim-seat.js';

/** A term's changes of plan, oldest first, without those to another length that were taken back. */
export async function changesInForce({ db }: Reading, termId: string): Promise<PlanChange[]> {
  const rows = await db.planChange.findMany({ where: { termId }, orderBy: { id: 'asc' } });
  const ids = rows.flatMap(({ paymentId }) => paymentId ?? []);
  const payments = await db.payment.findMany({ where: { id: { in: ids }, purpose: 'term' } });
  return rows.filter(
    ({ paymentId }) => !payments.some((each) => each.id === paymentId && !stands(each)),
  );
}

export function changedSince(): Refusal {
  return new Refusal(
    'conflict',
    'plan_changed_since',
    "The term's plan has been changed since. Undo that change first.",
  );
}

/** A term whose unused time has gone toward one of another length, other than by the payment `except`. */
export async function refuseIfReplaced(
  reading: Reading,
  termId: string,
  except?: string,
): Promise<void> {
  const rows = await changesInForce(reading, termId);
  if (rows.some((row) => row.fromPlanCode === row.toPlanCode && row.paymentId !== except))
    throw changedSince();
}

/** A term that other money rests on cannot vanish. */
export async function refuseWhileChanged(
  reading: Reading,
  { id: termId }: StoredTerm,
): Promise<void> {
  await refuseIfReplaced(reading, termId);
  const more = await reading.db.payment.findMany({ where: { termId, purpose: 'upgrade' } });
  if (more.some(stands))
    throw new Refusal(
      'conflict',
      'term_has_other_payments',
      'An upgrade or more seats were paid for on this term. Void or refund that payment first.',
    );
}

/** Puts the term back on the plan that it had before `rows`, as if they had never been. */
export async function dropPlanChanges(
  change: Change,
  membership: Membership,
  term: StoredTerm,
  rows: PlanChange[],
  cause: Omit<Cause, 'action'>,
): Promise<StoredTerm> {
  await change.db.planChange.deleteMany({ where: { id: { in: rows.map(({ id }) => id) } } });
  const terms = swap(membership.terms, {
    ...term,
    planCode: rows[0]?.fromPlanCode ?? term.planCode,
  });
  const saved = await saveTerms(change, membership, terms, {
    ...cause,
    action: 'term.plan-changed',
    termId: term.id,
  });
  await seatLeftOut(change, term.id);
  return termIn(saved, term.id);
}

/** Those who lost their seat to the wrong plan get it back, as far as there is room. */
export async function seatLeftOut(change: Change, termId: string): Promise<void> {
  const { db } = change;
  const seating = await db.seating.findUnique({ where: { termId } });
  if (!seating) return;
  const leftOut: string[] = [];
  for (const member of seating.leftOut) {
    const free = await db.seat.findFirst({
      where: { termId, method: 'copy', status: 'created', invitedId: null },
    });
    const seated =
      free && (await orRefusal(seatMember(change, free.id, member, 'The plan was put right')));
    if (!seated) leftOut.push(member);
  }
  await db.seating.update({ where: { termId }, data: { leftOut } });
}
