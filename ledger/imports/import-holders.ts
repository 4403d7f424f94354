// Applies rows to the members and terms that they name. A dry run does all but save them.
import { randomUUID } from 'node:crypto';
import { trackOf } from '../../domain/config/plan.js';
import { gist } from '../../domain/files/cells.js';
import type { Person } from '../../domain/files/person.js';
import type { Claim, Entry, RowReader } from '../../domain/files/row-reader.js';
import { inClaimOrder, settleClaim } from '../../domain/files/settle-claim.js';
import { LIMITS } from '../../domain/files/table.js';
import { outcomeOf, refusedRow, type RowResult, type Sample } from '../../domain/files/tally.js';
import { Refusal } from '../../domain/refusal.js';
import { layOutInPlace } from '../../domain/terms/chain.js';
import { firstDayOf, lastDayOf, stateAt } from '../../domain/terms/term.js';
import type { Change } from '../ledger.js';
import { draftTerm } from '../terms/stored-term.js';
import type { Job } from './import-batch.js';
import type { BatchRow } from './next-rows.js';
import { Roll, type Card, type Holding, type Named } from './roll.js';
import { saveRoll } from './save-roll.js';

export interface Batch {
  job: Job;
  reader: RowReader;
}

interface Accepted extends Named {
  claims: Claim[];
  result: RowResult;
}

const CROWDED = `More than ${LIMITS.rowsOfOneMember} rows are about this member, which is the limit. If they are different people, give each their own email or none.`;

export async function importHolders(
  change: Change,
  { job, reader }: Batch,
  rows: BatchRow[],
): Promise<RowResult[]> {
  const results: RowResult[] = [];
  const people = new Map<string, Accepted[]>();
  for (const { line, cells, person: key, crowded } of rows) {
    const result: RowResult = { line, outcome: 'skipped', effects: [], notes: [] };
    results.push(result);
    refusing([result], () => {
      const entry = reader.read(cells);
      const { person, claims } = entry;
      result.notes = entry.notes;
      if (!person || !key) return;
      if (crowded) return Object.assign(result, refusedRow(line, CROWDED));
      result.sample = () => sampleOf(entry, change.now);
      const termIds = claims.flatMap(({ term }) => term.id || []);
      people.set(key, [...(people.get(key) ?? []), { key, person, termIds, claims, result }]);
    });
  }

  const { dryRun } = job.options;
  const roll = await Roll.load(change, [...people.values()].flat(), { lock: !dryRun });
  for (const theirs of people.values()) {
    refusing(
      theirs.map(({ result }) => result),
      () => applyRows(roll, theirs),
    );
  }
  if (!dryRun) await saveRoll(change, job.id, roll);
  return results;
}

function refusing(results: RowResult[], work: () => unknown): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    for (const result of results)
      Object.assign(result, refusedRow(result.line, error.message), { sample: undefined });
  }
}

/** Only finding the member can refuse, and that comes first, so no row is half applied. */
function applyRows(roll: Roll, rows: Accepted[]): void {
  const [first] = rows;
  if (!first) return;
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
  if (term.id) roll.owners.set(id, card.member.id);
  if (!held) card.holdings.push(holding);
}

function sampleOf({ person, claims }: Entry, now: Date): Sample {
  const terms = claims.map(({ term, plan, chapterCode }) => ({
    plan: plan.code,
    chapter: chapterCode,
    firstDay: firstDayOf(term),
    lastDay: lastDayOf(term),
    state: stateAt(layOutInPlace([term])[0] ?? term, now),
  }));
  return { email: person?.email ?? null, name: person?.name ?? null, terms, seatOf: null };
}
