/** What became of one try to send a message. */
export type MailOutcome =
  | { kind: 'sent'; providerId: string }
  | { kind: 'captured' }
  /** The provider will never take this message. */
  | { kind: 'rejected'; error: string }
  /** The provider did not take it this time. */
  | { kind: 'refused'; error: string; retryAfterSeconds?: number; needsOperator?: boolean }
  /** No clear answer came, so the provider may have it. */
  | { kind: 'unanswered'; error: string };

/** What the provider learnt about a message after it had taken it. */
export interface MailReport {
  id: string;
  kind: 'bounced' | 'complained' | 'undelivered';
  providerId: string | null;
  to: string[];
}
