// What became of each row, and of all of them.
import type { Day } from '../calendar.js';
import type { FieldValues } from '../people/field-values.js';
import type { TermState } from '../terms/term.js';
import type { NoteCode } from './notes.js';

export const ROW_OUTCOMES = ['created', 'changed', 'unchanged', 'skipped', 'refused'] as const;
export type RowOutcome = (typeof ROW_OUTCOMES)[number];

export const EFFECTS = ['members', 'details', 'terms', 'extensions', 'seats'] as const;
export type Effect = (typeof EFFECTS)[number];

/** A row's member and terms, as they are stored. */
export interface Sample {
  email: string | null;
  name: string | null;
  /** Only what has a value. A number that the import itself gives out is not foretold. */
  details?: {
    number?: number;
    contact?: string;
    joinedOn?: Day;
    mailStop?: string;
    left?: string;
    notes?: string;
    fields: FieldValues;
  };
  terms: {
    plan: string;
    chapter: string | null;
    firstDay: Day;
    lastDay: Day | null;
    state: TermState;
  }[];
  seatOf: string | null;
}

export interface RowResult {
  line: number;
  outcome: RowOutcome;
  effects: Effect[];
  notes: NoteCode[];
  reason?: string;
  /** Worked out only for the few rows that are shown. */
  sample?: () => Sample;
}

export interface Tally {
  outcomes: Record<RowOutcome, number>;
  effects: Record<Effect, number>;
  notes: Partial<Record<NoteCode, { count: number; lines: number[] }>>;
  /** How many rows of each outcome have a sample. */
  samples: Partial<Record<RowOutcome, number>>;
}

const LINES_OF_A_NOTE = 10;
const SAMPLES_OF_AN_OUTCOME = 5;

export function emptyTally(): Tally {
  return {
    outcomes: { created: 0, changed: 0, unchanged: 0, skipped: 0, refused: 0 },
    effects: { members: 0, details: 0, terms: 0, extensions: 0, seats: 0 },
    notes: {},
    samples: {},
  };
}

/** Adds a row to the tally, and gives its sample if it is one to show. */
export function countRow(tally: Tally, result: RowResult): Sample | undefined {
  const { line, outcome } = result;
  tally.outcomes[outcome] += 1;
  for (const effect of result.effects) tally.effects[effect] += 1;
  for (const code of new Set(result.notes)) {
    const note = (tally.notes[code] ??= { count: 0, lines: [] });
    note.count += 1;
    if (note.lines.length < LINES_OF_A_NOTE) note.lines.push(line);
  }
  const shown = tally.samples[outcome] ?? 0;
  if (!result.sample || shown >= SAMPLES_OF_AN_OUTCOME) return undefined;
  tally.samples[outcome] = shown + 1;
  return result.sample();
}

export function outcomeOf(effects: Effect[]): RowOutcome {
  if (effects.includes('members')) return 'created';
  return effects.length > 0 ? 'changed' : 'unchanged';
}

export function refusedRow(line: number, reason: string): RowResult {
  return { line, outcome: 'refused', effects: [], notes: [], reason };
}
