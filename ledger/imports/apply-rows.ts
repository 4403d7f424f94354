// Applies rows to their members, in memory.
import { randomUUID } from 'node:crypto';
import { trackOf } from '../../domain/config/plan.js';
import { sameInstant } from '../../domain/calendar.js';
import type { Person } from '../../domain/files/person.js';
import type { ClaimedTerm } from '../../domain/files/row-terms.js';
import { peopleAmong } from '../../domain/files/same-person.js';
import { inClaimOrder, settleClaim } from '../../domain/files/settle-claim.js';
import { outcomeOf, type RowResult } from '../../domain/files/tally.js';
import { draftTerm } from '../records/term.js';
import { applyContact, applyDetails, type Match } from './apply-details.js';
import { matchPeople } from './match-people.js';
import type { BatchMember, BatchMembership, MemberBatch } from './member-batch.js';
import { ownKey, type Named } from './member-keys.js';

export interface Accepted extends Named {
  person: Person;
  claims: ClaimedTerm[];
  /** Another row of the file has its member number. */
  repeated?: boolean;
  /** The ids of the terms that stand for its claims, once it is applied. */
  standsFor: string[];
  result: RowResult;
}

/** Takes the rows of one key. Only finding the members can refuse, and that comes first, so no row is half applied. */
export function applyRows(batch: MemberBatch, rows: Accepted[]): Match[] {
  const people = peopleAmong(rows);
  const leads = people.map((theirs) => theirs.find(({ person }) => person.name) ?? theirs[0]);
  const known = matchPeople(batch, leads);
  const members = people.map(([{ person, result }], at) => {
    if (!known[at]) result.effects.push('members');
    return Object.assign(known[at] ?? batch.add(person, result.line), { line: result.line });
  });
  const key = rows[0]?.key ?? '';
  const holder = batch.find(key) ?? members.find(({ member }) => member.email) ?? members[0];
  if (holder) batch.byKey.set(key, holder.member.id);

  return people.flatMap((theirs, at) => {
    const [found, lead] = [members[at], leads[at]];
    if (!found || !lead) return [];
    const isApart = found !== holder || batch.find(ownKey(lead)) === found;
    const match = {
      found,
      rows: theirs,
      key: isApart ? ownKey(lead) : key,
      sharesWith: found === holder ? undefined : holder,
    };
    applyDetails(batch, match);
    applyClaims(batch, match);
    for (const { result } of theirs) batch.byLine.set(result.line, found);
    return match;
  });
}

/** Once all rows of a batch are applied, since a contact's own row may come later. */
export function finishRows(batch: MemberBatch, matches: Match[]): void {
  for (const match of matches) {
    for (const row of match.rows) {
      applyContact(batch, match, row);
      row.result.outcome = outcomeOf(row.result.effects);
    }
  }
}

function applyClaims(batch: MemberBatch, { found, key, rows }: Match): void {
  const listed = new Set(rows.flatMap(({ termIds }) => termIds));
  const claims = rows.flatMap((row) => row.claims.map((claim) => ({ claim, row })));
  // An export lists terms in their own order, which is kept.
  if (listed.size === 0) claims.sort((a, b) => inClaimOrder(a.claim, b.claim));
  for (const { claim, row } of claims) {
    if (batch.isNewFact(key, found, claim.fact)) applyClaim(batch, found, { claim, listed }, row);
    else {
      const held = found.memberships.flatMap(({ terms }) => terms);
      row.standsFor.push(
        ...held.filter(({ endsAt }) => sameInstant(endsAt, claim.term.endsAt)).map(({ id }) => id),
      );
    }
  }
}

function applyClaim(
  batch: MemberBatch,
  found: BatchMember,
  { claim, listed }: { claim: ClaimedTerm; listed: Set<string> },
  { result, standsFor }: Accepted,
): void {
  const { term, plan, chapterCode, details } = claim;
  const track = trackOf(plan);
  const held = found.memberships.find(
    (each) => each.track === track && each.chapterCode === chapterCode,
  );
  const membership: BatchMembership = held ?? {
    id: randomUUID(),
    track,
    chapterCode,
    before: null,
    terms: [],
  };
  const owner = batch.owners.get(term.id);
  // Since the export, the term has been moved to another chapter or track.
  if (owner === found.member.id && !membership.terms.some(({ id }) => id === term.id)) return;

  const id = term.id && (!owner || owner === found.member.id) ? term.id : randomUUID();
  const draft = { ...draftTerm({ ...term, id }, { planCode: plan.code, ...details }), ...details };
  const { outcome, terms, termId, note } = settleClaim(membership.terms, { claim, draft, listed });
  standsFor.push(termId);
  if (note) result.notes.push(note);
  if (outcome === 'kept') return;
  result.effects.push(outcome === 'created' ? 'terms' : 'extensions');
  membership.terms = terms;
  if (outcome === 'created' && claim.mix.length > 0) batch.mixes.set(id, claim.mix);
  if (term.id) batch.owners.set(id, found.member.id);
  if (!held) found.memberships.push(membership);
}
