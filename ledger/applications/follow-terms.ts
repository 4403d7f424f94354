import { takesPayment } from '../../domain/applications/application.js';
import { planNamed } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import { orRefusal } from '../../domain/refusal.js';
import {
  findApplication,
  lockApplication,
  setState,
  stillToPay,
  type Application,
} from '../records/application.js';
import type { Change } from '../records/ledger.js';
import { NOT_VOID } from '../records/term-filters.js';
import { seatMember } from '../seats/claim-seat.js';

/** Joins a member's applications to the terms that they now have, and reopens one whose term was voided. */
export async function followTerms(change: Change, memberId: string): Promise<void> {
  const { db, config } = change;
  const rows = await db.applicant.findMany({
    where: {
      memberId,
      seated: false,
      application: { state: { notIn: ['declined', 'withdrawn'] } },
    },
    orderBy: { application: { number: 'desc' } },
  });
  const tracks = new Set<string>();
  for (const { applicationId, position, planCode, termId } of rows) {
    const track = trackOf(planNamed(config, planCode));
    if (tracks.has(track)) continue;
    tracks.add(track);
    if (termId && (await db.term.count({ where: { id: termId, ...NOT_VOID } }))) continue;

    const application = await lockApplication(change, applicationId);
    const { state, createdAt } = application;
    const terms = await db.term.findMany({
      where: { memberId, membership: { track }, createdAt: { gte: createdAt }, ...NOT_VOID },
      orderBy: { number: 'asc' },
    });
    // While approval is awaited, a renewal of what they already have admits nobody.
    const term = terms.find((each) =>
      state === 'awaiting-approval'
        ? each.planCode === planCode
        : state === 'joined' || takesPayment(application, each.paidAt),
    );
    if (!term && !termId) continue;
    await db.applicant.update({
      where: { applicationId_position: { applicationId, position } },
      data: { termId: term?.id ?? null },
    });
    if (term && position === 0) await seatFamily(change, application, term.id);

    const isPaid = stillToPay(await findApplication(change, applicationId)).length === 0;
    if (isPaid && state !== 'joined')
      await setState(change, application, 'joined', { reason: 'Everyone in it has a term' });
    if (!isPaid && state === 'joined')
      await setState(change, application, 'awaiting-payment', {
        action: 'reopened',
        reason: 'Its term was taken back',
      });
  }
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
