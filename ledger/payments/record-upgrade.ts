import { isUuid } from '../../domain/fields.js';
import { isStopped } from '../../domain/terms/term.js';
import type { Change } from '../records/ledger.js';
import { lockMember } from '../records/member.js';
import { openTerm } from '../records/membership.js';
import { switchPlan } from '../terms/switch-plan.js';
import { paymentOf, type Sale } from './record-sale.js';
import { storePayment, type Payment } from '../records/payment.js';

/** An upgrade applies when it is paid. If the term has changed since it was priced, the money is flagged. */
export async function recordUpgrade(
  change: Change,
  sale: Sale,
  upgrade: { termId: string; from?: string },
): Promise<Payment> {
  const { plan, paidAt } = sale.order;
  const holder = await lockMember(change, sale.holderId);
  const exists =
    isUuid(upgrade.termId) &&
    (await change.db.term.count({ where: { id: upgrade.termId, memberId: holder.id } })) > 0;
  const opened = exists ? await openTerm(change, upgrade.termId) : null;
  const { term } = opened ?? {};
  const fits =
    term &&
    term.planCode === upgrade.from &&
    !isStopped(term) &&
    (!term.endsAt || term.endsAt > paidAt);

  const payment = await storePayment(change, {
    ...paymentOf({ ...sale, holderId: holder.id }),
    purpose: 'upgrade',
    amount: sale.amount ?? 0,
    ...(fits ? { termId: term.id } : { termId: null, flag: 'upgrade_not_applied' }),
  });
  if (opened && fits) {
    const cause = { reason: `An upgrade to "${plan.code}" was paid`, paymentId: payment.id };
    await switchPlan(change, opened.membership, { term, plan: plan.code, at: paidAt }, cause);
  }
  return payment;
}
