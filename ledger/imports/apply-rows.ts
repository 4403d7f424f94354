// Applies the rows of one person to their member, in memory.
import { randomUUID } from 'node:crypto';
import { trackOf } from '../../domain/config/plan.js';
import { gist } from '../../domain/files/cells.js';
import type { Person } from '../../domain/files/person.js';
import type { ClaimedTerm } from '../../domain/files/row-reader.js';
import { inClaimOrder, settleClaim } from '../../domain/files/settle-claim.js';
import { outcomeOf, type RowResult } from '../../domain/files/tally.js';
import { draftTerm } from '../records/term.js';
import type { BatchMember, BatchMembership, Named, MemberBatch } from './member-batch.js';

export interface Accepted extends Named {
  person: Person;
  claims: ClaimedTerm[];
  result: RowResult;
}

/** Only finding the member can refuse, and that comes first, so no row is half applied. */
export function applyRows(batch: MemberBatch, rows: [Accepted, ...Accepted[]]): BatchMember {
  const [first] = rows;
  const people = batch.people.size;
  const found = batch.personOf(first, first.result.line);
  if (batch.people.size > people) first.result.effects.push('members');
  applyDetails(batch, found, rows);

  const listed = new Set(rows.flatMap(({ termIds }) => termIds));
  const claims = rows.flatMap((row) => row.claims.map((claim) => ({ claim, row })));
  // An export lists terms in their own order, which is kept.
  if (listed.size === 0) claims.sort((a, b) => inClaimOrder(a.claim, b.claim));
  for (const { claim, row } of claims) {
    if (batch.isNewFact(row.key, found, claim.fact))
      applyClaim(batch, found, { claim, listed }, row.result);
  }
  for (const { result } of rows) result.outcome = outcomeOf(result.effects);
  return found;
}

function applyDetails(batch: MemberBatch, found: BatchMember, rows: Accepted[]): void {
  const { member } = found;
  let named: Person['name'] = null;
  for (const { key, person, result } of rows) {
    const before = { ...member };
    const isNew = batch.isNewFact(key, found, `name/${person.name}`);
    if (isNew && !named) member.name = person.name ?? member.name;
    if (named && person.name && gist(person.name) !== gist(named)) result.notes.push('other-name');
    named ??= person.name;
    member.email ??= isNew ? person.email : null;
    let edited = member.name !== before.name || member.email !== before.email;

    for (const id of person.stripeCustomers) {
      const owner = batch.owners.get(id);
      if (owner && owner !== member.id) result.notes.push('customer-taken');
      if (owner) continue;
      batch.owners.set(id, member.id);
      batch.newCustomers.push({ id, memberId: member.id });
      edited = true;
    }
    if (edited && found.before) result.effects.push('details');
  }
}

function applyClaim(
  batch: MemberBatch,
  found: BatchMember,
  { claim, listed }: { claim: ClaimedTerm; listed: Set<string> },
  result: RowResult,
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
  const { outcome, terms, note } = settleClaim(membership.terms, { claim, draft, listed });
  if (note) result.notes.push(note);
  if (outcome === 'kept') return;
  result.effects.push(outcome === 'created' ? 'terms' : 'extensions');
  membership.terms = terms;
  if (outcome === 'created' && claim.mix.length > 0) batch.mixes.set(id, claim.mix);
  if (term.id) batch.owners.set(id, found.member.id);
  if (!held) found.memberships.push(membership);
}
