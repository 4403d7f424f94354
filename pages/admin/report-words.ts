// What the report and its lists both call things.
import { z } from 'zod';
import { NO_CHAPTER, type Config } from '../../domain/config/config.js';
import { day } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { METHODS } from '../../ledger/records/payment.js';
import { oldestYear } from '../../ledger/reports/head-counts.js';
import type { WayPaid } from '../../ledger/reports/income.js';
import { periodOf, type Days, type Period } from '../../ledger/reports/period.js';
import { named } from '../parts/values.js';

export const REPORT = '/admin/report';
export const days = z.object({ from: day.optional(), to: day.optional() });

export const WAYS: Record<WayPaid, string> = {
  ...METHODS,
  stripe: 'Online, by Stripe',
  unknown: 'Not recorded',
};

export function requirePeriod(reading: Reading, asked: Partial<Days>): Period {
  const period = periodOf(reading, asked);
  if (period instanceof Refusal) throw period;
  return period;
}

export function chapterName({ chapters }: Config, code: string): string {
  return code === NO_CHAPTER ? 'No chapter' : named(chapters, code);
}

export function yearName(period: Period, year: number): string {
  return year === oldestYear(period) ? `${year} or before` : String(year);
}

/** A chapter's report must not pass for the whole club's. */
export function clubName({ config, viewer }: Reading): string {
  const chapters = viewer?.chapters?.map((code) => chapterName(config, code)).join(' and ');
  return chapters ? `${config.organisation.name}, ${chapters} only` : config.organisation.name;
}
