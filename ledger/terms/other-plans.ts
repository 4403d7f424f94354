import { planNamed } from '../../domain/config/config.js';
import { trackOf, type Plan } from '../../domain/config/plan.js';
import { orRefusal, Refusal } from '../../domain/refusal.js';
import type { Reading } from '../records/ledger.js';
import type { StoredTerm } from '../records/term.js';
import { quotePlanChange, unusedIn } from './quote-plan-change.js';

export interface OtherPlan {
  plan: Plan;
  /** The price of moving now. Null where that cannot be done, or is for Stripe to say. */
  amount: number | null;
  /** If a new term would take this one's place, the unused money that `amount` allows for. */
  unused: number | null;
}

/** The plans that a term could move to. */
export function otherPlans(reading: Reading, term: StoredTerm): Promise<OtherPlan[]> {
  const track = trackOf(planNamed(reading.config, term.planCode));
  const plans = reading.config.plans.filter(
    (plan) =>
      trackOf(plan) === track &&
      !plan.archived &&
      (plan.code !== term.planCode || term.nextPlanCode),
  );
  return Promise.all(
    plans.map(async (plan) => {
      const quoted = await orRefusal(quotePlanChange(reading, term, plan.code));
      if (quoted instanceof Refusal) return { plan, amount: null, unused: null };
      return { plan, amount: quoted.price, unused: unusedIn(quoted) };
    }),
  );
}
