// What a template is tried on when it is saved or previewed.
import type { Field } from '../config/field.js';
import { PLACEHOLDERS, type Secrets } from './secrets.js';
import { linksOf, type Variables } from './variables.js';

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
    payment: { amount: '$120.00', day: '21 July 2026', number: 1 },
    renewal: { plan: 'Annual', amount: '$120.00', isOtherPlan: false },
    transfer: {
      ...{ amount: '$120.00', reference: 'RF74 0000 0001', qr: null },
      details: 'To pay by bank transfer:\nAmount: $120.00\nReference: RF74 0000 0001',
    },
    application: {
      people: ['Sample Member: Annual'],
      amount: '$120.00',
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
