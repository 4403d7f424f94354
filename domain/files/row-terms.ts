// The terms that a row claims.
import { z } from 'zod';
import type { Day } from '../calendar.js';
import type { Config } from '../config/config.js';
import type { Plan } from '../config/plan.js';
import { isUuid, line, text } from '../fields.js';
import { Refusal } from '../refusal.js';
import { readMix } from '../seats/instructions.js';
import { checkMix, type SeatChoice } from '../seats/kinds.js';
import { legacyTerm, type LegacyStatus } from '../terms/by-hand.js';
import { conditionsOf } from '../terms/conditions.js';
import { firstDayOf, naturalCutoff, type Term } from '../terms/term.js';
import { isYes, quoted } from './cells.js';
import type { RowValues } from './fields.js';
import { layoutNamed } from './layouts.js';
import { refuseRow, type Names } from './names.js';
import type { NoteCode } from './notes.js';
import type { ImportOptions } from './options.js';
import { readExactDates, withExactFacts, YES_OR_NO } from './own-terms.js';
import { checked } from './person.js';
import type { DateContext } from './row-dates.js';
import { spansOf, type RowSpan, type TermRow } from './row-spans.js';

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

const NOTES = text(5000);
const SOURCE = line(64);
const QUANTITY = z
  .string()
  .regex(/^([1-9]\d{0,4}|100000)([.,]0+)?$/, 'must be a whole number from 1 to 100000')
  .transform((digits) => parseInt(digits));

export class TermsReader {
  constructor(
    private readonly names: Names,
    private readonly dates: DateContext,
    private readonly setting: { options: ImportOptions; config: Config; now: Date },
  ) {}

  read(given: Omit<TermRow, 'plan'>, joined: Day | null, notes: NoteCode[]): ClaimedTerm[] {
    const { values, status } = given;
    const plan = this.planOf(values, status, notes);
    if (!plan) return [];
    const chapters = this.chaptersOf(values, plan);
    const spans = spansOf({ ...given, plan }, this.dates);
    if (typeof spans === 'string') {
      notes.push(spans);
      return [];
    }
    if (this.dates.survey.layout === 'stripeSubscriptions' && status === 'active')
      notes.push('billed-by-stripe');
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

    return spans.flatMap((span) => {
      const term = this.termOf({ ...given, plan }, span, joined);
      if (span.note) notes.push(span.note);
      if (!span.firstDay && firstDayOf(term) !== joined) notes.push('start-assumed');
      const saysActive = values.status && status === 'active' && span === spans.at(-1);
      const cutoffAt = saysActive ? naturalCutoff(term) : null;
      if (cutoffAt && cutoffAt <= this.setting.now) notes.push('active-but-over');
      return chapters.map((chapterCode) => {
        const fact = [
          plan.code,
          chapterCode,
          span.firstDay ?? joined,
          span.lastDay,
          status,
          term.id,
        ].join('/');
        return { term, plan, chapterCode, status, startKnown: !!span.firstDay, fact, mix, details };
      });
    });
  }

  /** Null, with a note, for a member who gets no term. */
  private planOf(values: RowValues, status: LegacyStatus, notes: NoteCode[]): Plan | null {
    const { options, config } = this.setting;
    const { plans } = this.names;
    const { layout, places } = this.dates.survey;
    const { loosePlans } = layoutNamed(layout);
    const written = [values.plan, values.product].flatMap((name) => name ?? []);
    const known = written.map((name) => plans.lookUp(name)).find(Boolean);
    if (known) return known;
    const name = (loosePlans ? undefined : written[0]) ?? options.plan;
    if (name) return plans.find(name);
    const [only, other] = config.plans;
    const without = (note: NoteCode): null => (notes.push(note), null);
    if (only && !other && (loosePlans || !('plan' in places))) {
      notes.push('only-plan');
      return only;
    }
    if (status !== 'active') return without('no-plan');
    if (layout === 'stripeSubscriptions' && values.stripeCustomer)
      return without('dates-in-stripe');
    if (written[0]) return plans.find(written[0]);
    throw refuseRow('The row names no plan. Write one, or give --plan (plan in the API).');
  }

  private chaptersOf(values: RowValues, plan: Plan): (string | null)[] {
    const { chapter } = this.setting.options;
    const named = values.chapter ? this.names.chapterCodes(values.chapter) : [];
    if (named.length > 0) return named;
    if (chapter) return [this.names.chapters.find(chapter).code];
    return [values.termId ? null : (plan.chapter ?? null)];
  }

  /** No term starts before its member joined, and one for life starts then. */
  private termOf(row: TermRow, span: RowSpan, joined: Day | null): Term {
    const term = this.dated(row, span);
    if (span.firstDay || !joined) return term;
    const { lastDay } = span;
    // Someone whose last term was over when they joined again.
    if (lastDay && lastDay < joined && new Date(joined) <= this.setting.now) return term;
    return !lastDay || firstDayOf(term) < joined
      ? this.dated(row, { ...span, firstDay: joined })
      : term;
  }

  private dated({ values, plan, status }: TermRow, { firstDay, lastDay, note }: RowSpan): Term {
    const { timeZone } = this.dates.today;
    const id = values.termId?.toLowerCase() ?? '';
    if (id && !isUuid(id)) throw refuseRow(`The term id ${quoted(id)} is not one of Tenure's.`);
    if (firstDay && lastDay && lastDay < firstDay) {
      throw refuseRow(`The term ends (${lastDay}) before it starts (${firstDay}).`);
    }
    const dates = readExactDates(values, { firstDay, lastDay }, timeZone);
    const given = { id, now: this.setting.now, conditions: conditionsOf(plan, timeZone), dates };
    try {
      const term = legacyTerm(given, status);
      const billed =
        this.dates.survey.layout === 'stripeSubscriptions' && !isYes(values.stopsRenewing ?? '');
      const autoRenews = (note === 'recurring' || billed) && status === 'active';
      return withExactFacts({ ...term, autoRenews }, values);
    } catch (error) {
      if (!(error instanceof Refusal && error.code === 'status_disagrees')) throw error;
      throw refuseRow(
        `The status is ${quoted(values.status ?? '')}, but the term ${lastDay ? `runs to ${lastDay}` : 'has no end'}. Mend one of the two.`,
      );
    }
  }
}
