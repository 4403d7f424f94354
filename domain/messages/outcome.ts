/** What stops all mail, and what to do about it. */
export const TROUBLES = {
  key: 'The mail provider refuses the key or login. Whoever runs Tenure must correct it.',
  sender:
    'The mail provider refuses the sender or the reply address. Check MAIL_FROM and its domain, and "Replies go to" under Settings.',
  quota:
    "The mail provider's quota is used up. Set MAIL_DAILY_LIMIT to keep room for sign-in links, or raise the quota.",
  outage: 'The mail provider does not answer, or fails.',
};
export type Trouble = keyof typeof TROUBLES;

/** What became of one try to send a message. */
export type MailOutcome =
  | { kind: 'sent'; providerId: string | null }
  | { kind: 'captured' }
  /** The provider will never take this message. */
  | { kind: 'rejected'; error: string }
  /** The provider did not take it this time. */
  | { kind: 'refused'; error: string; retryAfterSeconds?: number; trouble?: Trouble }
  /** No clear answer came, so the provider may have it. */
  | { kind: 'unanswered'; error: string };

/** Which mail goes first. */
export const LANES = ['sign-in', 'notice', 'planned', 'announcement'] as const;
export type Lane = (typeof LANES)[number];

/** How much of the daily limit may be used when a lane's message goes. */
export function shareOfLimit(limit: number, lane: Lane): number {
  if (lane === 'sign-in') return limit;
  // A statement's receipts must not lock everyone out either.
  return lane === 'notice'
    ? limit - Math.floor(limit / 25)
    : Math.max(limit - Math.ceil(limit / 5), 1);
}

/** What the provider learnt about a message after it had taken it. */
export interface MailReport {
  id: string;
  kind: 'bounced' | 'complained' | 'undelivered';
  providerId: string | null;
  to: string[];
}
