import { addToInstant } from '../../domain/calendar.js';
import type { Caller } from '../../domain/callers/permissions.js';
import { planNamed } from '../../domain/config/config.js';
import { wholeName } from '../../domain/people/names.js';
import { Refusal } from '../../domain/refusal.js';
import { writeAbout } from '../applications/letters.js';
import { receive, storeApplication, takeDetails } from '../applications/receive.js';
import { outOfReach } from '../callers/authorise.js';
import { billForApplication } from '../dues/bills.js';
import { payDue } from '../dues/pay-due.js';
import { createMember, ownerOfEmail } from '../members/create-member.js';
import { updateMember } from '../members/update-member.js';
import { findApplication, wakeApplication, type Application } from '../records/application.js';
import type { Change } from '../records/ledger.js';
import { lockMember } from '../records/member.js';
import { requestLink } from '../sign-in/links.js';
import { checkApplication, type ApplicationRequest } from './check-application.js';

/** An application by staff, a key or a member who is signed in. It needs no link. */
export async function apply(
  change: Change,
  caller: Caller,
  request: ApplicationRequest,
): Promise<Application> {
  const application = await receiveFrom(change, caller, request);
  return announce(change, await takeWhatIsFree(change, application));
}

/** Without a word to anyone, for a member who goes straight on to pay by card. */
export async function receiveFrom(
  change: Change,
  caller: Caller,
  request: ApplicationRequest,
): Promise<Application> {
  const { email } = request;
  const named = request.member ?? caller.memberId;
  if (named && email)
    throw Refusal.field('email_not_allowed', 'email', 'cannot be given with a member');
  if (!named && !email)
    throw Refusal.field('member_required', 'member', 'is required, or else an email and a name');
  const member = named ? await lockMember(change, named) : await ownerOfEmail(change, email ?? '');
  if (!member && !request.name && !wholeName(request))
    throw Refusal.field('name_required', 'name', 'is required');

  if (caller.memberId) await limitApplications(change, caller.memberId);
  const { chapterCode, applicants } = await checkApplication(change, request, {
    byStaff: !caller.memberId,
    member,
  });
  const elsewhere = applicants.find(({ planCode, seated }) => {
    const { chapter } = planNamed(change.config, planCode);
    return (
      !seated && chapter && chapter !== chapterCode && caller.chapters?.includes(chapter) === false
    );
  });
  if (elsewhere) throw outOfReach(caller);
  // A website may pass on what a stranger typed, so an email alone changes nothing that is on record.
  if (named)
    await updateMember(
      change,
      named,
      { fields: applicants[0]?.details?.fields },
      'Given in an application',
    );
  const { id } =
    member ?? (await createMember(change, { ...applicants[0]?.details, email }, 'Applied'));
  const stored = await storeApplication(change, { chapterCode }, applicants);
  return receive(change, await takeDetails(change, stored, id));
}

const MOST_IN_A_DAY = 20;

/** Each one writes to the staff. */
async function limitApplications({ db, now }: Change, memberId: string): Promise<void> {
  const member = { OR: [{ id: memberId }, { contactId: memberId }] };
  const createdAt = { gt: addToInstant(now, '-PT24H', 'UTC') };
  if ((await db.application.count({ where: { member, createdAt } })) >= MOST_IN_A_DAY)
    throw new Refusal(
      'too-often',
      'too_many_applications',
      'You have made many applications today. Please ask the club.',
    );
}

/** A stranger's form. It does the same work for any address, and touches no member. */
export async function applyAsStranger(
  change: Change,
  request: ApplicationRequest,
): Promise<Application> {
  const { chapterCode, applicants } = await checkApplication(change, request, {
    byStaff: false,
    member: null,
  });
  const application = await storeApplication(
    change,
    { email: request.email, chapterCode },
    applicants,
  );
  await wakeApplication(change, application.id);
  return application;
}

export async function applyByLink(
  change: Change,
  request: ApplicationRequest & { email: string },
): Promise<void> {
  const { id } = await applyAsStranger(change, request);
  const { email, locale } = request;
  if (!(await requestLink(change, { id, purpose: 'apply', email, locale })))
    throw new Refusal(
      'too-often',
      'too_many_links',
      'Several links have just been sent to this address. Use one of those, or wait half an hour.',
    );
}

/** Once it may be paid, whoever has nothing to pay gets their term. */
export async function takeWhatIsFree(
  change: Change,
  application: Application,
): Promise<Application> {
  for (const due of (await billForApplication(change, application))?.dues ?? [])
    if (due.amount === 0) await payDue(change, due, { paidAt: change.now });
  return findApplication(change, application.id);
}

export async function announce(change: Change, application: Application): Promise<Application> {
  const { state } = application;
  if (state === 'awaiting-approval') await writeAbout(change, application, 'application-received');
  if (state === 'awaiting-payment') await writeAbout(change, application, 'application-to-pay');
  await writeAbout(change, application, 'application-new');
  return application;
}
