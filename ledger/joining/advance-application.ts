import {
  isUnderWay,
  stepsOfApplication,
  type ApplicationSchedule,
} from '../../domain/applications/application.js';
import { followTerms } from '../applications/follow-terms.js';
import { writeAbout } from '../applications/letters.js';
import { billForApplication } from '../dues/bills.js';
import {
  eraseApplications,
  findApplication,
  lockApplication,
  lookUpApplication,
  setState,
  stillToPay,
  type Application,
} from '../records/application.js';
import type { Change } from '../records/ledger.js';
import { isGone } from '../records/member.js';
import { takeWhatIsFree } from './apply.js';

const ERASED: ApplicationSchedule = { state: 'erased', member: null, plan: null, next: null };

/** Takes the step that is due, and says what the application now waits for. Safe to repeat. */
export async function advanceApplication(change: Change, id: string): Promise<ApplicationSchedule> {
  const { config, now } = change;
  const found = await lookUpApplication(change, id);
  if (!found) return ERASED;
  // An import gives terms without looking for applications.
  for (const { memberId } of stillToPay(await lockApplication(change, id)))
    if (memberId) await followTerms(change, memberId);

  let application = await closeIfOver(change, await findApplication(change, id));
  const steps = stepsOfApplication(application, config.organisation.timeZone);
  // After an outage, only the latest of the steps that were missed is still worth taking.
  const due = steps.findLast(({ at }) => at <= now);
  switch (due?.does) {
    case 'erase':
      await eraseApplications(change, [id]);
      return ERASED;
    case 'remind-staff':
      await writeAbout(change, application, 'application-waiting', due.at);
      break;
    case 'remind-applicant':
      await writeAbout(change, application, 'application-reminder', due.at);
      break;
    case 'lapse':
      application = await setState(change, application, 'lapsed', {
        reason: 'It was not paid in time',
      });
      await writeAbout(change, application, 'application-lapsed');
      break;
    case undefined:
  }
  const next = steps.find(({ at }) => at > now);
  return {
    state: application.state,
    member: application.memberId,
    plan: application.applicants[0].planCode,
    next: next ? { at: next.at.toISOString(), label: next.label } : null,
  };
}

/** Its people, its plans and their prices may have changed since it was made. */
async function closeIfOver(change: Change, before: Application): Promise<Application> {
  if (!isUnderWay(before)) return before;
  // Someone who had resigned before they applied is asking to come back.
  const hasLeft = before.applicants.some(
    ({ member }) =>
      member && (isGone(member) || (!!member.leftAt && member.leftAt > before.createdAt)),
  );
  if (hasLeft) return setState(change, before, 'withdrawn', { reason: 'Someone in it has left' });

  const application = await takeWhatIsFree(change, before);
  if (application.state !== 'awaiting-payment' || (await billForApplication(change, application)))
    return application;
  const hasJoined = application.applicants.some(({ termId }) => termId);
  return setState(change, application, hasJoined ? 'joined' : 'lapsed', {
    reason: 'Nothing that it asks for is left to buy',
  });
}
