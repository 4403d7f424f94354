// The fields for how much of a plan is bought: a quantity, or a count of each kind of seat.
import type { VNode } from 'preact';
import { z } from 'zod';
import type { Values } from '../../api/http/guard.js';
import { count } from '../../api/http/inputs.js';
import type { Config } from '../../domain/config/config.js';
import type { Plan } from '../../domain/config/plan.js';
import { code, parseInput } from '../../domain/fields.js';
import type { Translator } from '../../domain/languages/translator.js';
import { MAX_SEATS, usesQuantity, type SeatChoice } from '../../domain/seats/kinds.js';
import { amountAsText } from '../../domain/words.js';
import { usePage } from '../frame/context.js';
import { money, rowsIn } from '../frame/inputs.js';
import { Field, Fields } from './form.js';
import { named } from './values.js';

export interface Order {
  quantity?: number;
  seats?: SeatChoice[];
}

/** For staff: every kind, with its count and the price of each seat that the plan does not include. */
export function SeatMixFields({ plan }: { plan: Plan }): VNode | null {
  const { plans, organisation } = usePage().config;
  if (plan.seats.length === 0) return null;
  return (
    <fieldset>
      <legend>Seats</legend>
      {usesQuantity(plan) && (
        <Field
          name="quantity"
          label="Quantity"
          type="number"
          value={1}
          hint="The plan's price is for each, and each is a seat unless you give counts below."
        />
      )}
      {plan.seats.map((rule, index) => (
        <Fields>
          <Field
            name={`seats.${index}.count`}
            label={`${named(plans, rule.plan)} seats`}
            type="number"
            value={rule.count || null}
            hint={rule.count > 0 && `The plan includes ${rule.count}.`}
          />
          <Field
            name={`seats.${index}.price`}
            label={`Price of each ${rule.count ? 'extra ' : ''}${named(plans, rule.plan)} seat`}
            type="money"
            value={
              rule.price === undefined ? null : amountAsText(rule.price, organisation.currency)
            }
          />
        </Fields>
      ))}
    </fieldset>
  );
}

/** For buyers: only what the plan has put a price on. */
export function buyerSeatFields(
  { plans, organisation }: Config,
  plan: Plan,
  chosen: Order,
  t: Translator,
): VNode[] {
  const priced = plan.seats.flatMap(({ plan: kind, price, count }, index) => {
    if (price === undefined) return [];
    const name = `seats.${index}.count`;
    const each = t.money(price, organisation.currency);
    return (
      <Field
        name={name}
        label={t('join.seatPrice', { plan: named(plans, kind), price: each, included: count })}
        type="number"
        value={chosen.seats?.find((seat) => seat.plan === kind)?.count ?? count}
      />
    );
  });
  if (priced.length > 0 || !usesQuantity(plan)) return priced;
  return [
    <Field name="quantity" label={t('join.quantity')} type="number" value={chosen.quantity ?? 1} />,
  ];
}

/** Prices are read only when a currency is given, which is for staff alone. */
export function orderIn(values: Values, plan: Plan, currency?: string): Order {
  const rows = rowsIn(values, 'seats')
    .slice(0, plan.seats.length)
    .map((row, index) => ({ ...row, plan: plan.seats[index]?.plan }));
  const seat = z.object({
    plan: code,
    count: count(0, MAX_SEATS).optional(),
    price: currency ? money(currency).optional() : z.undefined().catch(undefined),
  });
  const order = parseInput(
    z.object({ quantity: count(1, MAX_SEATS).optional(), seats: z.array(seat) }),
    { quantity: values.quantity, seats: rows },
  );
  const seats = order.seats.flatMap(({ count, ...rest }) =>
    count === undefined ? [] : { ...rest, count },
  );
  return {
    quantity: usesQuantity(plan) ? order.quantity : undefined,
    seats: seats.length > 0 ? seats : undefined,
  };
}
