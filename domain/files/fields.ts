/** What a column can mean, with the headers that say so. Where two are there, the earlier wins. */
export const HEADERS = {
  email: [
    'Email',
    'Email address',
    'User email',
    'Primary email',
    'Member email',
    'Contact email',
    'Mail',
  ],
  name: ['Name', 'Full name', 'Member name', 'Display name'],
  firstName: ['First name', 'Given name', 'Forename'],
  lastName: ['Last name', 'Surname', 'Family name'],
  organisation: ['Organization', 'Organisation', 'Organization name', 'Company'],
  plan: [
    'Plan',
    'Membership type',
    'Membership level',
    'Membership plan',
    'Product name',
    'Membership',
    'Tiers',
    'Tier',
    'Level',
    'Type',
  ],
  chapter: ['Chapter', 'Membership chapter', 'Chapters'],
  start: ['First day', 'Membership start date', 'Start date', 'Starts', 'Start', 'Valid from'],
  joined: ['Joined', 'Member since', 'Join date', 'Date joined'],
  end: [
    'Last day',
    'Membership expiration date',
    'Membership expires',
    'Membership end date',
    'Expires',
    'Expires at',
    'Expires on',
    'Expiry date',
    'Expiry',
    'Expiration date',
    'Expiration',
    'Paid until',
    'Paid through',
    'Valid until',
    'End date',
    'Ends',
    'Ended',
    'End',
  ],
  renewalDue: ['Renewal due', 'Renewal date'],
  nextPayment: ['Next payment date'],
  status: ['Membership status', 'Status'],
  notes: ['Notes', 'Note'],
  quantity: ['Quantity'],
  id: ['Membership ID'],
  parent: ['Parent', 'Parent email', 'Primary member ID', 'Seat of'],
  bundle: ['Member bundle ID or email'],
  role: ['Member role'],
  stripeCustomer: ['Stripe customer ID', 'Stripe customer'],

  // The rest have these meanings only in the layouts that name them.
  complimentary: [],
  memberId: [],
  kind: [],
  mailStop: [],
  termId: [],
  source: [],
  paidAt: [],
  startsAt: [],
  endsAt: [],
  cutoffAt: [],
  cancellation: [],
  cancelledAt: [],
  autoRenews: [],
  trial: [],
  nextPlan: [],
  seats: [],
} satisfies Record<string, string[]>;

export type ImportField = keyof typeof HEADERS;
export const FIELDS = Object.keys(HEADERS) as [ImportField, ...ImportField[]];

export const DATE_FIELDS = ['start', 'joined', 'end', 'renewalDue', 'nextPayment'] as const;
export type DateField = (typeof DATE_FIELDS)[number];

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
} as const satisfies Partial<Record<ImportField, string>>;

export const PAYMENT_ID_HEADER = 'Tenure payment ID';

/** The columns that a file of refused rows adds. */
export const REFUSAL_HEADERS = ['Refused line', 'Refused because'];
