// What a column can mean.
import { HEADERS } from './headers.js';

export type ImportField = keyof typeof HEADERS;
export const FIELDS = Object.keys(HEADERS) as [ImportField, ...ImportField[]];

export const DATE_FIELDS = [
  'start',
  'joined',
  'end',
  'renewalDue',
  'nextPayment',
  'paid',
  'birthDate',
  'archived',
] as const;
export type DateField = (typeof DATE_FIELDS)[number];

/** The built-in field of a member that each of these goes into. */
export const KEPT_IN: Partial<Record<ImportField, string>> = {
  ...{ phone: 'phone', mobile: 'phone', birthDate: 'birth-date' },
  ...{ address: 'address', houseNumber: 'address', address2: 'address', city: 'address' },
  ...{ region: 'address', postcode: 'address', country: 'address' },
};

/** A row's cells by their meaning, tidied. Blank and absent are alike. */
export type RowValues = Partial<Record<ImportField, string>>;

/** The headers of Tenure's own exports, in their order. */
export const OWN_HEADERS = {
  email: 'Email',
  name: 'Name',
  plan: 'Plan',
  chapter: 'Chapter',
  start: 'First day',
  end: 'Last day',
  source: 'Source',
  notes: 'Notes',
  quantity: 'Quantity',
  kind: 'Kind',
  mailStop: 'Mail stop',
  stripeCustomer: 'Stripe customer',
  autoRenews: 'Auto-renews',
  trial: 'Trial',
  nextPlan: 'Next plan',
  cancellation: 'Cancellation',
  cancelledAt: 'Cancelled at',
  paidAt: 'Paid at',
  startsAt: 'Starts at',
  endsAt: 'Ends at',
  cutoffAt: 'Cutoff at',
  seats: 'Seats',
  parent: 'Seat of',
  memberId: 'Tenure member ID',
  termId: 'Tenure term ID',
  number: 'Member number',
  left: 'Left',
  leftAt: 'Left at',
  firstName: 'Given name',
  lastName: 'Family name',
  joined: 'Joined',
  memberNotes: 'Member notes',
  contact: 'Household email',
  contactId: 'Tenure contact ID',
  paymentReference: 'Payment reference',
  announcements: 'Announcements',
} as const satisfies Partial<Record<ImportField, string>>;

/** It is for people. An import does not read it. */
export const STATE_HEADER = 'State';
export const PAYMENT_ID_HEADER = 'Tenure payment ID';

/** The columns that a file of refused rows adds. */
export const REFUSAL_HEADERS = ['Refused line', 'Refused because'];
