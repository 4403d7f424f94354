// The systems whose files are recognised, and where each departs from a club's spreadsheet.
import { gist } from './cells.js';
import { OWN_HEADERS, PAYMENT_ID_HEADER, type ImportField } from './fields.js';

export interface Layout {
  name: string;
  /** It is recognised if it has every header of one of these lists. */
  marks: string[][];
  /** In place of the usual headers. An empty list means that it has no such column. */
  headers?: Partial<Record<ImportField, string | string[]>>;
  /** What a row with no plan is. By default, a mistake. */
  planless?: 'contact' | 'member';
  /** Its way of writing "no end", besides the word Never. */
  never?: RegExp;
  /** Its rows are subscriptions, so a missing end never means for life. */
  subscriptions?: true;
  /** It lists people, and may have neither plans nor dates. */
  dateless?: true;
  /** Its plans are kinds of billing, so one that is not known gives way to the plan of the import. */
  loosePlans?: true;
  /** Its own words for a status, as `gist` leaves them. */
  statuses?: Record<string, 'active'>;
}

const LAYOUTS = {
  tenure: {
    name: 'Tenure',
    marks: [[OWN_HEADERS.memberId]],
    headers: OWN_HEADERS,
    planless: 'member',
  },
  tenurePayments: { name: 'Tenure payments', marks: [[PAYMENT_ID_HEADER]] },
  icota: { name: 'ICoTA Members', marks: [['Membership_Expires', 'Membership_Chapter']] },
  civicrm: {
    name: 'CiviCRM',
    marks: [
      ['Membership Type', 'Membership Expiration Date'],
      ['Membership Type', 'Primary Member ID'],
    ],
    // Its display name carries titles such as "Dr.", so it serves only where there is no other.
    headers: { name: [], organisation: ['Display Name', 'Organization Name'] },
  },
  wildApricot: {
    name: 'Wild Apricot',
    marks: [['Membership level', 'Renewal due']],
    headers: { number: ['Member number', 'Membership number', 'Member ID', 'User ID'] },
    planless: 'contact',
  },
  paidMembershipsPro: {
    name: 'Paid Memberships Pro',
    marks: [
      ['membership', 'next_payment_date'],
      ['membership', 'subscription_transaction_id'],
      ['membership', 'firstname', 'startdate'],
      ['membership', 'initial payment', 'fee', 'term'],
    ],
    headers: { recurring: ['cycle_period', 'term'] },
  },
  paidMembershipsProUsers: {
    name: 'Paid Memberships Pro users',
    marks: [['user_email', 'membership_id', 'membership_enddate']],
    // Its membership id is that of the level.
    headers: {
      plan: 'membership_id',
      id: [],
      recurring: 'membership_cycle_period',
      subscription: 'membership_subscription_transaction_id',
    },
  },
  memberPress: {
    name: 'MemberPress',
    marks: [['product_name', 'expires_at']],
    headers: { start: 'created_at' },
    never: /^0000-00-00/,
  },
  ghost: {
    name: 'Ghost',
    marks: [
      ['complimentary_plan'],
      ['tiers', 'stripe_customer_id'],
      ['subscribed_to_emails', 'labels'],
    ],
    headers: {
      complimentary: 'complimentary_plan',
      joined: 'created_at',
      optedOut: [],
      bounced: 'email_disabled',
    },
    planless: 'member',
    dateless: true,
  },
  wooMemberships: {
    name: 'WooCommerce Memberships',
    marks: [['user_membership_id'], ['membership_plan_slug']],
    headers: { product: 'membership_plan_slug' },
    // Its "pending" is a cancellation that waits for the end of the paid time.
    statuses: { pending: 'active', wcmpending: 'active' },
  },
  wooSubscriptions: {
    name: 'WooCommerce Subscriptions',
    marks: [
      ['subscription_status', 'customer_email'],
      ['subscription_status', 'billing_email'],
    ],
    headers: {
      start: [],
      joined: ['start_date', 'subscription_start_date'],
      end: ['end_date', 'subscription_end_date'],
      paid: ['last_payment_date', 'last_order_date_created'],
      notes: 'customer_note',
    },
    subscriptions: true,
  },
  stripeSubscriptions: {
    name: 'Stripe subscriptions',
    marks: [
      ['Customer ID', 'Current Period End (UTC)'],
      ['Customer ID', 'Current Period End'],
      ['Customer Email', 'Current Period End (UTC)'],
    ],
    headers: {
      stripeCustomer: 'Customer ID',
      product: ['Product', 'Product Name'],
      start: 'Current Period Start',
      end: 'Current Period End',
      joined: ['Start Date', 'Start', 'Created'],
      stopsRenewing: 'Cancel At Period End',
    },
    subscriptions: true,
    loosePlans: true,
  },
  stripeCustomers: {
    name: 'Stripe customers',
    marks: [
      ['id', 'Email', 'Created (UTC)', 'Total Spend'],
      ['id', 'Email', 'Created (UTC)', 'Delinquent'],
      ['id', 'Email', 'Created (UTC)', 'Card ID'],
    ],
    headers: {
      stripeCustomer: 'id',
      joined: 'Created',
      notes: 'Description',
      plan: [],
      status: [],
    },
    planless: 'member',
    dateless: true,
  },
  substack: {
    name: 'Substack',
    marks: [
      ['active_subscription'],
      ['expiry', 'email_disabled'],
      ['stripe_connected_customer_id'],
      ['Stripe plan', 'Paid upgrade date'],
    ],
    headers: {
      enabled: 'active_subscription',
      start: [],
      joined: ['first_payment_at', 'created_at', 'Start date'],
    },
    planless: 'member',
    dateless: true,
    subscriptions: true,
    loosePlans: true,
  },
  patreon: {
    name: 'Patreon',
    marks: [['Patron Status']],
    headers: {
      status: 'Patron Status',
      joined: 'Patronage Since Date',
      end: 'Access Expiration',
      paid: 'Last Charge Date',
      notes: 'Additional Details',
    },
    planless: 'member',
    subscriptions: true,
  },
  mailchimp: {
    name: 'Mailchimp',
    marks: [['MEMBER_RATING'], ['OPTIN_TIME'], ['LEID', 'EUID']],
    planless: 'member',
    dateless: true,
  },
  spreadsheet: { name: 'spreadsheet', marks: [] },
} satisfies Record<string, Layout>;

export type LayoutCode = keyof typeof LAYOUTS;

export function layoutNamed(code: LayoutCode): Layout {
  return LAYOUTS[code];
}

export function recogniseLayout(header: string[]): LayoutCode {
  const present = new Set(header.map(gist));
  const fits = (code: LayoutCode): boolean =>
    layoutNamed(code).marks.some((marks) => marks.every((mark) => present.has(gist(mark))));
  return (Object.keys(LAYOUTS) as LayoutCode[]).find(fits) ?? 'spreadsheet';
}
