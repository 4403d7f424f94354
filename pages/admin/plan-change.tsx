// What staff are asked to confirm when they change a term's plan.
import { changeSubscription } from '../../billing/selling.js';
import {
  changePlan,
  type PlanChanged,
  type PlanChangeRequest,
} from '../../ledger/payments/change-plan.js';
import type { StoredTerm } from '../../ledger/records/term.js';
import { planSwitch } from '../../ledger/stripe/plan-switch.js';
import { quotePlanChange, unusedIn } from '../../ledger/terms/quote-plan-change.js';
import { Facts } from '../parts/blocks.js';
import { Money, named } from '../parts/values.js';
import type { Proposal, Proposing } from './previewed.js';

type Asked = Proposing & { body: PlanChangeRequest };

const WORDS = { question: 'Change the plan?', submit: 'Change the plan' };

export function changeHere({ body, reading }: Asked, term: StoredTerm): Proposal<PlanChanged> {
  const waits = (changed: StoredTerm): boolean =>
    changed.id === term.id && changed.planCode === term.planCode;
  return {
    ...WORDS,
    work: (change) => changePlan(change, term.id, body),
    explain: async ({ term: changed, paid }) => {
      if (waits(changed)) return <p>Nothing is paid now. The plan changes at the next renewal.</p>;
      const quoted = await quotePlanChange(reading, term, body.plan);
      const unused = unusedIn(quoted);
      return (
        <Facts
          of={{
            'Price of the new term': unused !== null && <Money amount={quoted.price + unused} />,
            'Less the unused part of what was paid': unused !== null && <Money amount={unused} />,
            'To pay': <Money amount={Math.max(quoted.price, 0)} />,
            'Recorded as received': (
              <strong>
                <Money amount={paid} />
              </strong>
            ),
          }}
        />
      );
    },
    done: ({ term: changed }) => ({
      to: `/admin/terms/${changed.id}`,
      notice: changed.nextPlanCode
        ? 'The plan changes at the next renewal.'
        : 'The plan was changed.',
    }),
  };
}

const DIFFERENCE = {
  charge: 'Stripe works out the difference and charges it now.',
  credit: 'Stripe works out the difference and keeps it as credit.',
  none: 'Nothing is charged now: the change is from the next renewal.',
};

/** Stripe prices the change and the term follows its news, so a preview can only check and explain. */
export async function changeInStripe(
  { body, dryRun, services, caller, reading }: Asked,
  term: StoredTerm,
): Promise<Proposal<PlanChanged>> {
  const { difference } = await planSwitch(reading, term.id, body);
  if (!dryRun) await changeSubscription(services, caller.actor, term.id, body);
  return {
    ...WORDS,
    work: () => Promise.resolve({ term, paid: 0, credited: 0 }),
    explain: () => (
      <p>
        The subscription moves to {named(reading.config.plans, body.plan)}. {DIFFERENCE[difference]}{' '}
        The term and its mail follow once Stripe has made the change.
      </p>
    ),
    done: () => 'Stripe has the change. The term follows in a moment.',
  };
}
