// An office with a Stripe account. Events go through the real webhook and the real activity code;
// only Temporal, which would call that code, is left out.
import { processEvent } from '../../../activities/stripe-event.js';
import { log } from '../api.js';
import { openOffice } from '../office.js';
import { configWith, plan } from '../plans.js';
import { startStripe } from './fake.js';

export const SILVER = { id: 'price_silver', amount: 1000, months: 1 };
export const GOLD = { id: 'price_gold', amount: 3000, months: 1 };
export const YEARLY = { id: 'price_yearly', amount: 12000, months: 12 };

const monthly = { term: { kind: 'rolling', length: 'P1M' }, grace: 'P0D', track: 'club' };

export const STRIPE_CONFIG = configWith(
  [
    plan('annual', { track: 'club', stripePrices: [YEARLY.id] }),
    plan('patron', { track: 'club', price: 48500 }),
    plan('silver', { ...monthly, price: 1000, stripePrices: [SILVER.id] }),
    plan('gold', { ...monthly, price: 3000, stripePrices: [GOLD.id] }),
    plan('year', {
      term: { kind: 'fixed', length: 'P1Y', starts: '01-01' },
      prorate: true,
      price: 36500,
    }),
    plan('summer', { term: { kind: 'season', firstDay: '2027-06-01', lastDay: '2027-08-31' } }),
  ],
  { organisation: { name: 'Harbour Rowing Club', timeZone: 'UTC', currency: 'usd' } },
);

export async function openStripeOffice(config = STRIPE_CONFIG) {
  const stripe = await startStripe();
  const account = stripe.connect();
  const office = await openOffice(config, { stripe: account });
  const parts = { ledger: office.ledger, log, stripe: account };

  /** Applies all that waits in the inbox, at once, and then whatever that has stirred up. */
  async function work() {
    for (let round = 0; round < 20; round += 1) {
      const { rows } = await office.database.pool.query(
        `DELETE FROM outbox WHERE topic = 'stripe-event' RETURNING subject_id`,
      );
      if (rows.length === 0) return;
      await Promise.all(rows.map((row) => processEvent(parts, row.subject_id, 1)));
    }
    throw new Error('Events keep reopening one another');
  }

  async function receive(...events) {
    const answers = await Promise.all(events.map((event) => office.deliver(event)));
    expect(answers.map(({ status }) => status)).toEqual(events.map(() => 200));
    await work();
  }

  /** Hears, in order, all that has happened in Stripe, including what the hearing itself causes. */
  async function hear() {
    office.on(new Date(stripe.now * 1000).toISOString());
    await work();
    for (let news = stripe.news(); news.length > 0; news = stripe.news()) {
      for (const event of news) await receive(event);
    }
  }

  return Object.assign(office, {
    stripe,
    parts,
    work,
    receive,
    /** Sets both clocks. */
    at(when: string) {
      office.on(new Date(when).toISOString());
      return stripe.at(when);
    },
    hear,
    /** Opens a checkout and pays it. Gives the purchase or the subscription. */
    async pays(request, caller = office) {
      const bought = stripe.complete((await caller.post('checkouts', request)).id);
      await hear();
      return bought;
    },
    lastTerm: async (member: string) => (await office.list(`terms?member=${member}`)).at(-1),
    /** The templates of the mail that goes out at once, in order. */
    async notices(member: string) {
      const { id } = await office.get(`members/${member}`);
      const where = { recipientId: id, planned: false };
      const rows = await office.database.prisma.message.findMany({
        where,
        orderBy: { number: 'asc' },
      });
      return rows.map(({ template }) => template);
    },
    /** "2027-03-10 to 2027-04-09 silver active renews" for each term, by start. */
    async billed(member: string) {
      const terms = await office.list(`terms?member=${member}`);
      const words = ({ firstDay, lastDay, plan, quantity, state, trial, autoRenews }) =>
        [
          `${firstDay} to ${lastDay}`,
          plan,
          quantity > 1 && `x${quantity}`,
          trial && 'trial',
          state,
          autoRenews && 'renews',
        ]
          .filter(Boolean)
          .join(' ');
      return terms.map(words).sort();
    },
    /** "2027-03-10 1000 paid" for each payment, by time. */
    async money(member: string) {
      const payments = await office.list(`payments?member=${member}`);
      const words = ({ paidAt, amount, status, purpose, flag }) =>
        [paidAt.slice(0, 10), String(amount), status, purpose === 'upgrade' && purpose, flag]
          .filter(Boolean)
          .join(' ');
      return payments.map(words).sort();
    },
    async attention() {
      return (await office.list('attention')).map(({ code }) => code);
    },
  });
}
