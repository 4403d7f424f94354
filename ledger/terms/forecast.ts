import { sameInstant } from '../../domain/calendar.js';
import { isUuid } from '../../domain/fields.js';
import { inOrder, timelineOf, type TimelineEvent } from '../../domain/timeline/timeline.js';
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { badCursor, listingOf, type Listing, type ListRequest } from '../records/lists.js';
import { findMember } from '../records/member.js';
import { recipientsOf, WITH_PEOPLE } from '../records/membership.js';
import { occasionsFor, toPlanned } from '../records/planned-messages.js';
import { OPEN_TERM } from '../records/reschedule-terms.js';
import { endOfDayIn } from '../records/term-filters.js';
import { findTerm, toTerm } from '../records/term.js';
import { BEFORE_ANY_ID, candidatesOf, type Candidate } from './forecast-candidates.js';
import { termsWhere, type TermFilter } from './list-terms.js';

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
  const { db, now } = reading;
  const until = endOfDayIn(reading, filter.days);
  const where = { AND: [...(await termsWhere(reading, filter)), OPEN_TERM] };
  const memberId = filter.member && (await findMember(reading, filter.member)).id;
  const events: ForecastEvent[] = [];

  async function add(candidates: Candidate[]): Promise<void> {
    const id = { in: candidates.map((each) => each.id) };
    const rows = await db.term.findMany({ where: { ...where, id }, include });
    const terms = new Map(rows.map((row) => [row.id, row]));
    for (const candidate of candidates) {
      const row = terms.get(candidate.id);
      if (!row || events.length > page.limit) continue;
      const theirs = eventsOf(reading, row)
        .filter(({ at, kind }) => sameInstant(at, candidate.at) && (at > now || kind === 'message'))
        .filter((event) => event.at < until && keyOf(event) > (page.cursor ?? ''));
      events.push(...theirs.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)));
    }
  }

  const last = page.cursor === undefined ? null : placeOf(page.cursor);
  const after = last && last.at >= now ? last : { at: now, id: BEFORE_ANY_ID };
  // The page before may have ended among one term's events.
  if (after === last) await add([last]);
  const search = { ...filter, memberId, after, until, limit: page.limit + 1 };
  for await (const candidates of candidatesOf(reading, search)) {
    await add(candidates);
    if (events.length > page.limit) break;
  }
  return listingOf(events, page, keyOf);
}

/** One term's changes of state, past ones too, and the messages that are still to go out. */
export async function timelineOfTerm(reading: Reading, termId: string): Promise<ForecastEvent[]> {
  const { id } = await findTerm(reading, termId);
  return inOrder(
    eventsOf(reading, await reading.db.term.findUniqueOrThrow({ where: { id }, include })),
  );
}

function placeOf(cursor: string): Candidate {
  const [, instant = '', id = ''] = /^(\d{4}-\S+) (\S+) /.exec(cursor) ?? [];
  const at = new Date(instant);
  if (Number.isNaN(at.getTime()) || !isUuid(id)) throw badCursor();
  return { at, id };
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
