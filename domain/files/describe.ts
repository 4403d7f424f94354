// Says in words how each column was read.
import type { Config } from '../config/config.js';
import { allFieldsOf } from '../config/field.js';
import { FIELDS, type DateField, type ImportField } from './fields.js';
import { dateSettingOf, type DateColumn, type Survey, type Today } from './survey.js';

export interface ColumnReading {
  header: string;
  field: ImportField | null;
  /** The code of the club's own field that it goes into. */
  keptIn?: string;
  readAs: string;
}

export const NOT_READ = 'not read';

const MEANINGS: Partial<Record<ImportField, string>> = {
  firstName: 'first name',
  lastName: 'last name',
  organisation: "name, where there is no person's; else into the notes",
  start: 'first day',
  joined: 'day of joining',
  number: 'member number',
  paid: 'day paid, from which the term runs where there is no end date',
  recurring: 'whether they pay again and again, and so not for life',
  subscription: 'whether they have a subscription, and so are not for life',
  contact: "the email of the member's contact",
  optedOut: 'opted out of mail',
  doNotEmail: 'opted out of mail',
  subscribed: 'wants mail; "no" stops it',
  bounced: 'mail bounces',
  archived: 'has left, and gets no access',
  deceased: 'has died, and gets no access or mail',
  enabled: 'is a member; "no" gives no access',
  mobile: 'phone, where there is no other; else into the notes',
  houseNumber: 'part of the address',
  address2: 'part of the address',
  city: 'part of the address',
  region: 'part of the address',
  postcode: 'part of the address',
  country: 'part of the address',
  product: 'plan, where the other column names none that is known',
  contactId: "the id of the member's contact",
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

/** The report of an import that release 0.1 ran says how it was read then. */
const EARLIER_MEANINGS: typeof MEANINGS = {
  organisation: "name, where there is no person's",
  joined: 'first day, where there is no start date',
};

const ORDERS = { dmy: 'day before month', mdy: 'month before day' };

export function describeColumns(survey: Survey, config: Config, today: Today): ColumnReading[] {
  const described = (meaning: string, column: DateColumn): string => {
    const order = survey.dateOrders[column];
    const { latestYear } = dateSettingOf(column, today);
    const words = [
      meaning,
      order && ORDERS[order],
      survey.shortYears.includes(column) && `short years as ${latestYear - 99} to ${latestYear}`,
      survey.swapped?.includes(column) && 'day and month of date cells swapped back',
    ];
    return words.filter(Boolean).join('; ');
  };
  return survey.header.map((header, place) => {
    const field = FIELDS.find((each) => survey.places[each] === place) ?? null;
    if (field) {
      const meaning =
        (survey.fields ? undefined : EARLIER_MEANINGS[field]) ??
        MEANINGS[field] ??
        field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
      return { header, field, readAs: described(meaning, field as DateField) };
    }
    const mark = survey.marks?.find((each) => each.place === place);
    if (mark) return { header, field, readAs: MEANINGS[mark.field] ?? mark.field };
    const { code, added } = survey.fields?.find((each) => each.place === place) ?? {};
    if (code) {
      const { label = code } =
        added ?? allFieldsOf(config).find((each) => each.code === code) ?? {};
      const meaning = `${added ? 'a new' : 'the'} field "${label}"`;
      return { header, field, keptIn: code, readAs: described(meaning, `fields.${code}`) };
    }
    return {
      header,
      field,
      readAs: survey.years?.includes(place) ? 'a term for that year, where it is marked' : NOT_READ,
    };
  });
}
