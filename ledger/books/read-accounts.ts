import type { Account, StandingPayment } from '../../domain/books/account.js';
import { isVoid } from '../../domain/terms/term.js';
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { stands } from '../records/payment.js';
import { toTerm, type StoredTerm } from '../records/term.js';
import { readDismissedFlags, readHistories } from './read-histories.js';
import { readInvoices, readSubscriptions } from './read-subscriptions.js';

export type StoredAccount = Account<StoredTerm>;

const PAYMENT = {
  ...{ id: true, number: true, key: true, termId: true, purpose: true, source: true },
  ...{ status: true, reversedAt: true, paidAt: true, flag: true },
  ...{ amount: true, creditUsed: true, refunded: true, currency: true },
} as const;
type PaymentRow = Prisma.PaymentGetPayload<{ select: typeof PAYMENT }>;

/** It takes no lock. Terms and their money come in one statement, so no change is seen half made. */
export async function readAccounts(reading: Reading, ids: string[]): Promise<StoredAccount[]> {
  const { db, now } = reading;
  const seats = {
    where: {
      method: 'copy',
      acceptedAt: { not: null },
      term: { OR: [{ endsAt: null }, { endsAt: { gt: now } }] },
    },
    select: { memberId: true, status: true, acceptedAt: true },
  };
  const planChanges = { where: { credited: { gt: 0 } }, select: { credited: true, at: true } };
  const include = { payments: { select: PAYMENT }, planChanges, seats };
  const members = await db.member.findMany({
    where: { id: { in: ids } },
    select: {
      ...{ id: true, left: true, credit: true },
      payments: { where: { termId: null }, select: PAYMENT },
      memberships: {
        select: { id: true, track: true, terms: { include, orderBy: { position: 'asc' } } },
      },
    },
  });

  const parts = members.map(({ id, left, credit, payments: unplaced, memberships }) => {
    const rows = memberships.flatMap(({ terms }) => terms);
    return {
      holder: { id, left, credit: Number(credit) },
      memberships: memberships.map((membership) => ({
        ...membership,
        terms: membership.terms.map(({ payments, planChanges, seats, ...row }) => toTerm(row)),
      })),
      payments: [...unplaced, ...rows.flatMap(({ payments }) => payments)].filter(stands),
      credits: rows.flatMap(({ id: termId, planChanges }) =>
        planChanges.map(({ credited, at }) => ({ termId, amount: Number(credited), at })),
      ),
      seats: rows.flatMap(({ id: termId, seats }) =>
        seats.flatMap(({ memberId, status, acceptedAt }) =>
          memberId && acceptedAt
            ? { termId, memberId, acceptedAt, accepted: status === 'accepted' }
            : [],
        ),
      ),
    };
  });

  const terms = parts.flatMap(({ memberships }) => memberships.flatMap((each) => each.terms));
  const subscriptions = await readSubscriptions(reading, terms);
  const invoices = await readInvoices(reading, subscriptions);
  const histories = await readHistories(
    reading,
    parts.flatMap((part) => needingHistory(part, now)),
  );
  const dismissed = await readDismissedFlags(reading, ids);
  return parts.map((part) => {
    const held = part.memberships.flatMap((membership) => membership.terms);
    const theirs = subscriptions.filter(({ id, lastTermId }) =>
      held.some((t) => t.subscriptionId === id || t.id === lastTermId),
    );
    const billing = theirs.filter(({ lastTermId }) => held.some(({ id }) => id === lastTermId));
    return {
      ...part,
      payments: part.payments.map((row) => toStanding(row, dismissed.get(row.id) ?? [])),
      subscriptions: theirs,
      invoices: invoices.filter((each) => billing.some(({ id }) => id === each.subscriptionId)),
      histories,
    };
  });
}

/** The terms that release 0.1 may have edited, shortened, pushed away from their people, or parted. */
function needingHistory(
  { memberships, seats }: Pick<StoredAccount, 'memberships' | 'seats'>,
  now: Date,
): string[] {
  return memberships.flatMap(({ id, track, terms }) => {
    const isSplit = memberships.some((other) => other.track === track && other.id !== id);
    const mayHaveChanged = (term: StoredTerm): boolean =>
      term.soldInDays ||
      (!term.soldWithEdits && term.rule.kind !== 'rolling') ||
      (term.startsAt > now && seats.some(({ termId }) => termId === term.id));
    return terms
      .filter((term) => !isVoid(term))
      .filter((term) => isSplit || (term.origin !== 'given' && mayHaveChanged(term)))
      .map((term) => term.id);
  });
}

function toStanding(row: PaymentRow, dismissedFlags: string[]): StandingPayment {
  return {
    ...row,
    amount: Number(row.amount + row.creditUsed - row.refunded),
    ofSubscription: row.key?.startsWith('in_') ?? false,
    dismissedFlags,
  };
}
