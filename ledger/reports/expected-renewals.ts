// What the next twelve months would bring in if every member renewed on their last day.
import { addToInstant, earliest, latest, roughDays } from '../../domain/calendar.js';
import { Prisma } from '../../prisma/database.js';
import { notePaid, priceAll, renewalWanted, totalOf } from '../dues/dues.js';
import { readHouseholds, type Household } from '../dues/households.js';
import type { Reading } from '../records/ledger.js';
import type { StoredTerm } from '../records/term.js';
import { countedTerms, queryAll } from './counted-terms.js';

/** For memberships that will renew alike. The sums are those of each one. */
export interface Expected {
  /** The numbers of their last terms. */
  terms: number[];
  /** Of the first renewal. */
  plan: string;
  currency: string;
  automatic: boolean;
  renewals: number;
  amount: number;
  /** The part that is owed already, by someone in grace. */
  overdue: number;
}

/** Terms that are alike, with the holder of the first and what Stripe bills for it. */
interface Alike {
  terms: [number, ...number[]];
  id: string;
  contactId: string | null;
  billed: bigint | null;
  currency: string | null;
  every: string | null;
  cancelAt: Date | null;
}

interface Charge {
  plan: string;
  amount: number;
}

// Nobody expects a day pass to be bought again every day.
const SHORTEST_DAYS = 28;
const READ_AT_ONCE = 500;

export async function expectRenewals(reading: Reading): Promise<Expected[]> {
  const { now, config } = reading;
  const { timeZone, currency } = config.organisation;
  const horizon = addToInstant(now, 'P1Y', timeZone);
  const groups = await groupAlike(reading, horizon);
  const households = new Map<string, Household>();
  for (let at = 0; at < groups.length; at += READ_AT_ONCE)
    for (const entry of await readHouseholds(reading, groups.slice(at, at + READ_AT_ONCE)))
      households.set(...entry);

  return groups.flatMap((group) => {
    const household = households.get(group.id);
    const term = household?.memberships
      .flatMap(({ terms }) => terms)
      .find(({ number }) => number === group.terms[0]);
    if (!household || !term?.endsAt) return [];
    const billed = billedBy(group, term, horizon);
    const charges = billed ?? soldAfter(reading, household, term, horizon);
    const [first] = charges;
    if (!first) return [];
    return {
      terms: group.terms,
      plan: first.plan,
      currency: (billed && group.currency) ?? currency,
      automatic: term.autoRenews,
      renewals: charges.length,
      amount: totalOf(charges),
      overdue: term.endsAt <= now ? first.amount : 0,
    };
  });
}

/** One of each group is priced, so a large club takes little more pricing than a small one. */
function groupAlike(reading: Reading, horizon: Date): Promise<Alike[]> {
  return queryAll(
    reading,
    Prisma.sql`
    WITH last AS (
      SELECT DISTINCT ON (membership_id) id, number, member_id, plan_code, next_plan_code, quantity,
             ends_at, anchor_day, time_zone, auto_renews, subscription_id
      FROM ${countedTerms(reading)} t
      WHERE (auto_renews OR NOT followed) AND cancellation IS NULL
        AND access_ends_at > ${reading.now} AND ends_at <= ${horizon}
      ORDER BY membership_id, auto_renews DESC, position DESC
    ), alike AS (
      SELECT array_agg(t.number ORDER BY t.number) AS terms, min(t.number) AS first,
             s.amount AS billed, s.currency, s.every, s.cancel_at AS "cancelAt"
      FROM last t JOIN member m ON m.id = t.member_id
      LEFT JOIN seating ON seating.term_id = t.id
      LEFT JOIN (
        SELECT DISTINCT ON (behind_term_id) behind_term_id, id FROM stripe_subscription
        WHERE ended_at IS NULL ORDER BY behind_term_id, created_at DESC
      ) waiting ON waiting.behind_term_id = t.id
      LEFT JOIN stripe_subscription s ON t.auto_renews AND s.id = coalesce(waiting.id, t.subscription_id)
      WHERE t.auto_renews OR (m.left_reason IS NULL AND m.erased_at IS NULL)
      GROUP BY t.plan_code, t.next_plan_code, t.quantity, seating.mix, t.anchor_day, t.time_zone,
               t.auto_renews, s.amount, s.currency, s.every, s.cancel_at, t.ends_at <= ${reading.now},
               -- Each subscription ends at a second of its own.
               CASE WHEN t.auto_renews THEN date_bin('1 day', t.ends_at - interval '1 ms', ${horizon})
                    ELSE t.ends_at END,
               CASE WHEN m.credit > 0 THEN t.id END
    )
    SELECT alike.*, m.id, m.contact_id AS "contactId"
    FROM alike JOIN term t ON t.number = first JOIN member m ON m.id = t.member_id
    ORDER BY t.ends_at, first`,
  );
}

/** A subscriber pays what Stripe bills, which may be an older price. Null if that is not known. */
function billedBy(group: Alike, term: StoredTerm, horizon: Date): Charge[] | null {
  const { billed, every, cancelAt } = group;
  if (billed === null || !every) return null;
  const until = earliest(horizon, cancelAt && new Date(cancelAt.getTime() - 1));
  const charges: Charge[] = [];
  // Each is counted from the first, or February would move the 31st to the 28th for good.
  const next = (first: Date): Date =>
    addToInstant(
      first,
      every.replace(/\d+/, (count) => `${Number(count) * charges.length}`),
      'UTC',
    );
  while (term.endsAt && next(term.endsAt) <= until)
    charges.push({ plan: term.nextPlanCode ?? term.planCode, amount: Number(billed) });
  return charges;
}

/** Sells one renewal after another, in memory, as staff would. */
function soldAfter(
  reading: Reading,
  household: Household,
  term: StoredTerm,
  horizon: Date,
): Charge[] {
  if (!term.endsAt || term.endsAt > horizon) return [];
  const at = latest(reading.now, new Date(term.endsAt.getTime() - 1));
  const wanted = renewalWanted(reading.config, household, term, at, 'staff');
  const rule = wanted?.plan.term;
  if (!wanted || (rule && 'length' in rule && roughDays(rule.length) < SHORTEST_DAYS)) return [];
  const [due] = priceAll(reading, household, [wanted], at);
  if (!due || (due.term.endsAt && due.term.endsAt <= term.endsAt)) return [];
  notePaid(household, due);
  const next = { ...due.term, memberId: term.memberId, chapterCode: term.chapterCode };
  return [
    { plan: due.plan.code, amount: due.amount },
    ...soldAfter(reading, household, next, horizon),
  ];
}
