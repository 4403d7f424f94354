// Says in words how each column was read.
import { FIELDS, type DateField, type ImportField } from './fields.js';
import { dateSettingOf, type Survey, type Today } from './survey.js';

export interface ColumnReading {
  header: string;
  field: ImportField | null;
  readAs: string;
}

const MEANINGS: Partial<Record<ImportField, string>> = {
  firstName: 'first name',
  lastName: 'last name',
  organisation: "name, where there is no person's",
  start: 'first day',
  joined: 'first day, where there is no start date',
  end: 'last day, included',
  renewalDue: 'the day after the last day',
  nextPayment: 'last day of a term that renews itself, where there is no end date',
  id: 'the id by which other rows name this one as their parent',
  parent: 'the holder of the term on which this member has a seat',
  bundle: "the bundle: members get a seat on its administrator's term",
  role: 'role in the bundle',
  stripeCustomer: 'Stripe customer, so that later payments find the member',
  memberId: "the member's id",
  termId: "the term's id",
};

const ORDERS = { dmy: 'day before month', mdy: 'month before day' };

export function describeColumns(survey: Survey, today: Today): ColumnReading[] {
  return survey.header.map((header, place) => {
    const field = FIELDS.find((each) => survey.places[each] === place) ?? null;
    if (!field) return { header, field, readAs: 'not read' };
    const dated = field as DateField;
    const order = survey.dateOrders[dated];
    const { latestYear } = dateSettingOf(dated, today);
    const words = [
      MEANINGS[field] ?? field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
      order && ORDERS[order],
      survey.shortYears.includes(dated) && `short years as ${latestYear - 99} to ${latestYear}`,
    ];
    return { header, field, readAs: words.filter(Boolean).join('; ') };
  });
}
