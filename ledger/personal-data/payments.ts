import { listPayments } from '../payments/list-payments.js';
import { allRows } from '../records/lists.js';
import { ERASED_PAYMENT } from '../records/payment.js';
import type { Declaration } from './declaration.js';

export const payments = {
  tables: ['Payment'],

  async merge({ db }, { from, to }) {
    await db.payment.updateMany({ where: { memberId: from }, data: { memberId: to } });
    await db.payment.updateMany({ where: { payerId: from }, data: { payerId: to } });
  },

  async export(reading, { id }) {
    const all = await allRows((list) => listPayments(reading, { member: id }, list));
    // Stripe's record of a payment describes the payer, who may be someone else.
    return all.map((each) => (each.payerId === id ? each : { ...each, stripeRecord: null }));
  },

  /** Amounts and dates stay, for the treasurer's books. */
  erase: ({ db }, { ids }) =>
    db.payment.updateMany({
      where: { OR: [{ memberId: { in: ids } }, { payerId: { in: ids } }] },
      data: ERASED_PAYMENT,
    }),
} satisfies Declaration;
