import type { Interval } from '../../domain/stripe/checkout.js';
import type { Item, SubscriptionItem } from '../../domain/stripe/facts.js';
import type { Listed } from '../../domain/stripe/items.js';
import type { Reading } from '../records/ledger.js';

/** Each item with the plan that lists its price, or that Tenure made the price for. */
export async function withListed<Line extends Item>(
  { db, config }: Reading,
  items: Line[],
): Promise<Listed<Line>[]> {
  if (items.length === 0) return [];
  const made = await db.stripePrice.findMany({
    where: { id: { in: items.flatMap(({ priceId }) => priceId ?? []) } },
  });
  return items.map((item) => {
    const madeFor = made.find(({ id }) => id === item.priceId)?.planCode;
    const listed = config.plans.find(
      ({ code, stripePrices }) => code === madeFor || stripePrices.includes(item.priceId ?? ''),
    );
    return { ...item, listed };
  });
}

/** The Stripe price for a plan at an amount: the one made before, or a new one. */
export async function priceFor<
  Price extends { unitAmount: number; currency: string; every: Interval } & Pick<
    SubscriptionItem,
    'productId' | 'taxBehavior'
  >,
>(
  { db }: Reading,
  planCode: string,
  price: Price,
  create: (price: Price) => Promise<string>,
): Promise<string> {
  const { unitAmount, currency, every, productId, taxBehavior } = price;
  const terms = [unitAmount, currency, 'every', every.count, every.unit, productId, taxBehavior];
  const key = { planCode, terms: terms.join(' ').trim() };
  const made = await db.stripePrice.findFirst({ where: key });
  return (
    made?.id ?? (await db.stripePrice.create({ data: { ...key, id: await create(price) } })).id
  );
}
