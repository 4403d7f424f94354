import { inOrder, timelineOf, type TimelineEvent } from '../../domain/timeline/timeline.js';
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import {
  badCursor,
  everyRow,
  listingOf,
  windowOf,
  type Listing,
  type ListRequest,
} from '../records/lists.js';
import { recipientsOf, WITH_PEOPLE } from '../records/membership.js';
import { occasionsFor, toPlanned } from '../records/planned-messages.js';
import { OPEN_TERM } from '../records/reschedule-terms.js';
import { endOfDayIn } from '../records/term-filters.js';
import { findTerm, toTerm } from '../records/term.js';
import { termsWhere, type TermFilter } from './list-terms.js';
import { nearADate } from './near-a-date.js';

export interface ForecastEvent extends TimelineEvent {
  term: string;
  member: string;
  plan: string;
}

export type ForecastFilter = Pick<TermFilter, 'member' | 'plan' | 'chapter'> & { days: number };

const include = {
  membership: { include: WITH_PEOPLE },
  messages: { where: { planned: true }, omit: { subject: true, text: true, html: true } },
} as const;

type Row = Prisma.TermGetPayload<{ include: typeof include }>;

/** What will happen from now to the end of the day `days` ahead, if nobody renews or edits. */
export async function forecast(
  reading: Reading,
  filter: ForecastFilter,
  page: ListRequest,
): Promise<Listing<ForecastEvent>> {
  if (page.cursor !== undefined && !/^\d{4}-[\w:.\-/ #]{1,250}$/.test(page.cursor))
    throw badCursor();
  const until = endOfDayIn(reading, filter.days);
  const where = {
    AND: [...(await termsWhere(reading, filter)), OPEN_TERM, nearADate(reading, until)],
  };
  const firstFew = (events: ForecastEvent[]): ForecastEvent[] =>
    events.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)).slice(0, page.limit + 1);

  let events: ForecastEvent[] = [];
  for await (const row of everyRow((batch) => readTerms(reading, where, batch))) {
    const coming = eventsOf(reading, row).filter(
      ({ at, kind }) => at < until && (at > reading.now || kind === 'message'),
    );
    events.push(...coming.filter((event) => keyOf(event) > (page.cursor ?? '')));
    // Memory stays level however many terms there are.
    if (events.length > 5000) events = firstFew(events);
  }
  return listingOf(firstFew(events), page, keyOf);
}

/** One term's changes of state, past ones too, and the messages that are still to go out. */
export async function timelineOfTerm(reading: Reading, termId: string): Promise<ForecastEvent[]> {
  const { id } = await findTerm(reading, termId);
  return inOrder(
    eventsOf(reading, await reading.db.term.findUniqueOrThrow({ where: { id }, include })),
  );
}

async function readTerms(
  { db }: Reading,
  where: Prisma.TermWhereInput,
  page: ListRequest,
): Promise<Listing<Row>> {
  const { after, take } = windowOf(page);
  const rows = await db.term.findMany({
    where: { ...where, number: after },
    include,
    orderBy: { number: 'asc' },
    take,
  });
  return listingOf(rows, page, ({ number }) => number);
}

function eventsOf(reading: Reading, row: Row): ForecastEvent[] {
  const term = toTerm(row);
  const events = timelineOf({
    term,
    occasions: occasionsFor(reading, term),
    recipients: recipientsOf(row.membership),
    onRecord: row.messages.map(toPlanned),
    now: reading.now,
  });
  return events.map((event) => ({
    ...event,
    term: term.id,
    member: term.memberId,
    plan: term.planCode,
  }));
}

// A change of state sorts before the message that tells of it.
function keyOf({ at, term, kind, template = '', recipient = '' }: ForecastEvent): string {
  return [at.toISOString(), term, template, recipient, kind].join(' ');
}
