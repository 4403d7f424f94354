import { chapterFor } from '../../domain/config/config.js';
import { trackOf, type Plan } from '../../domain/config/plan.js';
import { Refusal } from '../../domain/refusal.js';
import { renews, requireOnSaleTo } from '../../domain/terms/sale.js';
import { approvalOf } from '../applications/approval.js';
import type { Reading } from '../records/ledger.js';
import type { Member } from '../records/member.js';
import { findMembership } from '../records/membership.js';
import { findTerm } from '../records/term.js';

/** Refuses a checkout for a plan that is not on sale to its buyer, or that awaits approval. */
export async function requireMayBuy(
  reading: Reading,
  plan: Plan,
  holder: Member | null,
  request: { upgrade?: string; chapter?: string | null; byPayer?: boolean; byStranger?: boolean },
): Promise<void> {
  const { config, now } = reading;
  if (plan.sale === 'open' && !plan.approval) return;
  const chapterCode = request.upgrade
    ? (await findTerm(reading, request.upgrade)).chapterCode
    : chapterFor(config, plan, request.chapter);
  const memberId = holder?.id;
  const key = { track: trackOf(plan), chapterCode };
  const held = (memberId && (await findMembership(reading, { ...key, memberId }))?.terms) || [];
  // Staff may have made an application for a plan that only they sell.
  const isInvited =
    memberId &&
    (await reading.db.applicant.count({
      where: {
        memberId,
        planCode: plan.code,
        seated: false,
        termId: null,
        application: { state: 'awaiting-payment' },
      },
    }));
  if ((request.byPayer || request.byStranger) && !isInvited)
    requireOnSaleTo(plan, renews(config, plan, held, now));
  if ((await approvalOf(reading, plan, { memberId, chapterCode, held }, now)) !== 'given')
    throw new Refusal(
      'conflict',
      'approval_required',
      `${plan.name} needs the club's approval first. Apply for it, and pay once that is given.`,
    );
}
