// Whatever an import assumes, passes over or leaves alone, it counts under one of these.
export const NOTES = {
  'not-a-row': 'Skipped: a total, or the header again.',
  contact: 'Skipped: a contact with no level is not a member.',
  'no-email': 'No email: the member gets no mail, and is known by name and id in later imports.',
  'no-plan': 'No plan: the member is imported without a term.',
  'only-plan': 'No plan is named, so the only plan of the configuration is used.',
  'dates-in-stripe':
    'No dates: the member is linked to their Stripe customer, and "tenure stripe sync --all" brings their terms.',
  'start-assumed': 'No start date: the term starts one length before its end, or today if earlier.',
  'last-day-given': 'No end date: the last day given for the import is used.',
  recurring: 'No end date but a next payment: the term renews itself, and runs through that day.',
  'active-but-over':
    'The status says active, but the term and its grace are over. The date counts.',
  'held-longer': 'Tenure has a term that runs longer. It is kept.',
  'not-cancelled': 'The file says cancelled or expired, but an import ends no access.',
  'kept-cancelled': 'The term was cancelled in Tenure, and stays so.',
  'seat-over': "The seat, or the parent's term, is over: the member is imported without a seat.",
  'other-name': 'An earlier row has this email with another name. The first name is kept.',
  'customer-taken': 'The Stripe customer belongs to another member, and stays theirs.',
} as const;

export type NoteCode = keyof typeof NOTES;
