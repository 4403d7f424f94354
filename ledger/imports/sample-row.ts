// What a report shows of a row: its member and terms as they are stored, not as the row has them.
import type { Sample } from '../../domain/files/tally.js';
import { firstDayOf, lastDayOf, stateAt } from '../../domain/terms/term.js';
import type { Accepted } from './apply-rows.js';
import type { MemberBatch } from './member-batch.js';

export function sampleOf(batch: MemberBatch, { result, standsFor }: Accepted, now: Date): Sample {
  const { member, memberships = [] } = batch.byLine.get(result.line) ?? {};
  const terms = memberships.flatMap(({ chapterCode, terms: held }) =>
    held
      .filter(({ id }) => standsFor.includes(id))
      .map((term) => ({
        plan: term.planCode,
        chapter: chapterCode,
        firstDay: firstDayOf(term),
        lastDay: lastDayOf(term),
        state: stateAt(term, now),
      })),
  );
  const contact = batch.withId(member?.contactId)?.member;
  const details = member && {
    number: member.number ?? undefined,
    contact: contact?.email ?? undefined,
    joinedOn: member.joinedOn ?? undefined,
    mailStop: member.mailStop ?? undefined,
    left: member.left ?? undefined,
    notes: member.notes ?? undefined,
    fields: member.fields,
  };
  return { email: member?.email ?? null, name: member?.name ?? null, details, terms, seatOf: null };
}
