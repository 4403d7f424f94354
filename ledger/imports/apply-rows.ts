// Applies the rows of one person to their card, in memory.
import { randomUUID } from 'node:crypto';
import { trackOf } from '../../domain/config/plan.js';
import { gist } from '../../domain/files/cells.js';
import type { Person } from '../../domain/files/person.js';
import type { Claim } from '../../domain/files/row-reader.js';
import { inClaimOrder, settleClaim } from '../../domain/files/settle-claim.js';
import { outcomeOf, type RowResult } from '../../domain/files/tally.js';
import { draftTerm } from '../terms/stored-term.js';
import type { Card, Holding, Named, Roll } from './roll.js';

export interface Accepted extends Named {
  person: Person;
  claims: Claim[];
  result: RowResult;
}

/** Only finding the member can refuse, and that comes first, so no row is half applied. */
export function applyRows(roll: Roll, rows: [Accepted, ...Accepted[]]): Card {
  const [first] = rows;
  const cards = roll.cards.size;
  const card = roll.cardOf(first, first.result.line);
  if (roll.cards.size > cards) first.result.effects.push('members');
  applyDetails(roll, card, rows);

  const listed = new Set(rows.flatMap(({ termIds }) => termIds));
  const claims = rows.flatMap((row) => row.claims.map((claim) => ({ claim, row })));
  // An export lists terms in their own order, which is kept.
  if (listed.size === 0) claims.sort((a, b) => inClaimOrder(a.claim, b.claim));
  for (const { claim, row } of claims) {
    if (roll.isNews(row.key, card, claim.fact))
      applyClaim(roll, card, { claim, listed }, row.result);
  }
  for (const { result } of rows) result.outcome = outcomeOf(result.effects);
  return card;
}

function applyDetails(roll: Roll, card: Card, rows: Accepted[]): void {
  const { member } = card;
  let named: Person['name'] = null;
  for (const { key, person, result } of rows) {
    const before = { ...member };
    const news = roll.isNews(key, card, `name/${person.name}`);
    if (news && !named) member.name = person.name ?? member.name;
    if (named && person.name && gist(person.name) !== gist(named)) result.notes.push('other-name');
    named ??= person.name;
    member.email ??= news ? person.email : null;
    let edited = member.name !== before.name || member.email !== before.email;

    for (const id of person.stripeCustomers) {
      const owner = roll.owners.get(id);
      if (owner && owner !== member.id) result.notes.push('customer-taken');
      if (owner) continue;
      roll.owners.set(id, member.id);
      roll.newCustomers.push({ id, memberId: member.id });
      edited = true;
    }
    if (edited && card.before) result.effects.push('details');
  }
}

function applyClaim(
  roll: Roll,
  card: Card,
  { claim, listed }: { claim: Claim; listed: Set<string> },
  result: RowResult,
): void {
  const { term, plan, chapterCode, details } = claim;
  const track = trackOf(plan);
  const held = card.holdings.find(
    (each) => each.track === track && each.chapterCode === chapterCode,
  );
  const holding: Holding = held ?? {
    id: randomUUID(),
    track,
    chapterCode,
    before: null,
    terms: [],
  };
  const owner = roll.owners.get(term.id);
  // Since the export, the term has been moved to another chapter or track.
  if (owner === card.member.id && !holding.terms.some(({ id }) => id === term.id)) return;

  const id = term.id && (!owner || owner === card.member.id) ? term.id : randomUUID();
  const draft = { ...draftTerm({ ...term, id }, { planCode: plan.code, ...details }), ...details };
  const { outcome, terms, note } = settleClaim(holding.terms, { claim, draft, listed });
  if (note) result.notes.push(note);
  if (outcome === 'kept') return;
  result.effects.push(outcome === 'created' ? 'terms' : 'extensions');
  holding.terms = terms;
  if (outcome === 'created' && claim.mix.length > 0) roll.mixes.set(id, claim.mix);
  if (term.id) roll.owners.set(id, card.member.id);
  if (!held) card.holdings.push(holding);
}
