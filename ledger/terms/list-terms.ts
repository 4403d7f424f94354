import type { Day } from '../../domain/calendar.js';
import { instantOf, type Moment } from '../../domain/fields.js';
import { TERM_STATES, type TermState } from '../../domain/terms/term.js';
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { findMember } from '../records/member.js';
import {
  accessAt,
  accessOnDay,
  expiringWithin,
  inChapter,
  inState,
  noAccessAt,
  NOT_VOID,
  upForRenewal,
  withinDays,
} from '../records/term-filters.js';
import { toTerm, type StoredTerm } from '../records/term.js';
import { visibleTerms } from '../records/visible.js';

export interface TermFilter {
  member?: string;
  state?: TermState;
  /** The instant at which `state` and `current` are judged. By default, now. */
  at?: Moment;
  plan?: string;
  chapter?: string;
  source?: string;
  stripeCustomer?: string;
  payment?: string;
  purchasedFrom?: Day;
  purchasedTo?: Day;
  /** Whether the term gives access. */
  current?: boolean;
  on?: Day;
  withVoid?: boolean;
  expiringWithin?: number;
  upForRenewalWithin?: number;
}

export async function listTerms(
  reading: Reading,
  filter: TermFilter,
  page: ListRequest,
): Promise<Listing<StoredTerm>> {
  const { after, direction, take } = windowOf(page);
  const rows = await reading.db.term.findMany({
    where: { number: after, AND: await termsWhere(reading, filter) },
    orderBy: { number: direction },
    take,
  });
  return listingOf(rows.map(toTerm), page, ({ number }) => number);
}

export async function countTerms(
  reading: Reading,
  filter: TermFilter,
): Promise<Record<TermState, number>> {
  const where = await termsWhere(reading, filter);
  const at = judgedAt(reading, filter);
  const counts = await Promise.all(
    TERM_STATES.map(async (state) => [
      state,
      await reading.db.term.count({ where: { AND: [...where, inState(state, at)] } }),
    ]),
  );
  return Object.fromEntries(counts) as Record<TermState, number>;
}

export function judgedAt({ config, now }: Reading, { at }: Pick<TermFilter, 'at'>): Date {
  return at ? instantOf(at, config.organisation.timeZone) : now;
}

export async function termsWhere(
  reading: Reading,
  filter: TermFilter,
): Promise<Prisma.TermWhereInput[]> {
  const { member, state, stripeCustomer, payment, purchasedFrom, purchasedTo, on } = filter;
  const at = judgedAt(reading, filter);
  const conditions: (Prisma.TermWhereInput | false)[] = [
    { planCode: filter.plan, source: filter.source, ...inChapter(filter.chapter) },
    visibleTerms(reading),
    !filter.withVoid && NOT_VOID,
    !!member && { memberId: (await findMember(reading, member)).id },
    !!state && inState(state, at),
    !!stripeCustomer && { payments: { some: { stripeCustomerId: stripeCustomer } } },
    !!payment && { payments: { some: { id: payment } } },
    !!(purchasedFrom ?? purchasedTo) && {
      source: 'purchase',
      paidAt: withinDays(reading, purchasedFrom, purchasedTo),
    },
    filter.current !== undefined && (filter.current ? accessAt(at) : noAccessAt(at)),
    !!on && accessOnDay(reading, on),
    filter.expiringWithin !== undefined && expiringWithin(reading, filter.expiringWithin),
    filter.upForRenewalWithin !== undefined && upForRenewal(reading, filter.upForRenewalWithin),
  ];
  return conditions.filter((condition) => condition !== false);
}
