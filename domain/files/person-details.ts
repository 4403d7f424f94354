// What a row says of a person besides who they are. A value that fits nowhere goes into their notes.
import type { Day } from '../calendar.js';
import type { Config } from '../config/config.js';
import { fieldsOf, type Field } from '../config/field.js';
import { fromText, schemaOf, type FieldValue, type FieldValues } from '../people/field-values.js';
import { isError, isNo, isNothing, isYes, tidy, unguarded, YEAR_NOT_SHOWN } from './cells.js';
import { KEPT_IN, type ImportField, type RowValues } from './fields.js';
import type { NoteCode } from './notes.js';
import { addressesIn, labelIn, numberIn } from './person.js';
import { dayFrom, isLikely, type DateContext } from './row-dates.js';
import type { DateColumn } from './survey.js';
import { daysOf, readPeriod } from './written-period.js';

export interface Details {
  joinedOn: Day | null;
  /** The row's notes, and a line for each value that has no other place. */
  notes: string[];
  fields: FieldValues;
}

export class DetailsReader {
  private readonly fields: Map<string, { field: Field; schema: ReturnType<typeof schemaOf> }>;

  constructor(
    private readonly context: DateContext,
    config: Config,
  ) {
    const added = (context.survey.fields ?? []).flatMap(({ code, added }) =>
      added ? { code, ...added } : [],
    );
    const fields = fieldsOf({ fields: [...added, ...config.fields] });
    this.fields = new Map(fields.map((field) => [field.code, { field, schema: schemaOf(field) }]));
  }

  read(cells: string[], values: RowValues, notes: NoteCode[]): Details {
    const { header, places, layout, fields: columns = [] } = this.context.survey;
    const written = [layout === 'tenure' ? undefined : values.notes, values.memberNotes];
    const details: Details = {
      joinedOn: null,
      notes: written.flatMap((text) => text ?? []),
      fields: {},
    };
    const setAside = (place: number | undefined, text: string, why: NoteCode): void => {
      const name = header[place ?? -1];
      details.notes.push(name ? `${name}: ${text}` : text);
      notes.push(why);
    };
    const keep = (code: string, column: DateColumn, place: number | undefined, text = ''): void => {
      const value = this.valueOf(code, column, text);
      if (value === null) setAside(place, text, 'value-in-notes');
      else if (value !== undefined) details.fields[code] = value;
    };
    const given = (field: ImportField): string | undefined =>
      isNothing(values[field] ?? '-') ? undefined : values[field];

    const phone = given('phone') ? 'phone' : 'mobile';
    const born = cells[places.birthDate ?? -1];
    const texts = {
      [phone]: given(phone),
      address: addressIn(values),
      birthDate: born?.endsWith(YEAR_NOT_SHOWN) ? born : given('birthDate'),
    };
    for (const [field, text] of Object.entries(texts) as [ImportField, string?][])
      keep(KEPT_IN[field] ?? '', 'birthDate', places[field], text);
    for (const { code, place } of columns) keep(code, `fields.${code}`, place, cells[place]);

    const joined = given('joined');
    details.joinedOn = joined ? this.joinedOn(joined, notes) : null;
    if (joined && !details.joinedOn) setAside(places.joined, joined, 'joined-unread');
    const [, ...others] = addressesIn(values.email);
    if (others.length > 0) setAside(places.email, others.join(', '), 'more-emails');
    const [number, mobile, firm] = [given('number'), given('mobile'), given('organisation')];
    if (number && !numberIn(number))
      setAside(places.number, number, labelIn(number) ? 'number-not-whole' : 'value-in-notes');
    if (mobile && phone !== 'mobile') setAside(places.mobile, mobile, 'value-in-notes');
    if (firm && layout !== 'civicrm' && (values.name ?? values.firstName ?? values.lastName))
      setAside(places.organisation, firm, 'value-in-notes');
    cells.forEach((cell, place) => {
      if (isError(cell.trim())) notes.push('error-cell');
      else if (!header[place] && cell.trim()) setAside(place, tidy(cell), 'no-header');
    });
    return details;
  }

  /** Undefined for a blank, and null for what the field cannot hold. */
  private valueOf(code: string, column: DateColumn, cell: string): FieldValue | null | undefined {
    const text = tidy(cell);
    if (!text || isError(text)) return undefined;
    const known = this.fields.get(code);
    if (!known) return null;
    const { field, schema } = known;
    const value = schema.safeParse(this.typed(field, column, cell, text)).data;
    return value ?? (isNothing(text) ? undefined : null);
  }

  private typed(field: Field, column: DateColumn, cell: string, text: string): unknown {
    switch (field.type) {
      case 'longText':
        return unguarded(cell.trim());
      case 'text':
        return /\p{Control}/u.test(cell) || this.context.survey.layout !== 'tenure'
          ? text
          : unguarded(cell);
      case 'date': {
        const day = dayFrom(column, text, this.context);
        const isBirth = field.code === KEPT_IN.birthDate && this.context.survey.layout !== 'tenure';
        if (isBirth && cell.endsWith(YEAR_NOT_SHOWN)) return null;
        return isBirth && day && (day < '1906' || parseInt(day) > this.context.today.year)
          ? null
          : day;
      }
      case 'yesNo':
        return isYes(text) || (isNo(text) ? false : null);
      case 'choice':
        return [text, ...field.choices].find(
          (choice) =>
            field.choices.includes(choice) && tidy(choice).toLowerCase() === text.toLowerCase(),
        );
      case 'number':
        // "1,200" could be either, and goes into the notes.
        return fromText(field, text.replace(/,(?=\d\d?$)/, '.'));
      default:
        // Spreadsheets keep a leading zero behind an apostrophe.
        return text.replace(/^'/, '');
    }
  }

  private joinedOn(text: string, notes: NoteCode[]): Day | null {
    const { today, survey } = this.context;
    const day = dayFrom('joined', text, this.context);
    if (day)
      return survey.layout === 'tenure' || (isLikely(day, today) && parseInt(day) <= today.year + 1)
        ? day
        : null;
    const period = readPeriod(text);
    if (!period || period.year > today.year + 1) return null;
    notes.push('joined-roughly');
    return daysOf(period)?.firstDay ?? `${period.year - 1}-01-01`;
  }
}

function addressIn(values: RowValues): string {
  const { address, houseNumber, address2, city, region, postcode, country } = values;
  const joined = (parts: (string | undefined)[], by: string): string =>
    parts.filter((part) => part && !isNothing(part)).join(by);
  return joined(
    [joined([address, houseNumber], ' '), address2, city, region, postcode, country],
    '\n',
  );
}
