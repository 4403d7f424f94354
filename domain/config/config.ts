import { z } from 'zod';
import { isTimeZone } from '../calendar.js';
import { code, email, line, text } from '../fields.js';
import { language, locale } from '../languages/locale.js';
import { Refusal } from '../refusal.js';
import { bankSchema } from './bank.js';
import { fieldSchema, MAX_FIELDS } from './field.js';
import { planSchema, type Plan } from './plan.js';

/** In a filter, this stands for terms that have no chapter. */
export const NO_CHAPTER = 'none';

const organisation = z.strictObject({
  name: line(200),
  timeZone: z.string().max(64).refine(isTimeZone, 'must be a zone such as Europe/Paris'),
  currency: z
    .string()
    .toLowerCase()
    .refine(
      (value) => Intl.supportedValuesOf('currency').includes(value.toUpperCase()),
      'must be a currency code such as usd',
    ),
  locale: locale.optional(),
  sendAt: z
    .string()
    .regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time of day such as 09:00')
    .default('09:00'),
  colour: z
    .string()
    .regex(/^#[\da-f]{6}$/i, 'must be a colour such as "#1d5c63"')
    .optional(),
  logo: z
    .string()
    .regex(/^[\da-f]{20}$/, 'must be as the console set it, when the logo was uploaded')
    .optional(),
  address: text(500).optional(),
  bank: bankSchema.optional(),
  howToPay: text(2000).optional(),
  replyTo: email.optional(),
  renewUrl: z
    .url({ protocol: /^https?$/ })
    .max(2000)
    .optional(),
});

const chapter = z.strictObject({
  code: code.refine((value) => value !== NO_CHAPTER, `"${NO_CHAPTER}" is kept for filters`),
  name: line(200),
});

const group = z.strictObject({
  code,
  name: line(200),
  permissions: z.array(line(100)).max(500).default([]),
});

export const grantSchema = z.strictObject({
  plan: code,
  group: code,
  name: line(200).optional(),
  enabled: z.boolean().default(true),
  trials: z.boolean().default(true),
  grace: z.boolean().default(true),
});

const template = z.strictObject({
  code,
  language: language.optional(),
  subject: line(300),
  text: text(20_000).min(1, 'must not be empty'),
  html: text(100_000).optional(),
});

export const configSchema = z.strictObject({
  organisation,
  chapters: z.array(chapter).max(2000).default([]),
  groups: z.array(group).max(1000).default([]),
  fields: z.array(fieldSchema).max(MAX_FIELDS).default([]),
  plans: z.array(planSchema).max(1000),
  grants: z.array(grantSchema).max(5000).default([]),
  templates: z.array(template).max(300).default([]),
});

export type Config = z.output<typeof configSchema>;
export type Organisation = Config['organisation'];
export type Grant = Config['grants'][number];
export type Template = Config['templates'][number];

/** Tells a template's versions apart: `welcome`, `welcome/de`. */
export function versionOf({ code, language }: Pick<Template, 'code' | 'language'>): string {
  return language ? `${code}/${language}` : code;
}

/** What an installation has until its own configuration is applied. */
export const BLANK_CONFIG: Config = configSchema.parse({
  organisation: { name: 'Our club', timeZone: 'UTC', currency: 'usd' },
  plans: [],
});

export function planNamed(config: Config, name: string): Plan {
  const plan = config.plans.find(({ code }) => code === name);
  if (!plan) throw Refusal.missing('plan', name);
  return plan;
}

export function planOnSale(config: Config, name: string): Plan {
  const plan = planNamed(config, name);
  if (plan.archived) throw Refusal.field('plan_archived', 'plan', `"${name}" is archived`);
  return plan;
}

/** The chapter that was asked for, else the plan's own. Null asks for none. */
export function chapterFor(config: Config, plan: Plan, asked?: string | null): string | null {
  if (asked === undefined) return plan.chapter ?? null;
  if (asked === null || config.chapters.some(({ code }) => code === asked)) return asked;
  throw Refusal.missing('chapter', asked);
}
