import type { Flag } from '../../domain/payments/flags.js';
import { couldBeSameName } from '../../domain/payments/same-name.js';
import { hasRunOut } from '../../domain/seats/seat.js';
import { isRenewalDue } from '../../domain/terms/renewal.js';
import { isStopped } from '../../domain/terms/term.js';
import type { Reading } from '../records/ledger.js';
import { findMember } from '../records/member.js';
import type { Membership } from '../records/membership.js';
import { accessAt } from '../records/term-filters.js';

/** A sale that went through, but may not be what the payer meant. `membership` is as it stood before. */
export async function doubtAbout(
  reading: Reading,
  { terms, memberId, track, id }: Membership,
  sale: { chapterAssumed?: boolean; buyerName?: string | null; order: { paidAt: Date } },
): Promise<Flag | undefined> {
  const { db, now } = reading;
  const { paidAt } = sale.order;
  const held = terms.filter((term) => !isStopped(term) && !hasRunOut(term, paidAt));

  if (sale.chapterAssumed && held.length === 0 && reading.config.chapters.length > 0) {
    const beside = { memberId, membership: { track, id: { not: id } }, AND: accessAt(now) };
    if (await db.term.findFirst({ where: beside, select: { id: true } }))
      return 'second_membership';
  }
  const last = held.findLast(({ endsAt }) => endsAt);
  if (!sale.buyerName || !last || isRenewalDue(last, paidAt)) return undefined;
  const { name } = await findMember(reading, memberId);
  return name && !couldBeSameName(name, sale.buyerName) ? 'other_name' : undefined;
}
