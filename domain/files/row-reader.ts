// Turns a row into a person and the terms that it claims for them, or refuses it whole.
import { z } from 'zod';
import type { Config } from '../config/config.js';
import type { Plan } from '../config/plan.js';
import { isUuid, line, text } from '../fields.js';
import { Refusal } from '../refusal.js';
import { checkMix, type SeatChoice } from '../seats/kinds.js';
import { readMix } from '../seats/instructions.js';
import { legacyTerm, type LegacyStatus } from '../terms/by-hand.js';
import { conditionsOf } from '../terms/conditions.js';
import { naturalCutoff, type Term } from '../terms/term.js';
import { quoted } from './cells.js';
import { valuesOf } from './columns.js';
import type { RowValues } from './fields.js';
import { layoutNamed } from './layouts.js';
import { Names, refuseRow } from './names.js';
import type { NoteCode } from './notes.js';
import type { ImportOptions } from './options.js';
import { readExactDates, withExactFacts, YES_OR_NO } from './own-terms.js';
import { checked, isFurniture, personOf, type Person } from './person.js';
import { dayIn, endIn, type DateContext, type RowEnd } from './row-dates.js';
import { seatRowOf, type SeatRow } from './seat-row.js';
import type { Survey } from './survey.js';

export interface ClaimedTerm {
  /** Its id is empty unless the row comes from an export. */
  term: Term;
  plan: Plan;
  chapterCode: string | null;
  status: LegacyStatus;
  /** The row says when this very term starts, not just when the member joined. */
  startKnown: boolean;
  /** The same for a row that says the same again. */
  fact: string;
  /** The term's own counts of seats. */
  mix: SeatChoice[];
  details: {
    source: string;
    notes: string | null;
    quantity: number;
    trial: boolean;
    nextPlanCode: string | null;
  };
}

export interface RowEntry {
  /** Null for a row that is skipped. */
  person: Person | null;
  claims: ClaimedTerm[];
  notes: NoteCode[];
}

const NOTES = text(5000);
const SOURCE = line(64);
const QUANTITY = z
  .string()
  .regex(/^([1-9]\d{0,4}|100000)([.,]0+)?$/, 'must be a whole number from 1 to 100000')
  .transform((digits) => parseInt(digits));

export class RowReader {
  private readonly names: Names;
  private readonly dates: DateContext;

  constructor(
    private readonly survey: Survey,
    private readonly options: ImportOptions,
    private readonly config: Config,
    private readonly now: Date,
  ) {
    this.names = new Names(config, options.mapping);
    const today = { timeZone: config.organisation.timeZone, year: now.getUTCFullYear() };
    this.dates = { survey, today, lastDay: options.lastDay };
  }

  read(cells: string[]): RowEntry {
    const { layout, header } = this.survey;
    const values = valuesOf(cells, this.survey);
    if (isFurniture(cells, values, header))
      return { person: null, claims: [], notes: ['not-a-row'] };
    this.checkShape(cells);
    const { planless } = layoutNamed(layout);
    if (planless === 'contact' && !values.plan && !this.options.membersOnly) {
      return { person: null, claims: [], notes: ['contact'] };
    }

    const person = personOf(values);
    const notes: NoteCode[] = person.email || person.id ? [] : ['no-email'];
    if (this.options.membersOnly) return { person, claims: [], notes };
    const paying = person.stripeCustomers.length > 0 && layout === 'ghost';
    if (paying) return { person, claims: [], notes: ['dates-in-stripe'] };
    const hasTerm = values.plan ?? values.end ?? /^true$/i.test(values.complimentary ?? '');
    if (planless && !hasTerm) return { person, claims: [], notes: [...notes, 'no-plan'] };
    return { person, claims: this.claimsOf(values, notes), notes };
  }

  /** Null for a row that is about nobody. */
  readSeat(cells: string[]): SeatRow | null {
    const values = valuesOf(cells, this.survey);
    if (isFurniture(cells, values, this.survey.header)) return null;
    this.checkShape(cells);
    return seatRowOf(values, this.names, this.dates);
  }

