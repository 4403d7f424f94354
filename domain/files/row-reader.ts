// Turns a row into a person and the terms that it claims for them, or refuses it whole.
import { earliest, startOfDay } from '../calendar.js';
import type { Config } from '../config/config.js';
import { referencesIn } from '../payments/reference.js';
import type { LegacyStatus } from '../terms/by-hand.js';
import { isError, isMarked, isNo, isYes, tidy } from './cells.js';
import { valuesOf } from './columns.js';
import type { RowValues } from './fields.js';
import { isFurniture, isUnderFormer } from './furniture.js';
import { layoutNamed } from './layouts.js';
import { Names, refuseRow } from './names.js';
import type { NoteCode } from './notes.js';
import type { ImportOptions } from './options.js';
import { instantIn } from './own-terms.js';
import { DetailsReader } from './person-details.js';
import { identityOf, type Person } from './person.js';
import { dayFrom, type DateContext } from './row-dates.js';
import { TermsReader, type ClaimedTerm } from './row-terms.js';
import { seatRowOf, type SeatRow } from './seat-row.js';
import { isSwitchedOff, leavingIn, mailStopIn } from './standing.js';
import type { Survey } from './survey.js';
import type { TableRow } from './table.js';

export interface RowEntry {
  /** Null for a row that is skipped. */
  person: Person | null;
  claims: ClaimedTerm[];
  notes: NoteCode[];
}

export class RowReader {
  private readonly names: Names;
  private readonly dates: DateContext;
  private readonly details: DetailsReader;
  private readonly terms: TermsReader;

  constructor(
    private readonly survey: Survey,
    private readonly options: ImportOptions,
    config: Config,
    private readonly now: Date,
  ) {
    this.names = new Names(config, options.mapping, survey.layout);
    const today = { timeZone: config.organisation.timeZone, year: now.getUTCFullYear() };
    this.dates = { survey, today, lastDay: options.lastDay };
    this.details = new DetailsReader(this.dates, config);
    this.terms = new TermsReader(this.names, this.dates, { options, config, now });
  }

  read(row: TableRow): RowEntry {
    const { cells } = row;
    const values = valuesOf(cells, this.survey);
    if (isFurniture(cells, values, this.survey))
      return { person: null, claims: [], notes: ['not-a-row'] };
    this.checkShape(cells);
    const { planless } = layoutNamed(this.survey.layout);
    if (planless === 'contact' && !values.plan && !this.options.membersOnly) {
      return { person: null, claims: [], notes: ['contact'] };
    }

    const notes: NoteCode[] = [];
    const person = this.personOf(row, values, notes);
    if (this.options.membersOnly) return { person, claims: [], notes };
    const termless = this.whyNoTerm(values);
    if (termless) return { person, claims: [], notes: [...notes, termless] };
    const status = this.statusOf(row, values, person, notes);
    return {
      person,
      claims: this.terms.read({ cells, values, status }, person.joinedOn, notes),
      notes,
    };
  }

  /** Null for a row that is about nobody. */
  readSeat(row: TableRow, notes: NoteCode[]): SeatRow | null {
    const values = valuesOf(row.cells, this.survey);
    if (isFurniture(row.cells, values, this.survey)) return null;
    this.checkShape(row.cells);
    const named = this.personOf(row, values, notes);
    // Someone with an email of their own acts for themselves, whoever gave them a seat.
    const person =
      named.email && !values.contact && !values.contactId ? { ...named, contact: null } : named;
    const ended = this.statusOf(row, values, person, notes) !== 'active';
    return seatRowOf({ values, person, ended }, this.names, this.dates);
  }

  /** Just who a row is about, for one that is known to be sound. */
  readPerson(row: TableRow): Person | null {
    const values = valuesOf(row.cells, this.survey);
    return isFurniture(row.cells, values, this.survey) ? null : this.personOf(row, values, []);
  }

