import { randomUUID } from 'node:crypto';
import { chapterFor, planNamed } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import { Refusal } from '../../domain/refusal.js';
import { checkMix, type SeatChoice } from '../../domain/seats/kinds.js';
import { legacyTerm, manualTerm, type LegacyStatus } from '../../domain/terms/by-hand.js';
import { withDatedTerm } from '../../domain/terms/chain.js';
import { conditionsOf } from '../../domain/terms/conditions.js';
import type { Dates } from '../../domain/terms/edit.js';
import { followTerms } from '../applications/follow-terms.js';
import type { Change } from '../records/ledger.js';
import { lockMember, notErased } from '../records/member.js';
import { openMembership } from '../records/membership.js';
import { queueNotice } from '../records/notices.js';
import { saveTerms } from '../records/save-terms.js';
import { draftTerm, termIn, type StoredTerm } from '../records/term.js';

export interface TermByHand extends Dates {
  member: string;
  plan: string;
  source?: string;
  /** For the source `legacy` alone. */
  status?: LegacyStatus;
  chapter?: string | null;
  notes?: string | null;
  quantity?: number;
  seats?: Omit<SeatChoice, 'price'>[];
  welcome?: boolean;
  reason?: string;
}

export async function addTerm(change: Change, request: TermByHand): Promise<StoredTerm> {
  const { config, now } = change;
  const { source = 'manual', status, notes, quantity } = request;
  if (status && source !== 'legacy')
    throw Refusal.field('status_not_allowed', 'status', 'is only for legacy terms');
  const plan = planNamed(config, request.plan);
  // Nothing is paid for a term that is added by hand.
  const mix = (request.seats ?? []).map((choice) => ({ ...choice, price: 0 }));
  checkMix(plan, mix);
  const chapterCode = chapterFor(config, plan, request.chapter);
  const holder = notErased(await lockMember(change, request.member));
  const membership = await openMembership(change, {
    memberId: holder.id,
    track: trackOf(plan),
    chapterCode,
  });

  const conditions = conditionsOf(plan, config.organisation.timeZone);
  const given = { id: randomUUID(), now, conditions, dates: request };
  const term =
    source === 'legacy'
      ? legacyTerm(given, status ?? 'active')
      : manualTerm(given, membership.terms);
  const terms = withDatedTerm(
    membership.terms,
    draftTerm(term, { planCode: plan.code, source, notes, quantity }),
  );
  const cause = {
    action: 'term.created',
    termId: term.id,
    reason: 'Added by hand',
    note: request.reason,
    seats: { mix: request.seats ?? [], keepUnactivated: false },
  };
  const saved = termIn(await saveTerms(change, membership, terms, cause), term.id);
  await followTerms(change, holder.id);
  if (request.welcome)
    await queueNotice(change, { template: 'welcome', termId: term.id }, membership.recipients);
  return saved;
}
