import { dayBefore, daysDuration } from '../calendar.js';
import type { Config } from '../config/config.js';
import { fieldsOf, type Field } from '../config/field.js';
import { lookOf } from '../config/look.js';
import type { Plan } from '../config/plan.js';
import type { Language } from '../languages/locale.js';
import { translatorFor, type Translator } from '../languages/translator.js';
import { valueIn, valueInWords } from '../people/field-values.js';
import { firstDayOf, lastDayOf, stateAt, type Term, type TermState } from '../terms/term.js';
import { PLACEHOLDERS, type Secrets } from './secrets.js';

interface Person {
  name: string | null;
  email: string | null;
  number: number;
  givenName?: string | null;
  familyName?: string | null;
  joinedOn?: string | null;
  fields?: unknown;
}

/** All that a template can read. Days and money are already in words, and secrets are placeholders. */
export interface Variables {
  /** Of the words among these, and of the letter's buttons and footer. */
  language: Language;
  organisation: ReturnType<typeof lookOf>;
  recipient: Person;
  /** The holder of the term, who is not the recipient when `forSomeoneElse` is true. */
  member: Person;
  forSomeoneElse: boolean;
  /** "your Annual membership", or "Kit's Annual membership". */
  membership: string;
  plan: { code: string; name: string; price: string } | null;
  term: {
    state: TermState;
    firstDay: string;
    lastDay: string | null;
    lastDayOfGrace: string | null;
    /** Each completes a sentence about the membership: "runs from … to …", "ended on …". */
    dates: string;
    standing: string;
  } | null;
  /** For `upcoming-charge` and `price-change`. An amount that is not `exact` lacks discounts and tax. */
  charge: { amount: string | null; exact: boolean; byInvoice: boolean } | null;
  /** For `seat-invitation`. */
  seat: {
    plan: string;
    days: number | null;
    code: string;
    link: string;
    duration?: string | null;
  } | null;
  /** For `seats-lost`. */
  leftOut: { names: string[]; more: number } | null;
  /** What bought the term, if that cost anything. */
  payment: { amount: string; day: string; number: number } | null;
  /** What the term renews into. Null when its member cannot buy a renewal. */
  renewal: { plan: string; amount: string; isOtherPlan: boolean } | null;
  /** How to pay that, or an application. `details` has all of it, ready to print. */
  transfer: { amount: string; reference: string; details: string; qr: string | null } | null;
  /** `amount` is null when there is nothing to pay yet, or any more. */
  application: {
    people: string[];
    amount: string | null;
    message: string | null;
    waits: boolean;
  } | null;
  links: Record<'account' | 'renew', string> &
    Record<'optOut' | 'seat' | 'signIn' | 'receipt' | 'application', string | null>;
}

export type MoneyVariables = Pick<Variables, 'payment' | 'renewal' | 'transfer' | 'application'>;

export interface Addressing {
  /** From `translatorOfLetter`. Left out, the letter is in the club's locale. */
  t?: Translator;
  config: Config;
  recipient: Person;
  /** Left out for a message that is about no term or application. */
  about?: { holder: Person; plan: Plan; term: Term | null };
  charge?: Variables['charge'];
  seats?: Pick<Variables, 'seat' | 'leftOut'>;
  money?: Partial<MoneyVariables>;
  links: Variables['links'];
  now: Date;
}

export function variablesOf({
  config,
  t = translatorFor(config.organisation),
  recipient,
  about,
  charge = null,
  seats,
  money,
  links,
  now,
}: Addressing): Variables {
  const holder = about?.holder ?? recipient;
  const forSomeoneElse = holder.number !== recipient.number;
  const { organisation } = config;
  const person = (each: Person): Person => personInWords(each, fieldsOf(config), t);
  const plan = about?.plan.name;
  const seat = seats?.seat;
  return {
    language: t.language,
    organisation: lookOf(organisation, links.account.replace(/\/account$/, '')),
    recipient: person(recipient),
    member: person(holder),
    forSomeoneElse,
    membership: forSomeoneElse
      ? t('variable.theirs', { plan, name: holder.name, hasName: holder.name !== null })
      : t('variable.yours', { plan, hasPlan: !!plan }),
    plan: about
      ? {
          code: about.plan.code,
          name: about.plan.name,
          price: t.money(about.plan.price, organisation.currency),
        }
      : null,
    term: about?.term ? termInWords(about.term, now, t) : null,
    charge,
    seat: seat
      ? { ...seat, duration: seat.days ? t.duration(daysDuration(seat.days)) : null }
      : null,
    leftOut: seats?.leftOut ?? null,
    ...{ payment: null, renewal: null, transfer: null, application: null, ...money },
    links,
  };
}

/** Every field is there, so that a template can ask for one that is blank. */
function personInWords(person: Person, fields: Field[], t: Translator): Person {
  const { name, email, number, givenName = null, familyName = null, joinedOn } = person;
  const values = fields.map((field) => {
    const value = valueIn(person.fields ?? {}, field.code);
    // A yes or no stays one, for `if` to test.
    return [
      field.code,
      value === null || typeof value === 'boolean' ? value : valueInWords(field, value, t),
    ] as const;
  });
  return {
    ...{ name, email, number, givenName, familyName },
    joinedOn: joinedOn ? t.day(joinedOn) : null,
    fields: Object.fromEntries(values),
  };
}

export function linksOf(
  publicUrl: string,
  secrets: Secrets,
  renewUrl?: string,
): Variables['links'] {
  const account = `${publicUrl}/account`;
  const held = (name: keyof Secrets): string | null => (secrets[name] ? PLACEHOLDERS[name] : null);
  return {
    account,
    renew: held('renew') ?? renewUrl ?? account,
    optOut: held('optOut'),
    seat: held('seat'),
    signIn: held('signIn'),
    receipt: null,
    application: null,
  };
}

function termInWords(term: Term, now: Date, t: Translator): Variables['term'] {
  const [state, last] = [stateAt(term, now), lastDayOf(term)];
  const [firstDay, lastDay] = [t.day(firstDayOf(term)), last && t.day(last)];
  const lastDayOfGrace = term.cutoffAt && t.day(dayBefore(term.cutoffAt, term.timeZone));
  const days = { state, firstDay, lastDay, lastDayOfGrace };
  return {
    ...days,
    dates: t(lastDay ? 'variable.dates' : 'variable.datesForLife', days),
    standing: t(lastDay ? 'variable.standing' : 'variable.standingForLife', days),
  };
}
