// Events are audit entries. `queue_webhooks` in the migrations picks them by these names.

export const EVENT_FAMILIES = ['term.*', 'group.*', 'seat.*'] as const;

export const EVENT_TYPES = [
  // These are in no family, so an endpoint gets them only by asking for them.
  'payment.recorded',
  'payment.corrected',
  'payment.voided',
  'payment.restored',
  'payment.partly-refunded',
  'payment.refunded',
  'member.left',
  'member.returned',
  'membership.transferred',
  'application.received',
  'application.approved',
  'application.declined',
  'application.withdrawn',
  'application.lapsed',
  'application.joined',
  'application.reopened',

  'term.created',
  'term.active',
  'term.expiring',
  'term.expired',
  'term.renewed',
  'term.renewal-undone',
  'term.cancelled',
  'term.voided',
  'term.restored',
  'term.edited',
  'term.extended',
  'term.moved',
  'term.plan-changed',
  'term.next-plan-chosen',
  'term.subscription-changed',
  'group.added',
  'group.removed',
  'seat.issued',
  'seat.withdrawn',
  'seat.invited',
  'seat.opened',
  'seat.accepted',
  'seat.carried-over',
  'seat.left-out',
  'seat.released',
] as const;

export const DELIVERY_STATES = ['pending', 'delivered', 'failed'] as const;
export type DeliveryState = (typeof DELIVERY_STATES)[number];

export interface Attempt {
  at: string;
  /** Null when there was no answer. */
  status: number | null;
  error: string | null;
}

export function succeeded({ status }: Pick<Attempt, 'status'>): boolean {
  return status !== null && status >= 200 && status < 300;
}

/** The most that one worker has unanswered at one endpoint. */
export const REQUESTS_TO_AN_ENDPOINT = 16;
