import { planNamed } from '../../domain/config/config.js';
import { trackOf, type Plan } from '../../domain/config/plan.js';
import { Refusal } from '../../domain/refusal.js';
import type { Reading } from '../ledger.js';
import { quotePlanChange } from './change-plan.js';
import type { StoredTerm } from './stored-term.js';

/** The plans that a term could move to, each with the price of moving now where that is ours to say. */
export function otherPlans(
  reading: Pick<Reading, 'config' | 'now'>,
  term: StoredTerm,
): { plan: Plan; amount: number | null }[] {
  const track = trackOf(planNamed(reading.config, term.planCode));
  return reading.config.plans
    .filter(
      (plan) =>
        trackOf(plan) === track &&
        !plan.archived &&
        (plan.code !== term.planCode || term.nextPlanCode),
    )
    .map((plan) => {
      try {
        return { plan, amount: quotePlanChange(reading, term, plan.code) };
      } catch (error) {
        if (error instanceof Refusal) return { plan, amount: null };
        throw error;
      }
    });
}
