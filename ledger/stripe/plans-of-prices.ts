import { planNamed } from '../../domain/config/config.js';
import type { Plan } from '../../domain/config/plan.js';
import type { Item } from '../../domain/stripe/facts.js';
import type { Reading } from '../records/ledger.js';

export type WithPlan<Line> = Line & { plan: Plan };

/** The items whose price is a plan's, each with that plan. */
export async function listedItems<Line extends Item>(
  { db, config }: Reading,
  items: Line[],
): Promise<WithPlan<Line>[]> {
  const made = await db.stripePrice.findMany({
    where: { id: { in: items.flatMap(({ priceId }) => priceId ?? []) } },
  });
  return items.flatMap((item) => {
    const madeFor = made.find(({ id }) => id === item.priceId)?.planCode;
    const plan = config.plans.find(
      ({ code, stripePrices }) => code === madeFor || stripePrices.includes(item.priceId ?? ''),
    );
    return plan ? { ...item, plan } : [];
  });
}

/** For a subscription a listed price outranks `tenure_plan`, which a switch in Stripe leaves as it was. */
export async function subscribedItems<Line extends Item>(
  reading: Reading,
  items: Line[],
  named: string | undefined,
): Promise<WithPlan<Line>[]> {
  const listed = await listedItems(reading, items);
  if (listed.length > 0 || !named) return listed;
  return items.map((item) => ({ ...item, plan: planNamed(reading.config, named) }));
}
