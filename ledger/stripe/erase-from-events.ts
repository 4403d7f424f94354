import { Refusal } from '../../domain/refusal.js';
import { Prisma } from '../../prisma/database.js';
import type { Change } from '../ledger.js';

/** Empties every stored event that mentions the person. The ids stay, so a repeat is still known. */
export async function eraseFromStripeEvents(
  { db }: Change,
  person: { ids: string[]; emails: string[] },
): Promise<void> {
  const theirs = { in: person.ids };
  const customers = await db.stripeCustomer.findMany({ where: { memberId: theirs } });
  const payments = await db.payment.findMany({
    where: { OR: [{ memberId: theirs }, { payerId: theirs }] },
    select: { key: true, stripePaymentIntentId: true },
  });
  const marks = [
    ...person.ids,
    ...person.emails,
    ...customers.map(({ id }) => id),
    ...payments.flatMap(({ key, stripePaymentIntentId }) =>
      [key ?? [], stripePaymentIntentId ?? []].flat(),
    ),
  ];
  const patterns = marks.map((mark) => `%"${mark.replace(/[\\%_]/g, '\\$&')}"%`);
  const mentions = Prisma.sql`body ILIKE ANY(${patterns})`;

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
}
