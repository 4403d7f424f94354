import { z } from 'zod';
import { isDay, isExact, roughDays, type Day } from '../calendar.js';
import { amount, code, day, duration, line, offset, text } from '../fields.js';

const monthDay = z
  .string()
  .refine((value) => isDay(`2001-${value}`), 'must be a day of every year, written like 10-01');

const length = duration.refine((value) => roughDays(value) > 0, 'must be longer than nothing');

const fixedRule = z.strictObject({
  kind: z.literal('fixed'),
  length: length.refine((value) => !isExact(value), 'must be whole days, months or years'),
  starts: monthDay,
  rollover: monthDay.optional(),
});

const termRule = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('rolling'), length, rollover: monthDay.optional() }),
  fixedRule,
  z
    .strictObject({ kind: z.literal('season'), firstDay: day, lastDay: day })
    .refine(({ firstDay, lastDay }) => firstDay <= lastDay, {
      path: ['lastDay'],
      error: 'must not be before firstDay',
    }),
  z.strictObject({ kind: z.literal('lifetime') }),
]);

const reminder = z.strictObject({
  template: code,
  anchor: z.enum(['start', 'end', 'cutoff']),
  offset,
  states: z
    .array(z.enum(['pending', 'active', 'expiring', 'expired']))
    .min(1)
    .max(4)
    .optional(),
});

const seatRule = z
  .strictObject({
    plan: code,
    count: z.int().min(0).max(100_000),
    method: z.enum(['copy', 'fixed_days']).default('copy'),
    days: z.int().min(1).max(36_525).optional(),
    paid: z.boolean().default(true),
    price: amount.optional(),
    codeLife: length.optional(),
  })
  .refine(({ method, days }) => (method === 'fixed_days') === (days !== undefined), {
    path: ['days'],
    error: 'is required for fixed_days seats, and only for those',
  });

const laterPrice = z
  .strictObject({ from: day.optional(), forTermsFrom: day.optional(), price: amount })
  .refine(({ from, forTermsFrom }) => !from !== !forTermsFrom, {
    path: ['from'],
    error: 'is required, or else forTermsFrom, but not both',
  });

export const SALES = ['open', 'renewal-only', 'staff'] as const;

export const planSchema = z
  .strictObject({
    code,
    name: line(200),
    description: text(2000).optional(),
    price: amount,
    prices: z.array(laterPrice).max(100).default([]),
    sale: z.enum(SALES).default('open'),
    approval: z.boolean().default(false),
    term: termRule,
    grace: duration.default('P0D'),
    settle: duration.default('P3D'),
    renewal: z.enum(['continuous', 'after-end', 'from-payment']).default('continuous'),
    strict: z.boolean().default(false),
    prorate: z.boolean().default(false),
    track: code.optional(),
    chapter: code.optional(),
    stripePrices: z.array(line(255)).max(100).default([]),
    reminders: z.array(reminder).max(20).optional(),
    seats: z.array(seatRule).max(10).default([]),
    seatRenewalGap: duration.default('P0D'),
    archived: z.boolean().default(false),
  })
  .refine(({ prorate, term }) => !prorate || term.kind === 'fixed' || term.kind === 'season', {
    path: ['prorate'],
    error: 'is only for fixed and season plans',
  });

export type Plan = z.output<typeof planSchema>;
export type TermRule = z.output<typeof termRule>;
export type FixedRule = z.output<typeof fixedRule>;
export type SeatRule = z.output<typeof seatRule>;
export type Renewal = Plan['renewal'];
export type Reminder = z.output<typeof reminder>;

export function trackOf(plan: Plan): string {
  return plan.track ?? plan.code;
}

/** The plan at its price for a payment and a term. Of the prices that apply, the latest day wins. */
export function pricedOn(plan: Plan, paidOn: Day, firstDay: Day = paidOn): Plan {
  let [since, price] = ['', plan.price];
  for (const each of plan.prices) {
    const day = each.from ?? each.forTermsFrom ?? '';
    if (day <= (each.from ? paidOn : firstDay) && day >= since) [since, price] = [day, each.price];
  }
  return { ...plan, price };
}
