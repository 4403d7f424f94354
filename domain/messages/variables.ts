import { dayBefore, dayInWords } from '../calendar.js';
import type { Config } from '../config/config.js';
import { fieldsOf, type Field } from '../config/field.js';
import type { Plan } from '../config/plan.js';
import { moneyInWords } from '../money.js';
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
  organisation: { name: string };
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
  seat: { plan: string; days: number | null; code: string; link: string } | null;
  /** For `seats-lost`. */
  leftOut: { names: string[]; more: number } | null;
  links: Record<'account' | 'renew', string> & Record<'optOut' | 'seat' | 'signIn', string | null>;
}

export interface Addressing {
  config: Config;
  recipient: Person;
  /** Left out for a message that is about no term. */
  about?: { holder: Person; plan: Plan; term: Term };
  charge?: Variables['charge'];
  seats?: Pick<Variables, 'seat' | 'leftOut'>;
  links: Variables['links'];
  now: Date;
}

export function variablesOf({
  config,
  recipient,
  about,
  charge = null,
  seats,
  links,
  now,
}: Addressing): Variables {
  const holder = about?.holder ?? recipient;
  const forSomeoneElse = holder.number !== recipient.number;
  const { organisation } = config;
  const person = (each: Person): Person => personInWords(each, fieldsOf(config));
  return {
    organisation: { name: organisation.name },
    recipient: person(recipient),
    member: person(holder),
    forSomeoneElse,
    membership: [
      forSomeoneElse ? `${holder.name ?? 'the member'}'s` : 'your',
      about?.plan.name,
      'membership',
    ]
      .filter(Boolean)
      .join(' '),
    plan: about
      ? {
          code: about.plan.code,
          name: about.plan.name,
          price: moneyInWords(about.plan.price, organisation.currency),
        }
      : null,
    term: about ? termInWords(about.term, now) : null,
    charge,
    seat: seats?.seat ?? null,
    leftOut: seats?.leftOut ?? null,
    links,
  };
}

/** Every field is there, so that a template can ask for one that is blank. */
function personInWords(person: Person, fields: Field[]): Person {
  const { name, email, number, givenName = null, familyName = null, joinedOn } = person;
  const values = fields.map((field) => {
    const value = valueIn(person.fields ?? {}, field.code);
    // A yes or no stays one, for `if` to test.
    return [
      field.code,
      value === null || typeof value === 'boolean' ? value : valueInWords(field, value),
    ] as const;
  });
  return {
    ...{ name, email, number, givenName, familyName },
    joinedOn: joinedOn ? dayInWords(joinedOn) : null,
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
  };
}

function termInWords(term: Term, now: Date): Variables['term'] {
  const [state, last] = [stateAt(term, now), lastDayOf(term)];
  const [firstDay, lastDay] = [dayInWords(firstDayOf(term)), last && dayInWords(last)];
  const lastDayOfGrace = term.cutoffAt && dayInWords(dayBefore(term.cutoffAt, term.timeZone));
  const ended: Partial<Record<TermState, string>> = {
    expiring: `ended on ${lastDay}, but it stays open until ${lastDayOfGrace}`,
    expired: `ended on ${lastDay}`,
  };
  return {
    state,
    firstDay,
    lastDay,
    lastDayOfGrace,
    dates: lastDay
      ? `runs from ${firstDay} to ${lastDay}`
      : `starts on ${firstDay} and lasts for life`,
    standing: ended[state] ?? (lastDay ? `runs until ${lastDay}` : 'lasts for life'),
  };
}

export const SAMPLE_SECRETS: Secrets = {
  renew: 'https://example.org/renew',
  seat: 'https://example.org/activate',
  seatCode: 'sample',
  signIn: 'https://example.org/sign-in',
};

export function sampleVariables(fields: Field[] = []): Variables {
  const member = {
    ...{ name: 'Sample Member', givenName: 'Sample', familyName: 'Member' },
    ...{ email: 'member@example.org', number: 1, joinedOn: '21 July 2019' },
    fields: Object.fromEntries(fields.map(({ code, label }) => [code, `[${label}]`])),
  };
  return {
    organisation: { name: 'Sample Club' },
    recipient: member,
    member,
    forSomeoneElse: false,
    membership: 'your Annual membership',
    plan: { code: 'annual', name: 'Annual', price: '$120.00' },
    term: {
      state: 'active',
      firstDay: '21 July 2026',
      lastDay: '20 July 2027',
      lastDayOfGrace: '18 September 2027',
      dates: 'runs from 21 July 2026 to 20 July 2027',
      standing: 'runs until 20 July 2027',
    },
    charge: { amount: '$120.00', exact: true, byInvoice: false },
    seat: { plan: 'Annual', days: null, code: PLACEHOLDERS.seatCode, link: PLACEHOLDERS.seat },
    leftOut: { names: ['Sample Guest'], more: 0 },
    links: linksOf('https://example.org', SAMPLE_SECRETS),
  };
}
