// For a line that waits: what one click would record for each of its likeliest members.
import type { Clue } from '../../domain/statements/doubts.js';
import { settledBy } from '../../domain/statements/settles.js';
import { isStopped } from '../../domain/terms/term.js';
import { isCurrent } from '../dues/bills.js';
import {
  duesOf,
  priceAll,
  renewalWanted,
  sharedOut,
  totalOf,
  wantedBy,
  type Due,
} from '../dues/dues.js';
import { readHouseholds, type Household } from '../dues/households.js';
import { mayRenewFree } from '../dues/pay-due.js';
import type { Reading } from '../records/ledger.js';
import type { Member } from '../records/member.js';
import type { Payment } from '../records/payment.js';
import { likelyOf, type Line } from '../records/statement-line.js';
import { readHandEntered, twinsOf } from './hand-entered.js';
import { bookedAt } from './judge-lines.js';

export interface LineProposal {
  member: Member;
  clue: Clue;
  /** Payments entered by hand that the line may be. */
  twins: Payment[];
  /** What the line would buy. Empty when staff must choose a plan. */
  dues: Due[];
  /** It would renew a term that was not yet due on its day. */
  isEarly: boolean;
  /** The application that it is for, while that awaits approval. */
  undecided?: string;
}

export async function proposalsFor(
  reading: Reading,
  lines: Line[],
): Promise<Map<string, LineProposal[]>> {
  const members = await reading.db.member.findMany({
    where: { id: { in: lines.flatMap(({ likely }) => likely) }, erasedAt: null },
  });
  const households = await readHouseholds(reading, members);
  const entered = await readHandEntered(reading, [...households.keys()], lines);
  const propose = (line: Line): LineProposal[] =>
    likelyOf(line).flatMap(({ memberId, clue }) => {
      const [member, household] = [
        members.find(({ id }) => id === memberId),
        households.get(memberId),
      ];
      if (!member || !household) return [];
      const twins = twinsOf(line, memberId, household, entered);
      const dues = likeliestDues(reading, line, memberId, household);
      const at = bookedAt(reading, line);
      const isEarly = dues.some(({ renews }) => renews && !mayRenewFree(renews, at));
      const undecided = household.applications.find(
        ({ id, state }) => state === 'awaiting-approval' && id === dues[0]?.applicationId,
      )?.id;
      return { member, clue, twins, dues, isEarly, undecided };
    });
  return new Map(lines.map((line) => [line.id, propose(line)]));
}

/** What the amount is right for; else whatever of theirs is nearest to it, be it due, applied for or only renewable. */
export function likeliestDues(
  reading: Reading,
  line: Line,
  memberId: string,
  household: Household,
): Due[] {
  const { config } = reading;
  const [amount, at] = [Number(line.amount), bookedAt(reading, line)];
  const all = duesOf(reading, household, at);
  const isTheirs = (each: { memberId: string }): boolean => each.memberId === memberId;
  const isOwnCurrency = line.currency === config.organisation.currency;
  const exact = isOwnCurrency && settledBy(amount, memberId, all, (due) => isCurrent(due, at));
  if (exact) return exact;

  const applied = household.applications.map((each) =>
    priceAll(reading, household, wantedBy(config, each), at),
  );
  const renewals = household.memberships.filter(isTheirs).flatMap(({ terms }) => {
    const last = terms.findLast((term) => !isStopped(term));
    return (last && renewalWanted(config, household, last, at, 'staff')) ?? [];
  });
  // A parent's name is on the transfer for a child.
  const mayPay = (due: Due): boolean => isTheirs(due) || household.contactId === memberId;
  const waysToPay = (dues: Due[], together = dues): Due[][] => [
    ...dues.filter(mayPay).map((due) => [due]),
    ...(isOwnCurrency && together.some(mayPay) && sharedOut(together, amount) ? [together] : []),
  ];
  const bySureness = [
    waysToPay(
      all,
      all.filter((due) => isCurrent(due, at)),
    ),
    applied.flatMap((dues) => waysToPay(dues)),
    waysToPay(priceAll(reading, household, renewals, at), []),
  ];
  const off = (dues: Due[]): number => Math.abs(totalOf(dues) - amount);
  return (
    bySureness.flat().find((dues) => isOwnCurrency && off(dues) === 0) ??
    bySureness.find((ways) => ways.length > 0)?.toSorted((a, b) => off(a) - off(b))[0] ??
    []
  );
}
