import { isUnderWay } from '../../domain/applications/application.js';
import { chapterFor, planNamed } from '../../domain/config/config.js';
import { Refusal } from '../../domain/refusal.js';
import { followTerms } from '../applications/follow-terms.js';
import { writeAbout } from '../applications/letters.js';
import { withdrawOthers } from '../applications/receive.js';
import { readHousehold } from '../dues/households.js';
import { retryPayment } from '../payments/retry-payment.js';
import {
  findApplication,
  lockApplication,
  setState,
  stillToPay,
  type Application,
} from '../records/application.js';
import { reopenEvents } from '../records/inbox.js';
import type { Change } from '../records/ledger.js';
import { notErased, notGone } from '../records/member.js';
import { lockStatements } from '../records/statement-line.js';
import { matchAgain } from '../statements/match-lines.js';
import { takeWhatIsFree } from './apply.js';

/** A declined or lapsed application can be approved too, which opens it again. `message` is for the applicant. */
export async function approve(change: Change, id: string, message?: string): Promise<Application> {
  await lockStatements(change);
  const before = await lockApplication(change, id);
  if (before.state === 'awaiting-payment' || before.state === 'joined') return before;
  if (before.state === 'unconfirmed' || before.state === 'withdrawn') throw wrongState(before);
  const people = before.applicants.flatMap(({ member }) =>
    member ? notGone(notErased(member)) : [],
  );
  // The chapter of one that had ended may have been removed.
  chapterFor(
    change.config,
    planNamed(change.config, before.applicants[0].planCode),
    before.chapterCode,
  );
  await withdrawOthers(change, before);
  await change.db.application.update({
    where: { id },
    data: { message: message || null, approvedAt: change.now },
  });
  await setState(change, before, 'awaiting-payment', {
    action: 'approved',
    reason: 'Approved by staff',
    note: message,
  });

  // Staff may have given them a term since it ended.
  for (const { id: memberId } of people) await followTerms(change, memberId);
  await placeEarlyMoney(change, await findApplication(change, id));
  const after = await takeWhatIsFree(change, await findApplication(change, id));
  // Someone who has now joined has the welcome.
  if (after.state !== 'joined' || message) await writeAbout(change, after, 'application-approved');
  return after;
}

async function placeEarlyMoney(change: Change, application: Application): Promise<void> {
  for (const { memberId, planCode } of stillToPay(application)) {
    const waiting = await change.db.payment.findFirst({
      where: { memberId: memberId ?? '', planCode, termId: null, status: 'paid', purpose: 'term' },
      orderBy: { number: 'asc' },
    });
    if (waiting) await retryPayment(change, waiting.id);
  }
  await reopenEvents(change, { state: 'attention', code: 'not_approved' });
  const { members } = await readHousehold(change, application.memberId ?? '');
  await matchAgain(
    change,
    members.map(({ id }) => id),
  );
}

export async function decline(change: Change, id: string, message?: string): Promise<Application> {
  const before = await lockApplication(change, id);
  if (before.state === 'declined') return before;
  if (!isUnderWay(before) || before.state === 'unconfirmed') throw wrongState(before);
  await change.db.application.update({
    where: { id },
    data: { message: message || null, approvedAt: null },
  });
  const after = await setState(change, before, 'declined', {
    reason: 'Declined by staff',
    note: message,
  });
  await writeAbout(change, after, 'application-declined');
  return findApplication(change, id);
}

export async function withdraw(change: Change, id: string): Promise<Application> {
  const before = await lockApplication(change, id);
  if (before.state === 'withdrawn') return before;
  if (!isUnderWay(before) || before.state === 'unconfirmed') throw wrongState(before);
  return setState(change, before, 'withdrawn', { reason: 'The application was withdrawn' });
}

function wrongState({ state }: Application): Refusal {
  return state === 'unconfirmed'
    ? new Refusal(
        'conflict',
        'application_unconfirmed',
        'The applicant has not yet opened the link that was mailed to them.',
      )
    : new Refusal('conflict', 'application_closed', `This application has ended as "${state}".`);
}
