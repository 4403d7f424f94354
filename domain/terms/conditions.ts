import { daysDuration } from '../calendar.js';
import type { Plan, TermRule } from '../config/plan.js';
import type { Conditions } from './term.js';

export const MAX_DURATION_DAYS = 36_525;

/** What one payment may decide for itself. */
export interface Overrides {
  durationDays?: number;
  strict?: boolean;
}

export function conditionsOf(plan: Plan, timeZone: string, overrides: Overrides = {}): Conditions {
  const { renewal, grace, settle } = plan;
  const rule = withDuration(plan.term, overrides.durationDays);
  const strict = plan.strict || overrides.strict;
  return { rule: strict ? withoutRollover(rule) : rule, renewal, grace, settle, timeZone };
}

function withDuration(rule: TermRule, days: number | undefined): TermRule {
  if (days === undefined) return rule;
  const length = daysDuration(days);
  return rule.kind === 'rolling' ? { ...rule, length } : { kind: 'rolling', length };
}

function withoutRollover(rule: TermRule): TermRule {
  if (rule.kind === 'rolling') return { kind: rule.kind, length: rule.length };
  if (rule.kind === 'fixed') return { kind: rule.kind, length: rule.length, starts: rule.starts };
  return rule;
}
