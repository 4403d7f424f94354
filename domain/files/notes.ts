// Whatever an import assumes, passes over or leaves alone, it counts under one of these.
export const NOTES = {
  'not-a-row': 'Skipped: a heading, a total, a footnote or the header again.',
  contact: 'Skipped: a contact with no level is not a member.',
  'no-email': 'No email: the member gets no mail, and is known by name and id in later imports.',
  'half-a-name':
    'Only a first name or only a surname is read. If another column has the rest, name it with --mapping (mapping in the API).',
  household:
    'The email is shared: this member has none of their own, and its owner is their contact.',
  'contact-added': "The parent's email was not a member's, so a member was added to get the mail.",
  'contact-unset': 'The contact was not set: a contact cannot have a contact.',
  'own-term':
    'The parent has no seat to give: the member gets their own term, with the parent as contact.',
  renamed:
    'The member is known by their email or number, and gets the new name. Check that they are one person.',
  'email-changed': 'The member is known by their number or id, and gets the new email.',
  'email-taken':
    "The member is known by their number or id, but the new email is another member's.",
  'more-emails': "More than one email: the first is used, and the rest go into the member's notes.",
  'number-taken':
    "The number is someone else's, so this member does not get it. If they are one person, merge them.",
  'number-not-whole':
    'The member number is not a whole number. It identifies them in later imports, and goes into their notes.',
  'value-in-notes': "A value fits no field, and goes into the member's notes.",
  'no-header': "A cell has no header above it, and goes into the member's notes.",
  'notes-full': "The member's notes are full, so this row's were not added.",
  'error-cell': "A cell holds a formula's error, such as #N/A, and is taken as blank.",
  'joined-roughly': 'Only the year or month of joining is given. Its first day is used.',
  'joined-unread': "The day of joining is not a likely date, and goes into the member's notes.",
  'mail-stopped': 'The member opted out of mail, or it bounces. They get no reminders.',
  former: 'Archived, switched off or a former member: the row gives no access.',
  'no-plan': 'No plan: the member is imported without a term.',
  'only-plan': 'No plan is named, so the only plan of the configuration is used.',
  'dates-in-stripe':
    'No dates: the member is linked to their Stripe customer, and "tenure stripe sync --all" brings their terms.',
  'billed-by-stripe':
    'The term is the period that Stripe last billed. Run "tenure stripe sync --all" to adopt the subscription.',
  'start-assumed': 'No start date: the term starts one length before its end, or today if earlier.',
  'last-day-given': 'No end date: the last day given for the import is used.',
  'end-of-period':
    "The end is a month, a year or a season. Its last day is used; a plan's season is the one that ends in that year.",
  'end-from-plan': 'No end date: the term runs as if its plan had been bought on the day paid.',
  'nothing-paid': 'Nothing is marked as paid: the member is imported without a term.',
  'ended-undated': 'Lapsed or cancelled, with no end date: the member is imported without a term.',
  'recurring-undated':
    'A recurring payment with no end is not for life: the member is imported without a term. Give --last-day (lastDay in the API), or run "tenure stripe sync --all".',
  recurring: 'No end date but a next payment: the term renews itself, and runs through that day.',
  'active-but-over':
    'The status says active, but the term and its grace are over. The date counts.',
  'held-longer': 'Tenure has a term that runs longer. It is kept.',
  'not-cancelled': 'The file says cancelled or expired, but an import ends no access.',
  'kept-cancelled': 'The term was cancelled in Tenure, and stays so.',
  'seat-over': "The seat, or the parent's term, is over: the member is imported without a seat.",
  'other-name': "An earlier row writes this member's name another way. The first is kept.",
  'customer-taken': 'The Stripe customer belongs to another member, and stays theirs.',
} as const;

export type NoteCode = keyof typeof NOTES;

/** A note keeps only the first of its lines. */
export function linesInWords(count: number, lines: number[]): string {
  return `line${count === 1 ? '' : 's'} ${lines.join(', ')}${count > lines.length ? ', …' : ''}`;
}