  /** Cells that have slipped would be read under the wrong headers. */
  private checkShape(cells: string[]): void {
    const { header, places } = this.survey;
    if (cells.slice(header.length).some((cell) => cell.trim())) {
      throw refuseRow(
        `The row has more cells than the header's ${header.length}. Put quotes around a cell that holds the separator.`,
      );
    }
    const swallows = (cell: string, place: number): boolean =>
      place !== places.notes && /[\r\n][^@\r\n]*@[^\r\n]*[,;\t]/.test(cell);
    if (Object.values(places).some((place) => swallows(cells[place] ?? '', place))) {
      throw refuseRow('A stray quote has drawn the lines below into this row. Remove it.');
    }
  }

  private claimsOf(values: RowValues, notes: NoteCode[]): ClaimedTerm[] {
    const plan = this.planOf(values, notes);
    const chapters = this.chaptersOf(values, plan);
    const status = values.status ? this.names.status(values.status) : 'active';
    const end = endIn(values, plan, this.dates);
    if (!end) {
      throw refuseRow(
        `There is no end date, and ${quoted(plan.name)} is not a lifetime plan. Write the last day or Never, or give --last-day (lastDay in the API).`,
      );
    }
    const start = dayIn('start', values, this.dates);
    const firstDay = start ?? dayIn('joined', values, this.dates);
    const term = this.termOf(values, { plan, status, firstDay, end });
    if (end.note) notes.push(end.note);
    if (!firstDay) notes.push('start-assumed');
    const cutoffAt = values.status && status === 'active' ? naturalCutoff(term) : null;
    if (cutoffAt && cutoffAt <= this.now) notes.push('active-but-over');

    const details = {
      source: values.source ? checked('source', SOURCE, values.source) : 'legacy',
      notes: values.notes ? checked('note', NOTES, values.notes) : null,
      quantity: values.quantity ? checked('quantity', QUANTITY, values.quantity) : 1,
      trial: values.trial ? checked('trial', YES_OR_NO, values.trial) : false,
      nextPlanCode: values.nextPlan ? this.names.plans.find(values.nextPlan).code : null,
    };
    const mix = readMix(values.seats ?? '', 'Seats');
    checkMix(
      plan,
      mix.map((choice) => ({ ...choice, price: 0 })),
    );
    return chapters.map((chapterCode) => {
      const fact = [plan.code, chapterCode, firstDay, end.lastDay, status, term.id].join('/');
      return { term, plan, chapterCode, status, startKnown: !!start, fact, mix, details };
    });
  }

  private planOf(values: RowValues, notes: NoteCode[]): Plan {
    const name = values.plan ?? this.options.plan;
    if (name) return this.names.plans.find(name);
    const [only, other] = this.config.plans;
    if (!only || other || 'plan' in this.survey.places) {
      throw refuseRow('The row names no plan. Write one, or give --plan (plan in the API).');
    }
    notes.push('only-plan');
    return only;
  }

  private chaptersOf(values: RowValues, plan: Plan): (string | null)[] {
    const named = values.chapter ? this.names.chapterCodes(values.chapter) : [];
    if (named.length > 0) return named;
    if (this.options.chapter) return [this.names.chapters.find(this.options.chapter).code];
    return [values.termId ? null : (plan.chapter ?? null)];
  }

  private termOf(
    values: RowValues,
    row: { plan: Plan; status: LegacyStatus; firstDay?: string; end: RowEnd },
  ): Term {
    const { plan, status, firstDay, end } = row;
    const { lastDay } = end;
    const { timeZone } = this.dates.today;
    const id = values.termId?.toLowerCase() ?? '';
    if (id && !isUuid(id)) throw refuseRow(`The term id ${quoted(id)} is not one of Tenure's.`);
    if (firstDay && lastDay && lastDay < firstDay) {
      throw refuseRow(`The term ends (${lastDay}) before it starts (${firstDay}).`);
    }
    const dates = readExactDates(values, { firstDay, lastDay }, timeZone);
    const given = { id, now: this.now, conditions: conditionsOf(plan, timeZone), dates };
    try {
      const term = legacyTerm(given, status);
      const autoRenews = end.note === 'recurring' && status === 'active';
      return withExactFacts({ ...term, autoRenews }, values);
    } catch (error) {
      if (!(error instanceof Refusal && error.code === 'status_disagrees')) throw error;
      throw refuseRow(
        `The status is ${quoted(values.status ?? '')}, but the term ${lastDay ? `runs to ${lastDay}` : 'has no end'}. Mend one of the two.`,
      );
    }
  }
}
