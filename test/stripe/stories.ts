// What can happen in Stripe, and how each must end. `day` is when the result is looked at.
import { id, type Account } from '../support/stripe/account.js';
import { GOLD, SILVER, YEARLY } from '../support/stripe/office.js';

const annual = { tenure_plan: 'annual' };
const buys = (stripe: Account, email: string, more = {}) =>
  stripe.checkout({ email, name: 'Ada', metadata: annual, intentMetadata: annual, ...more });
const subscribes = (stripe: Account, email: string, more = {}) =>
  stripe.subscribe({ email, name: 'Ada', price: SILVER, ...more });

const LOCKER = { id: 'price_locker', amount: 500, months: 1 };

export interface Story {
  tell(stripe: Account, email: string): void;
  day: string;
  terms: string[];
  payments: string[];
  /** The codes of the books check's findings, and of the events that wait. By default, none. */
  findings?: string[];
  waiting?: string[];
  /** It cannot happen before basil. */
  sinceBasil?: boolean;
  /** Its events do not carry all that is needed. */
  needsKey?: boolean;
  /** The second term can arrive while the first stands cancelled, which rightly brings a welcome. */
  mayRejoin?: boolean;
}

export const STORIES: Record<string, Story> = {
  'a one-off': {
    tell: (stripe, email) => buys(stripe, email),
    day: '2027-03-11',
    terms: ['2027-03-10 to 2028-03-09 annual active'],
    payments: ['2027-03-10 12000 paid'],
  },
  'a one-off whose two events straddle midnight': {
    tell(stripe, email) {
      buys(stripe.at('2027-03-10T23:59:59Z'), email, { customer: id('cus') });
      stripe.events.at(-1).created += 1;
    },
    day: '2027-03-12',
    terms: ['2027-03-10 to 2028-03-09 annual active'],
    payments: ['2027-03-10 12000 paid'],
  },
  'a one-off and its renewal': {
    tell(stripe, email) {
      buys(stripe, email);
      buys(stripe.at('2028-01-05'), email);
    },
    day: '2028-01-06',
    terms: ['2027-03-10 to 2028-03-09 annual renewed', '2028-03-10 to 2029-03-09 annual pending'],
    payments: ['2027-03-10 12000 paid', '2028-01-05 12000 paid'],
  },
  'a bank debit that clears': {
    tell(stripe, email) {
      const debit = buys(stripe, email, { delayed: true });
      stripe.at('2027-03-14').settle(debit, 'succeeded');
    },
    day: '2027-03-15',
    terms: ['2027-03-14 to 2028-03-13 annual active'],
    payments: ['2027-03-14 12000 paid'],
  },
  'a bank debit that fails': {
    tell(stripe, email) {
      const debit = buys(stripe, email, { delayed: true });
      stripe.at('2027-03-14').settle(debit, 'failed');
    },
    day: '2027-03-15',
    terms: [],
    payments: ['2027-03-14 12000 failed'],
  },
  'a Payment Link, refunded in part and then in full': {
    tell(stripe, email) {
      const purchase = stripe.checkout({ email, items: [{ price: YEARLY.id, quantity: 1 }] });
      stripe.at('2027-03-20').refund(purchase, 2000);
      stripe.refund(purchase, 10000);
    },
    needsKey: true,
    day: '2027-03-21',
    terms: ['2027-03-10 to 2028-03-09 annual cancelled'],
    payments: ['2027-03-10 12000 refunded'],
  },
  'a refund with a term queued behind': {
    mayRejoin: true,
    tell(stripe, email) {
      const first = buys(stripe, email);
      buys(stripe.at('2027-03-12'), email);
      stripe.at('2027-04-01T15:00:00Z').refund(first);
    },
    day: '2027-04-02',
    terms: ['2027-03-10 to 2028-03-09 annual cancelled', '2027-04-01 to 2028-03-31 annual active'],
    payments: ['2027-03-10 12000 refunded', '2027-03-12 12000 paid'],
  },
  'a refund that fails': {
    tell(stripe, email) {
      const purchase = buys(stripe, email);
      const refund = stripe.at('2027-04-01').refund(purchase);
      stripe.at('2027-04-03');
      refund.fail();
    },
    day: '2027-04-04',
    terms: ['2027-03-10 to 2028-03-09 annual active'],
    payments: ['2027-03-10 12000 paid refund_failed'],
  },
  'a dispute that is lost': {
    tell(stripe, email) {
      const purchase = buys(stripe, email);
      stripe.at('2027-04-01').dispute(purchase, 'needs_response');
      stripe.dispute(purchase, 'lost');
    },
    day: '2027-04-02',
    terms: ['2027-03-10 to 2028-03-09 annual cancelled'],
    payments: ['2027-03-10 12000 lost'],
  },
  'a dispute lost then won, with a term queued behind': {
    mayRejoin: true,
    tell(stripe, email) {
      const first = buys(stripe, email);
      buys(stripe.at('2027-03-12'), email);
      stripe.at('2027-04-01').dispute(first, 'needs_response');
      stripe.at('2027-05-01').dispute(first, 'lost');
      stripe.dispute(first, 'won');
    },
    day: '2027-05-02',
    terms: ['2027-03-10 to 2028-03-09 annual renewed', '2028-03-10 to 2029-03-09 annual pending'],
    payments: ['2027-03-10 12000 paid', '2027-03-12 12000 paid'],
  },
  'a subscription with a renewal': {
    tell: (stripe, email) => stripe.renew(subscribes(stripe, email)),
    day: '2027-04-11',
    terms: [
      '2027-03-10 to 2027-04-09 silver renewed',
      '2027-04-10 to 2027-05-09 silver active renews',
    ],
    payments: ['2027-03-10 1000 paid', '2027-04-10 1000 paid'],
  },
  'a trial whose plan is named only on the Checkout Session': {
    tell(stripe, email) {
      const price = { ...SILVER, id: 'price_unlisted' };
      stripe.renew(
        subscribes(stripe, email, {
          price,
          trialEnd: stripe.now + 14 * 86400,
          sessionMetadata: { tenure_plan: 'silver' },
        }),
      );
    },
    day: '2027-03-25',
    terms: [
      '2027-03-10 to 2027-03-23 silver trial renewed',
      '2027-03-24 to 2027-04-23 silver active renews',
    ],
    payments: ['2027-03-10 0 paid', '2027-03-24 1000 paid'],
  },
  'a failed renewal that recovers': {
    tell(stripe, email) {
      const invoice = stripe.startNextPeriod(subscribes(stripe, email));
      stripe.decline(invoice);
      stripe.at('2027-04-11').decline(invoice);
      stripe.at('2027-04-12').pay(invoice);
    },
    day: '2027-04-13',
    terms: [
      '2027-03-10 to 2027-04-09 silver renewed',
      '2027-04-10 to 2027-05-09 silver active renews',
    ],
    payments: ['2027-03-10 1000 paid', '2027-04-12 1000 paid'],
  },
  'a failed renewal that Stripe gives up on': {
    tell(stripe, email) {
      const subscription = subscribes(stripe, email);
      stripe.decline(stripe.startNextPeriod(subscription));
      stripe.at('2027-04-20').end(subscription, 'payment_failed');
    },
    day: '2027-04-21',
    terms: ['2027-03-10 to 2027-04-09 silver expired'],
    payments: ['2027-03-10 1000 paid', '2027-04-10 1000 failed'],
  },
  'a switch that is billed with the next renewal': {
    tell(stripe, email) {
      const subscription = subscribes(stripe, email);
      stripe.at('2027-03-25T12:00:00Z').switch(subscription, { price: GOLD, quantity: 2 });
      stripe.renew(subscription);
    },
    day: '2027-04-11',
    terms: [
      '2027-03-10 to 2027-04-09 gold x2 renewed',
      '2027-04-10 to 2027-05-09 gold x2 active renews',
    ],
    payments: ['2027-03-10 1000 paid', '2027-04-10 8500 paid quantity_unused'],
  },
  'a switch that is billed at once': {
    tell(stripe, email) {
      const subscription = subscribes(stripe, email);
      stripe.at('2027-03-25T12:00:00Z').switch(subscription, { price: GOLD }, 'always_invoice');
    },
    day: '2027-03-26',
    terms: ['2027-03-10 to 2027-04-09 gold active renews'],
    payments: ['2027-03-10 1000 paid', '2027-03-25 1000 paid upgrade'],
  },
  'a switch from monthly to yearly, with prorations alone': {
    tell(stripe, email) {
      const subscription = subscribes(stripe, email);
      stripe.at('2027-03-25T12:00:00Z').switch(subscription, { price: YEARLY });
    },
    day: '2027-03-26',
    terms: [
      '2027-03-10 to 2027-04-09 silver renewed',
      '2027-03-25 to 2028-03-25 annual active renews',
    ],
    payments: ['2027-03-10 1000 paid', '2027-03-25 11500 paid'],
  },
  'a switch from yearly to monthly': {
    tell(stripe, email) {
      const subscription = subscribes(stripe, email, { price: YEARLY });
      stripe.at('2027-06-01').switch(subscription, { price: SILVER });
    },
    day: '2027-06-02',
    terms: [
      '2027-03-10 to 2027-05-31 annual renewed',
      '2027-06-01 to 2027-06-30 silver active renews',
    ],
    payments: ['2027-03-10 12000 paid', '2027-06-01 0 paid'],
  },
  'a cancellation that is scheduled and undone within one second': {
    tell(stripe, email) {
      const subscription = subscribes(stripe, email);
      stripe.at('2027-03-20').update(subscription, { cancelAtPeriodEnd: true });
      stripe.update(subscription, { cancelAtPeriodEnd: false });
    },
    needsKey: true,
    day: '2027-03-21',
    terms: ['2027-03-10 to 2027-04-09 silver active renews'],
    payments: ['2027-03-10 1000 paid'],
  },
  'a scheduled cancellation that runs its course': {
    tell(stripe, email) {
      const subscription = subscribes(stripe, email);
      stripe.at('2027-03-20').update(subscription, { cancelAt: subscription.end });
      stripe.at('2027-04-10').end(subscription);
    },
    day: '2027-04-11',
    terms: ['2027-03-10 to 2027-04-09 silver expired'],
    payments: ['2027-03-10 1000 paid'],
  },
  'an immediate cancellation, then a new subscription': {
    mayRejoin: true,
    tell(stripe, email) {
      const old = subscribes(stripe, email);
      stripe.at('2027-03-20').end(old);
      subscribes(stripe.at('2027-03-22'), email, { price: GOLD });
    },
    day: '2027-03-23',
    terms: [
      '2027-03-10 to 2027-04-09 silver cancelled',
      '2027-03-22 to 2027-04-21 gold active renews',
    ],
    payments: ['2027-03-10 1000 paid', '2027-03-22 3000 paid'],
  },
  "a refund of a subscription's first period, after the second began": {
    mayRejoin: true,
    tell(stripe, email) {
      const subscription = subscribes(stripe, email);
      const first = stripe.invoices.at(-1);
      stripe.renew(subscription);
      stripe.at('2027-04-12').refund(first);
    },
    day: '2027-04-13',
    terms: [
      '2027-03-10 to 2027-04-09 silver cancelled',
      '2027-04-10 to 2027-05-09 silver active renews',
    ],
    payments: ['2027-03-10 1000 refunded', '2027-04-10 1000 paid'],
  },
  'a price rise to a price that no plan lists': {
    tell(stripe, email) {
      const subscription = subscribes(stripe, email);
      stripe
        .at('2027-03-20')
        .switch(subscription, { price: { ...SILVER, id: 'price_new', amount: 1100 } }, 'none');
      stripe.renew(subscription);
    },
    day: '2027-04-11',
    terms: [
      '2027-03-10 to 2027-04-09 silver renewed',
      '2027-04-10 to 2027-05-09 silver active renews',
    ],
    payments: ['2027-03-10 1000 paid', '2027-04-10 1100 paid'],
  },
  "a switch, then a price rise, under the first plan's name": {
    tell(stripe, email) {
      const subscription = subscribes(stripe, email, { metadata: { tenure_plan: 'silver' } });
      stripe.at('2027-03-15').switch(subscription, { price: GOLD }, 'none');
      stripe
        .at('2027-03-20')
        .switch(subscription, { price: { ...GOLD, id: 'price_new', amount: 3300 } }, 'none');
      stripe.renew(subscription);
    },
    day: '2027-04-11',
    terms: ['2027-03-10 to 2027-04-09 gold renewed', '2027-04-10 to 2027-05-09 gold active renews'],
    payments: ['2027-03-10 1000 paid', '2027-04-10 3300 paid'],
  },
  'a monthly locker on a yearly subscription': {
    tell(stripe, email) {
      const subscription = subscribes(stripe, email, { price: YEARLY });
      stripe.at('2027-04-01').addItem(subscription, LOCKER);
    },
    sinceBasil: true,
    day: '2027-04-02',
    terms: ['2027-03-10 to 2028-03-09 annual active renews'],
    payments: ['2027-03-10 12000 paid'],
    findings: ['invoice_without_term'],
    waiting: ['not_for_membership'],
  },
  'a monthly locker on a yearly subscription whose price is not listed': {
    tell(stripe, email) {
      const price = { ...YEARLY, id: 'price_unlisted' };
      const subscription = subscribes(stripe, email, { price, metadata: annual });
      stripe.at('2027-04-01').addItem(subscription, LOCKER);
    },
    sinceBasil: true,
    needsKey: true,
    day: '2027-04-02',
    terms: ['2027-03-10 to 2028-03-09 annual active renews'],
    payments: ['2027-03-10 12000 paid'],
    findings: ['invoice_without_term'],
    waiting: ['not_for_membership'],
  },
  'a switch from yearly to monthly that credits nothing': {
    tell(stripe, email) {
      const subscription = subscribes(stripe, email, { price: YEARLY });
      stripe.at('2027-06-01').switch(subscription, { price: SILVER }, 'none');
    },
    day: '2027-06-02',
    terms: [
      '2027-03-10 to 2028-03-09 annual active',
      '2027-06-01 to 2027-06-30 silver active renews',
    ],
    payments: ['2027-03-10 12000 paid', '2027-06-01 1000 paid'],
    findings: ['paid_twice'],
  },
  'a pause': {
    tell: (stripe, email) => {
      const subscription = subscribes(stripe, email, { price: YEARLY });
      stripe.at('2027-06-01').pause(subscription);
    },
    day: '2027-06-02',
    terms: ['2027-03-10 to 2028-03-09 annual cancelled'],
    payments: ['2027-03-10 12000 paid'],
  },
  'a pause, and a new period on resuming': {
    mayRejoin: true,
    tell(stripe, email) {
      const subscription = subscribes(stripe, email);
      stripe.at('2027-03-25T12:00:00Z').pause(subscription);
      stripe.at('2027-04-01').resume(subscription);
    },
    day: '2027-04-02',
    terms: [
      '2027-03-10 to 2027-04-09 silver cancelled',
      '2027-04-01 to 2027-04-30 silver active renews',
    ],
    payments: ['2027-03-10 1000 paid', '2027-04-01 500 paid'],
  },
  'a pause, and the same period on resuming': {
    tell(stripe, email) {
      const subscription = subscribes(stripe, email, { price: YEARLY });
      stripe.at('2027-06-01').pause(subscription);
      stripe.at('2027-08-01').resume(subscription, 'unchanged');
    },
    day: '2027-08-02',
    terms: ['2027-03-10 to 2028-03-09 annual active renews'],
    payments: ['2027-03-10 12000 paid'],
  },
  'a subscription whose first debit fails': {
    tell(stripe, email) {
      subscribes(stripe, email, { byDebit: true, sessionMetadata: { tenure_plan: 'silver' } });
      stripe.at('2027-03-15').decline(stripe.invoices.at(-1));
    },
    day: '2027-03-16',
    terms: [],
    payments: ['2027-03-15 1000 failed'],
  },
  'a subscription whose first debit clears': {
    tell(stripe, email) {
      subscribes(stripe, email, { byDebit: true, sessionMetadata: {} });
      stripe.at('2027-03-15').pay(stripe.invoices.at(-1));
    },
    day: '2027-03-16',
    terms: ['2027-03-10 to 2027-04-09 silver active renews'],
    payments: ['2027-03-15 1000 paid'],
  },
  'a renewal whose debit is on its way after four days': {
    tell: (stripe, email) => stripe.debit(stripe.startNextPeriod(subscribes(stripe, email))),
    needsKey: true,
    day: '2027-04-15',
    terms: ['2027-03-10 to 2027-04-09 silver expiring renews'],
    payments: ['2027-03-10 1000 paid', '2027-04-10 1000 pending'],
  },
  'an invoice from the Dashboard, refunded': {
    tell(stripe, email) {
      const invoice = stripe.pay(stripe.invoiceFor({ email }, YEARLY));
      stripe.at('2027-03-20').refund(invoice);
    },
    day: '2027-03-21',
    terms: ['2027-03-10 to 2028-03-09 annual cancelled'],
    payments: ['2027-03-10 12000 refunded'],
  },
  'a Payment Link that also makes an invoice': {
    tell(stripe, email) {
      const invoice = stripe.invoiceFor({ email }, YEARLY);
      const { id, intent, customer } = invoice;
      buys(stripe, email, { invoice: id, intent, customer });
      stripe.pay(invoice);
      stripe.events.splice(
        stripe.events.findLastIndex(({ type }) => type === 'payment_intent.succeeded'),
        1,
      );
    },
    day: '2027-03-11',
    terms: ['2027-03-10 to 2028-03-09 annual active'],
    payments: ['2027-03-10 12000 paid'],
  },
  'a renewal that is paid out of band': {
    tell: (stripe, email) =>
      stripe.pay(stripe.startNextPeriod(subscribes(stripe, email)), { outOfBand: true }),
    day: '2027-04-11',
    terms: [
      '2027-03-10 to 2027-04-09 silver renewed',
      '2027-04-10 to 2027-05-09 silver active renews',
    ],
    payments: ['2027-03-10 1000 paid', '2027-04-10 1000 paid'],
  },
  ...Object.fromEntries(
    [1, 2].map((count) => [
      `two part-payments, of which ${count} go back`,
      {
        tell(stripe, email) {
          const parts = [5000, 7000].map((amount) => ({ intent: id('pi'), amount }));
          stripe.pay(stripe.invoiceFor({ email }, YEARLY), { parts });
          for (const part of parts.slice(0, count)) stripe.at('2027-03-20').refund(part);
        },
        sinceBasil: true,
        day: '2027-03-21',
        terms: [`2027-03-10 to 2028-03-09 annual ${count === 1 ? 'active' : 'cancelled'}`],
        payments: [
          `2027-03-10 12000 ${count === 1 ? 'partly-refunded partial_refund' : 'refunded'}`,
        ],
      },
    ]),
  ),
  'a credit note': {
    tell(stripe, email) {
      subscribes(stripe, email);
      stripe.at('2027-03-20').creditNote(stripe.invoices.at(-1));
    },
    day: '2027-03-21',
    terms: ['2027-03-10 to 2027-04-09 silver active renews'],
    payments: ['2027-03-10 1000 paid credit_note'],
  },
};
