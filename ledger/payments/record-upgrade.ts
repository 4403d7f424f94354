import { randomUUID } from 'node:crypto';
import { isUuid } from '../../domain/fields.js';
import { orRefusal, Refusal } from '../../domain/refusal.js';
import type { Change } from '../records/ledger.js';
import { lockMember } from '../records/member.js';
import { openTerm } from '../records/membership.js';
import { storePayment, type Payment } from '../records/payment.js';
import { quotePlanChange } from '../terms/quote-plan-change.js';
import { applyPlanChange } from './change-plan.js';
import { paymentOf, type Sale } from './record-sale.js';

/** An upgrade applies when it is paid. If the term has changed since it was priced, the money is flagged. */
export async function recordUpgrade(
  change: Change,
  paid: Sale,
  upgrade: { termId: string; from?: string },
): Promise<Payment> {
  const { plan, paidAt } = paid.order;
  const holder = await lockMember(change, paid.holderId);
  const sale = { ...paid, holderId: holder.id, paymentId: paid.paymentId ?? randomUUID() };
  const exists =
    isUuid(upgrade.termId) &&
    (await change.db.term.count({ where: { id: upgrade.termId, memberId: holder.id } })) > 0;
  const opened = exists ? await openTerm(change, upgrade.termId) : null;
  // The plan may have left sale between the checkout and its payment.
  const config = {
    ...change.config,
    plans: change.config.plans.map((each) => ({ ...each, archived: false })),
  };
  const quoted =
    opened && opened.term.planCode === upgrade.from
      ? await orRefusal(quotePlanChange({ ...change, config, now: paidAt }, opened.term, plan.code))
      : null;

  if (!opened || !quoted || quoted instanceof Refusal) {
    const unused = { purpose: 'upgrade', termId: null, flag: 'upgrade_not_applied' } as const;
    return storePayment(change, { ...paymentOf(sale), amount: sale.amount ?? 0, ...unused });
  }
  await applyPlanChange(change, opened, quoted.order ? quoted : { ...quoted, credits: [] }, {
    ...sale,
    credit: undefined,
  });
  return change.db.payment.findUniqueOrThrow({ where: { id: sale.paymentId } });
}
