// What a template is tried on when it is saved or previewed.
import type { Field } from '../config/field.js';
import { USUAL_COLOUR } from '../config/look.js';
import { ENGLISH } from '../languages/translator.js';
import { decimalsOf } from '../money.js';
import { PLACEHOLDERS, type Secrets } from './secrets.js';
import { linksOf, type Variables } from './variables.js';

export const SAMPLE_SECRETS: Secrets = {
  renew: 'https://example.org/renew',
  seat: 'https://example.org/activate',
  seatCode: 'sample',
  signIn: 'https://example.org/sign-in',
};

export function sampleVariables(fields: Field[] = [], t = ENGLISH, currency = 'usd'): Variables {
  const amount = t.money(120 * 10 ** decimalsOf(currency), currency);
  const reference = 'RF74 0000 0001';
  const days = {
    state: 'active',
    firstDay: t.day('2026-07-21'),
    lastDay: t.day('2027-07-20'),
    lastDayOfGrace: t.day('2027-09-18'),
  } as const;
  const member = {
    ...{ name: 'Sample Member', givenName: 'Sample', familyName: 'Member' },
    ...{ email: 'member@example.org', number: 1, joinedOn: t.day('2019-07-21') },
    fields: Object.fromEntries(fields.map(({ code, label }) => [code, `[${label}]`])),
  };
  return {
    language: t.language,
    organisation: { name: 'Sample Club', colour: USUAL_COLOUR, logo: null },
    recipient: member,
    member,
    forSomeoneElse: false,
    membership: t('variable.yours', { plan: 'Annual', hasPlan: true }),
    plan: { code: 'annual', name: 'Annual', price: amount },
    term: { ...days, dates: t('variable.dates', days), standing: t('variable.standing', days) },
    charge: { amount, exact: true, byInvoice: false },
    seat: {
      plan: 'Annual',
      days: null,
      duration: null,
      code: PLACEHOLDERS.seatCode,
      link: PLACEHOLDERS.seat,
    },
    leftOut: { names: ['Sample Guest'], more: 0 },
    payment: { amount, day: days.firstDay, number: 1 },
    renewal: { plan: 'Annual', amount, isOtherPlan: false },
    transfer: {
      amount,
      reference,
      qr: null,
      details: [
        t('transfer.byBank'),
        t('label.withValue', { label: t('label.amount'), value: amount }),
        t('label.withValue', { label: t('transfer.reference'), value: reference }),
      ].join('\n'),
    },
    application: {
      people: ['Sample Member: Annual'],
      amount,
      message: null,
      waits: false,
    },
    links: {
      ...linksOf('https://example.org', SAMPLE_SECRETS),
      receipt: 'https://example.org/receipt',
      application: 'https://example.org/application',
    },
  };
}
