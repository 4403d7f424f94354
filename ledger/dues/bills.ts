// What one payment would settle, and the reference to send it with.
import type { Transfer } from '../../domain/payments/transfer.js';
import { hasRunOut } from '../../domain/seats/seat.js';
import { renews } from '../../domain/terms/sale.js';
import type { Application } from '../records/application.js';
import type { Reading } from '../records/ledger.js';
import type { Member } from '../records/member.js';
import { stands } from '../records/payment.js';
import type { StoredTerm } from '../records/term.js';
import { duesOf, heldFor, priceAll, renewalWanted, totalOf, wantedBy, type Due } from './dues.js';
import { readHousehold, readHouseholds, type Household } from './households.js';

export interface Bill extends Transfer {
  /** Whose reference it is. */
  member: Member;
  dues: Due[];
  /** Everyone whom it is for. */
  people: Member[];
}

function billOf({ members, contactId }: Household, dues: Due[]): Bill | null {
  const people = members.filter(({ id }) => dues.some(({ memberId }) => memberId === id));
  const member = people.length > 1 ? members.find(({ id }) => id === contactId) : people[0];
  if (!member) return null;
  return { member, dues, people, amount: totalOf(dues), reference: member.paymentReference };
}

/** The renewal of a term, due or not. Null where its member cannot buy one. */
export async function billForRenewal(reading: Reading, term: StoredTerm): Promise<Bill | null> {
  const { config, now } = reading;
  const household = await readHousehold(reading, term.memberId);
  const wanted = renewalWanted(config, household, term, now);
  if (!wanted) return null;
  const isRenewal = renews(config, wanted.plan, heldFor(household, wanted)?.terms ?? [], now);
  if (!isRenewal && (wanted.plan.approval || wanted.plan.sale !== 'open')) return null;
  return billOf(household, priceAll(reading, household, [wanted], now));
}

export async function billForApplication(
  reading: Reading,
  application: Application,
): Promise<Bill | null> {
  if (!application.memberId || application.state !== 'awaiting-payment') return null;
  const household = await readHousehold(reading, application.memberId);
  const wanted = wantedBy(reading.config, application);
  return billOf(household, priceAll(reading, household, wanted, reading.now));
}

/** All that a member owes now, with their household if they are its contact. What has lapsed is left out. */
export async function billForMember(reading: Reading, memberId: string): Promise<Bill | null> {
  const household = await readHousehold(reading, memberId);
  const dues = duesOf(reading, household, reading.now)
    .filter((due) => due.amount > 0 && isCurrent(due, reading.now))
    .filter((due) => [household.contactId, due.memberId].includes(memberId));
  return billOf(household, dues);
}

export function isCurrent({ renews }: Due, at: Date): boolean {
  return !renews || !hasRunOut(renews, at);
}

export type PricedApplication = Application & { amount: number; dues: Due[] };

/** With what is left to pay of each or, once it is joined, what was paid. */
export async function priceApplications(
  reading: Reading,
  applications: Application[],
): Promise<PricedApplication[]> {
  const members = applications.flatMap(({ applicants }) => applicants[0].member ?? []);
  const households = await readHouseholds(reading, members);
  const termIds = applications.flatMap(({ applicants }) =>
    applicants.flatMap(({ termId }) => termId ?? []),
  );
  const payments = await reading.db.payment.findMany({
    where: { termId: { in: termIds } },
  });
  return applications.map((application) => {
    const household = households.get(application.memberId ?? '') ?? null;
    const dues = priceAll(reading, household, wantedBy(reading.config, application), reading.now);
    const paid = payments
      .filter(
        (payment) =>
          stands(payment) && application.applicants.some(({ termId }) => termId === payment.termId),
      )
      // Someone who was a member already joins by an upgrade, or has nothing to pay.
      .filter(
        ({ createdAt, purpose }) =>
          createdAt >= application.createdAt &&
          (purpose === 'term' || createdAt <= application.since),
      )
      .map(({ amount }) => ({ amount: Number(amount) }));
    return { ...application, dues, amount: totalOf(application.state === 'joined' ? paid : dues) };
  });
}

export async function priceApplication(
  reading: Reading,
  application: Application,
): Promise<PricedApplication> {
  const [priced = { ...application, amount: 0, dues: [] }] = await priceApplications(reading, [
    application,
  ]);
  return priced;
}
