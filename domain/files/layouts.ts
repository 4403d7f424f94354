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
    planless: 'contact',
  },
  paidMembershipsPro: {
    name: 'Paid Memberships Pro',
    marks: [
      ['membership', 'next_payment_date'],
      ['membership', 'subscription_transaction_id'],
      ['membership', 'firstname', 'startdate'],
    ],
  },
  memberPress: {
    name: 'MemberPress',
    marks: [['product_name', 'expires_at']],
    headers: { start: 'created_at' },
    never: /^0000-00-00/,
  },
  ghost: {
    name: 'Ghost',
    marks: [['complimentary_plan'], ['tiers', 'stripe_customer_id']],
    headers: { complimentary: 'complimentary_plan' },
    planless: 'member',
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
