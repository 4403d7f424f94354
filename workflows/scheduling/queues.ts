/** Separate queues, so that no kind of work can wait behind a rush of another. */
export const QUEUES = {
  terms: 'tenure-terms',
  /** Payments, and whatever else a person is waiting for. */
  urgent: 'tenure-urgent',
  /** Reminders and other planned messages, which wait for the rate limit. */
  mail: 'tenure-mail',
  /** Welcomes, thanks and the like, which pass the rate limit first. */
  notices: 'tenure-notices',
  /** Sign-in mail, which must neither wait for welcomes nor hold up payments. */
  signIn: 'tenure-sign-in',
  /** Announcements, which take turns, and go only when no other mail waits. */
  announcements: 'tenure-announcements',
  /** Batches of an import or a bank statement, which go one at a time. */
  imports: 'tenure-imports',
  /** `beforeGrant` and `beforeRevoke`, which may be slow. */
  hooks: 'tenure-hooks',
  /** Requests to other systems, which may be down. */
  webhooks: 'tenure-webhooks',
} as const;