  private personOf({ cells }: TableRow, values: RowValues, notes: NoteCode[]): Person {
    const identity = identityOf(values, this.survey.layout);
    if (!identity.email && !identity.id && !identity.contact) notes.push('no-email');
    const { header, places, marks = [] } = this.survey;
    if (!('name' in places) && 'firstName' in places !== 'lastName' in places)
      notes.push('half-a-name');
    const mailStop = mailStopIn(values);
    if (mailStop && !values.mailStop) notes.push('mail-stopped');
    const details = this.details.read(cells, values, notes);
    const { archived = '' } = values;
    const day = archived && dayFrom('archived', archived, this.dates);
    const since = day ? startOfDay(day, this.dates.today.timeZone) : null;
    const others = marks.filter(({ field }) => field === 'archived').map(({ place }) => place);
    for (const place of [places.archived ?? -1, ...others]) {
      const mark = tidy(cells[place] ?? '');
      // A remark, or a day that is still to come, has no other place.
      const isKept = mark === archived && since && since <= this.now;
      if (!isMarked(mark) || isYes(mark) || isError(mark) || isKept) continue;
      details.notes.push(`${header[place]}: ${mark}`);
      notes.push('value-in-notes');
    }
    // "Unsubscribed" in another system is about its newsletters above all.
    const stopsAnnouncements = values.announcements
      ? isNo(values.announcements)
      : mailStop === 'opted-out';
    const [paymentReference = null] = referencesIn(values.paymentReference ?? '');
    const left = this.leftOf(values, since);
    return { ...identity, ...details, mailStop, stopsAnnouncements, paymentReference, left };
  }

  private leftOf(values: RowValues, since: Date | null): Person['left'] {
    // Notice that has been given for a later day ends nothing yet, and a mapping has the last word.
    const how = leavingIn({
      ...values,
      archived: since && since > this.now ? undefined : values.archived,
      status:
        this.names.lookUpStatus(values.status ?? '') === 'cancelled' ? values.status : undefined,
    });
    return (
      how && { how, at: instantIn('time of leaving', values.leftAt) ?? earliest(this.now, since) }
    );
  }

  private whyNoTerm(values: RowValues): NoteCode | null {
    const { layout } = this.survey;
    const { planless, subscriptions } = layoutNamed(layout);
    if (
      (layout === 'ghost' || layout === 'stripeCustomers') &&
      values.stripeCustomer?.includes('cus_')
    )
      return 'dates-in-stripe';
    if (subscriptions && this.names.lookUpStatus(values.status ?? '') === 'unpaid')
      return 'nothing-paid';
    if (!planless || values.end) return null;
    if (layout === 'substack') {
      const isFree = /^(free|other|author)?$/i.test(values.plan ?? values.enabled ?? '');
      return isFree || isNo(values.enabled ?? '') ? 'no-plan' : null;
    }
    if (layout === 'patreon') return values.status && values.plan !== 'Free' ? null : 'no-plan';
    const given = layout === 'mailchimp' && this.options.lastDay;
    return values.plan || given || isYes(values.complimentary ?? '') ? null : 'no-plan';
  }

  private statusOf(
    { line }: TableRow,
    values: RowValues,
    person: Person,
    notes: NoteCode[],
  ): LegacyStatus {
    // An export says of each term how it ended, whatever became of its member.
    if (this.survey.layout === 'tenure') return 'active';
    const isFormer =
      !!person.left || isSwitchedOff(values) || isUnderFormer(line, this.survey.former);
    if (!isFormer) return values.status ? this.names.status(values.status) : 'active';
    const said = this.names.lookUpStatus(values.status ?? '');
    if (said === 'expired' || said === 'cancelled') return said;
    notes.push('former');
    return 'cancelled';
  }

  /** Cells that have slipped would be read under the wrong headers. */
  private checkShape(cells: string[]): void {
    const { header, places, workbook } = this.survey;
    if (workbook) return;
    if (cells.slice(header.length).some((cell) => cell.trim())) {
      throw refuseRow(
        `The row has more cells than the header's ${header.length}. Put quotes around a cell that holds the separator.`,
      );
    }
    const swallows = (cell: string, place: number): boolean =>
      ![places.notes, places.memberNotes, places.address].includes(place) &&
      /[\r\n][^@\r\n]*@[^\r\n]*[,;\t]/.test(cell);
    if (Object.values(places).some((place) => swallows(cells[place] ?? '', place))) {
      throw refuseRow('A stray quote has drawn the lines below into this row. Remove it.');
    }
  }
}
