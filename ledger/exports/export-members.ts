// Members and terms as CSV that imports again. Each page is read only when the last has been taken.
import { planNamed } from '../../domain/config/config.js';
import { OWN_HEADERS, type Values } from '../../domain/files/fields.js';
import { writeTerm } from '../../domain/files/own-terms.js';
import { conditionsOf } from '../../domain/terms/conditions.js';
import { stateAt } from '../../domain/terms/term.js';
import type { Member, Prisma } from '../../prisma/database.js';
import type { Reading } from '../ledger.js';
import { findMember } from '../members/find-member.js';
import { judgedAt, termsWhere, type TermFilter } from '../terms/list-terms.js';
import { toTerm, type StoredTerm } from '../terms/stored-term.js';
import { inPages } from './in-pages.js';

type Holder = Member & { stripeCustomers: { id: string }[] };

const FIELDS = Object.keys(OWN_HEADERS) as (keyof typeof OWN_HEADERS)[];
const STATE_PLACE = FIELDS.indexOf('end') + 1;
const HEADER = [
  ...Object.values<string>(OWN_HEADERS).toSpliced(STATE_PLACE, 0, 'State'),
  'Member number',
];
const CUSTOMERS = { stripeCustomers: { select: { id: true }, orderBy: { id: 'asc' } } } as const;

/** Member by member, a row for each term. With no filter, also those who have no term. */
export async function exportMembers(
  reading: Reading,
  filter: TermFilter,
): Promise<AsyncIterable<string>> {
  const { db } = reading;
  const { at, member, ...rest } = filter;
  const everyone = Object.values(rest).every((value) => value === undefined);
  const conditions = await termsWhere(reading, filter);
  const id = member ? (await findMember(reading, member)).id : undefined;
  const rowOf = rowWriter(reading, filter);

  return inPages(HEADER, async (window) => {
    const members = await db.member.findMany({
      ...window,
      where: { ...window.where, id, mergedIntoId: null, erasedAt: null },
      include: CUSTOMERS,
    });
    const terms = await db.term.findMany({
      where: { memberId: { in: members.map((each) => each.id) }, AND: conditions },
      orderBy: [{ position: 'asc' }, { number: 'asc' }],
    });
    const held = new Map(members.map((each) => [each.id, [] as StoredTerm[]]));
    for (const term of terms) held.get(term.memberId)?.push(toTerm(term));
    const rows = members.flatMap((holder) => {
      const theirs = held.get(holder.id) ?? [];
      return theirs.length === 0 && everyone
        ? [rowOf(holder)]
        : theirs.map((term) => rowOf(holder, term));
    });
    return { rows, last: members.at(-1) };
  });
}

/** Term by term in the order in which they were made, those of erased members included. */
export async function exportTerms(
  reading: Reading,
  filter: TermFilter,
): Promise<AsyncIterable<string>> {
  const conditions: Prisma.TermWhereInput[] = await termsWhere(reading, filter);
  const rowOf = rowWriter(reading, filter);
  return inPages(HEADER, async (window) => {
    const terms = await reading.db.term.findMany({
      ...window,
      where: { ...window.where, AND: conditions },
      include: { member: { include: CUSTOMERS } },
    });
    return { rows: terms.map((term) => rowOf(term.member, toTerm(term))), last: terms.at(-1) };
  });
}

function rowWriter(
  reading: Reading,
  filter: TermFilter,
): (holder: Holder, term?: StoredTerm) => string[] {
  const at = judgedAt(reading, filter);
  return (holder, term) => {
    const values: Values = { ...valuesOfHolder(holder), ...(term && valuesOfTerm(reading, term)) };
    const cells = FIELDS.map((field) => values[field] ?? '');
    return [
      ...cells.toSpliced(STATE_PLACE, 0, term ? stateAt(term, at) : ''),
      String(holder.number),
    ];
  };
}

function valuesOfHolder({ id, email, name, kind, mailStop, stripeCustomers }: Holder): Values {
  return {
    memberId: id,
    email: email ?? undefined,
    name: name ?? undefined,
    kind,
    mailStop: mailStop ?? undefined,
    stripeCustomer: stripeCustomers.map((customer) => customer.id).join(' '),
  };
}

function valuesOfTerm({ config }: Reading, term: StoredTerm): Values {
  const conditions = conditionsOf(planNamed(config, term.planCode), config.organisation.timeZone);
  return {
    ...writeTerm(term, conditions),
    termId: term.id,
    plan: term.planCode,
    nextPlan: term.nextPlanCode ?? undefined,
    chapter: term.chapterCode ?? undefined,
    source: term.source,
    notes: term.notes ?? undefined,
    quantity: String(term.quantity),
    trial: term.trial ? 'yes' : undefined,
  };
}
