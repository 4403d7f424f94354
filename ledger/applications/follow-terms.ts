import {
  isUnderWay,
  takesPayment,
  type ApplicationState,
} from '../../domain/applications/application.js';
import { planNamed } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import { orRefusal } from '../../domain/refusal.js';
import {
  chapterOf,
  findApplication,
  lockApplication,
  setState,
  stillToPay,
  type Applicant,
  type Application,
} from '../records/application.js';
import type { Change } from '../records/ledger.js';
import { NOT_VOID } from '../records/term-filters.js';
import { seatMember } from '../seats/claim-seat.js';
import { needsApproval } from './receive.js';

/** Joins a member's applications to the terms that they now have, and reopens one whose term was voided. */
export async function followTerms(change: Change, memberId: string): Promise<void> {
  const { db, config } = change;
  const rows = await db.applicant.findMany({
    where: {
      memberId,
      seated: false,
      application: { state: { notIn: ['declined', 'withdrawn'] } },
    },
    include: { application: { select: { state: true } } },
    orderBy: { application: { number: 'desc' } },
  });
  const tracks = new Set<string>();
  for (const row of rows) {
    const { applicationId, position, planCode, termId } = row;
    const track = trackOf(planNamed(config, planCode));
    if (tracks.has(track) && !isUnderWay({ state: row.application.state as ApplicationState }))
      continue;
    tracks.add(track);
    if (termId && (await db.term.count({ where: { id: termId, ...NOT_VOID } }))) continue;

    const application = await lockApplication(change, applicationId);
    const { state } = application;
    const found = await termThatAdmits(change, application, { ...row, memberId });
    if (!found && !termId) continue;
    // Opened again, it would give the same term at once.
    if (!found && (await db.payment.count({ where: { termId, amount: 0 } }))) {
      if (state === 'joined' && position === 0)
        await setState(change, application, 'withdrawn', { reason: 'Its term was taken back' });
      continue;
    }
    await giveTerm(change, application, position, found);

    const after = await findApplication(change, applicationId);
    const isPaid = stillToPay(after).length === 0;
    if (isPaid && state !== 'joined')
      await setState(change, application, 'joined', { reason: 'Everyone in it has a term' });
    if (!isPaid && state === 'joined') {
      const isUndecided = !after.approvedAt && (await needsApproval(change, after));
      await setState(change, application, isUndecided ? 'awaiting-approval' : 'awaiting-payment', {
        action: 'reopened',
        reason: 'Its term was taken back',
      });
    }
  }
}

/** A term that came, or moved to the plan, since they applied. More of what they had admits nobody. */
async function termThatAdmits(
  { db, config }: Change,
  application: Application,
  applicant: Pick<Applicant, 'planCode' | 'position'> & { memberId: string },
): Promise<string | null> {
  const { state, createdAt, approvedAt } = application;
  const { memberId, planCode } = applicant;
  const terms = await db.term.findMany({
    where: { memberId, membership: { track: trackOf(planNamed(config, planCode)) }, ...NOT_VOID },
    include: { planChanges: { where: { toPlanCode: planCode, at: { gte: createdAt } } } },
    orderBy: { number: 'asc' },
  });
  const found = terms.find((term) => {
    if (term.createdAt < createdAt && term.planChanges.length === 0) return false;
    if (state === 'lapsed' && !takesPayment(application, term.paidAt)) return false;
    const beside = terms.filter(({ membershipId }) => membershipId === term.membershipId);
    const isElsewhere = term.chapterCode !== chapterOf(config, application, applicant);
    if (isElsewhere && beside.some((each) => each.createdAt < createdAt)) return false;
    if (term.planCode === planCode) return true;
    return approvedAt
      ? !beside.some((each) => each.planCode === term.planCode && each.createdAt <= approvedAt)
      : state !== 'awaiting-approval';
  });
  return found?.id ?? null;
}

export async function giveTerm(
  change: Change,
  application: Application,
  position: number,
  termId: string | null,
): Promise<void> {
  await change.db.applicant.update({
    where: { applicationId_position: { applicationId: application.id, position } },
    data: { termId },
  });
  if (termId && position === 0) await seatFamily(change, application, termId);
}

/** Whoever finds no free seat stays in the household, and can be seated later. */
async function seatFamily(
  change: Change,
  { applicants }: Application,
  termId: string,
): Promise<void> {
  for (const { seated, memberId, planCode } of applicants) {
    if (!seated || !memberId) continue;
    const free = await change.db.seat.findFirst({
      where: { termId, planCode, status: 'created', invitedId: null },
      orderBy: { number: 'asc' },
    });
    if (free) await orRefusal(seatMember(change, free.id, memberId, 'Named in the application'));
  }
}
