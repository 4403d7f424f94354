// The parts of the API's answers that a site needs. `/openapi.json` has them in full.

export interface Reason {
  term: string | null;
  plan: string | null;
  seat?: string;
  assignment?: string;
  hold?: string;
  chapter: string | null;
  inGrace: boolean;
  groups: string[];
  until: string | null;
}

export interface Access {
  active: boolean;
  groups: string[];
  permissions: string[];
  /** When access next breaks. Null for life, and when not active. */
  until: string | null;
  /** Given when a `group` or a `permission` was asked about. */
  allowed?: boolean;
  allowedUntil?: string | null;
  reasons: Reason[];
}

export interface AccessQuestion {
  /** An instant, or a day such as `2027-07-20`. By default, now. */
  at?: Date | string;
  chapter?: string;
  group?: string;
  permission?: string;
}

export interface Member {
  id: string;
  number: number;
  email: string | null;
  name: string | null;
}

export interface Term {
  id: string;
  member: string;
  plan: string;
  state: 'pending' | 'active' | 'expiring' | 'expired' | 'renewed' | 'cancelled';
  source: string;
  chapter: string | null;
  firstDay: string;
  lastDay: string | null;
  startsAt: string;
  endsAt: string | null;
  cutoffAt: string | null;
  autoRenews: boolean;
}

export interface Seat {
  id: string;
  term: string;
  plan: string;
  status: 'created' | 'accepted' | 'canceled';
  code: string | null;
  link: string | null;
  member: Omit<Member, 'number'> | null;
  expiresAt: string | null;
}

export interface Page<Item> {
  data: Item[];
  nextCursor: string | null;
}

export interface Paging {
  limit?: number;
  cursor?: string;
}

export interface CheckoutRequest {
  plan: string;
  member?: string;
  email?: string;
  chapter?: string;
  quantity?: number;
  seats?: { plan: string; count: number }[];
  autoRenew?: boolean;
  durationDays?: number;
  strict?: boolean;
  successUrl?: string;
  cancelUrl?: string;
}
