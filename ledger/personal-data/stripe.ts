import { Refusal } from '../../domain/refusal.js';
import { Prisma } from '../../prisma/database.js';
import { toTerm } from '../records/term.js';
import { billingSubscriptions } from '../subscriptions/auto-renewal.js';
import { unpaidFirstInvoices } from '../subscriptions/stop-failing.js';
import { byAddress, type Declaration } from './declaration.js';

export const stripeEvents = {
  tables: ['StripeEvent'],
  merge: 'An event stays as Stripe sent it. A merged id in it finds the survivor.',
  export: "Stripe's record of each payment is exported with the payment.",

  /** Empties every stored event that mentions the person. The ids stay, so a repeat is still known. */
  async erase({ db }, person) {
    const theirs = { in: person.ids };
    const customers = await db.stripeCustomer.findMany({ where: { memberId: theirs } });
    const payments = await db.payment.findMany({
      where: { OR: [{ memberId: theirs }, { payerId: theirs }] },
      select: { key: true, stripePaymentIntentId: true },
    });
    const marks = [
      ...person.ids,
      ...customers.map(({ id }) => id),
      ...payments.flatMap(({ key, stripePaymentIntentId }) =>
        [key ?? [], stripePaymentIntentId ?? []].flat(),
      ),
    ];
    const patterns = marks.map((mark) => `%"${mark.replace(/[\\%_]/g, '\\$&')}"%`);
    const quoted = Prisma.sql`strpos(lower(body), '"' || lower(address.email::text) || '"') > 0`;
    const mentions = Prisma.sql`(body ILIKE ANY(${patterns}) OR ${byAddress(person, quoted, Prisma.sql`received_at`)})`;

    const [open] = await db.$queryRaw<{ id: string }[]>`
      SELECT id FROM stripe_event WHERE state IN ('received', 'attention') AND ${mentions} LIMIT 1`;
    if (open) {
      throw new Refusal(
        'conflict',
        'payment_unsettled',
        `The Stripe event ${open.id} is about this member and has not been applied. Settle it first.`,
      );
    }
    await db.$executeRaw`UPDATE stripe_event SET body = '{}', reason = 'Erased with a member' WHERE ${mentions}`;
  },
} satisfies Declaration;

export const stripeCustomers = {
  tables: ['StripeCustomer'],
  merge: ({ db }, { from, to }) =>
    db.stripeCustomer.updateMany({ where: { memberId: from }, data: { memberId: to } }),
  export: 'Each payment names its customer.',
  erase: ({ db }, { ids }) => db.stripeCustomer.deleteMany({ where: { memberId: { in: ids } } }),
} satisfies Declaration;

export const subscriptions = {
  tables: ['StripeSubscription'],
  merge: ({ db }, { from, to }) =>
    db.stripeSubscription.updateMany({ where: { payerId: from }, data: { payerId: to } }),
  export: 'Each term names its subscription.',

  async erase(change, { member: { id }, ids }) {
    const { db } = change;
    const billed = { OR: [{ memberId: id }, { payments: { some: { payerId: id } } }] };
    // A paused subscription counts too: when it bills again, Stripe sends their details back.
    const terms = await db.term.findMany({ where: { subscription: { terms: { some: billed } } } });
    const running = [
      ...(await billingSubscriptions(change, terms.map(toTerm))),
      ...(await unpaidFirstInvoices(change, id)),
    ];
    if (running.length > 0)
      throw new Refusal(
        'conflict',
        'subscription_running',
        'Stop the auto-renewal, or record that this member has left, before erasing them.',
      );
    await db.stripeSubscription.updateMany({
      where: { terms: { some: { memberId: { in: ids } } } },
      data: { metadata: {} },
    });
  },
} satisfies Declaration;
