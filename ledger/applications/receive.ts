import { planNamed } from '../../domain/config/config.js';
import { fieldsOf } from '../../domain/config/field.js';
import { trackOf } from '../../domain/config/plan.js';
import { schemaOf, valueIn } from '../../domain/people/field-values.js';
import { wholeName } from '../../domain/people/names.js';
import { renews } from '../../domain/terms/sale.js';
import { Prisma } from '../../prisma/database.js';
import { householdOf } from '../members/household.js';
import { addToHousehold, isSameName } from '../members/own-details.js';
import { updateMember } from '../members/update-member.js';
import {
  chapterOf,
  findApplication,
  setState,
  stillToPay,
  toApplication,
  WITH_APPLICANTS,
  type Applicant,
  type ApplicantDetails,
  type Application,
} from '../records/application.js';
import { asJson, type Change } from '../records/ledger.js';
import { lockMember, notErased, notGone, type Member } from '../records/member.js';
import { findMembership } from '../records/membership.js';

export type NewApplicant = Pick<Applicant, 'planCode'> &
  Partial<Pick<Applicant, 'memberId' | 'details' | 'seated' | 'quantity' | 'seats'>>;

export async function storeApplication(
  { db, now }: Change,
  head: Partial<Pick<Application, 'memberId' | 'email' | 'chapterCode'>>,
  applicants: NewApplicant[],
): Promise<Application> {
  const create = applicants.map(({ details, seats = [], ...rest }, position) => ({
    ...rest,
    position,
    seats: asJson(seats),
    details: details ? asJson(details) : undefined,
  }));
  return toApplication(
    await db.application.create({
      data: { ...head, state: 'unconfirmed', createdAt: now, since: now, applicants: { create } },
      include: WITH_APPLICANTS,
    }),
  );
}

/** Gives an application to its member, and makes members of the family. What is on record already stays. */
export async function takeDetails(
  change: Change,
  { id, applicants }: Application,
  memberId: string,
): Promise<Application> {
  const { db } = change;
  const lead = notGone(notErased(await lockMember(change, memberId)));
  for (const { position, details } of applicants) {
    const name = details?.name ?? wholeName(details ?? {}) ?? '';
    const member =
      position === 0
        ? lead
        : ((await householdOf(change, lead.id)).find((each) => isSameName(each.name, name)) ??
          (await addToHousehold(change, lead.id, { ...details, fields: {} })));
    await fillBlanks(change, notGone(member), details ?? {});
    await db.applicant.update({
      where: { applicationId_position: { applicationId: id, position } },
      data: { memberId: member.id, details: Prisma.DbNull },
    });
  }
  await db.application.update({ where: { id }, data: { memberId: lead.id, email: null } });
  return findApplication(change, id);
}

async function fillBlanks(
  change: Change,
  member: Member,
  { fields = {}, ...names }: ApplicantDetails,
): Promise<void> {
  // The configuration may have changed since the form was sent.
  const blanks = fieldsOf(change.config)
    .filter((field) => valueIn(member.fields, field.code) === null)
    .filter((field) => schemaOf(field).safeParse(fields[field.code]).success)
    .map(({ code }) => [code, fields[code]] as const);
  const edit = { ...(!member.name && names), fields: Object.fromEntries(blanks) };
  await updateMember(change, member.id, edit, 'Given in an application');
}

/** Starts an application whose people are members. */
export async function receive(change: Change, application: Application): Promise<Application> {
  await withdrawOthers(change, application);
  const waits = await needsApproval(change, application);
  return setState(change, application, waits ? 'awaiting-approval' : 'awaiting-payment', {
    action: 'received',
    reason: 'An application was made',
  });
}

/** It takes the place of its people's other applications on its tracks. */
export async function withdrawOthers(change: Change, application: Application): Promise<void> {
  const { db, config } = change;
  for (const { memberId, planCode } of stillToPay(application)) {
    const track = trackOf(planNamed(config, planCode));
    const codes = config.plans.filter((each) => trackOf(each) === track).map(({ code }) => code);
    const others = await db.application.findMany({
      where: {
        id: { not: application.id },
        state: { in: ['awaiting-approval', 'awaiting-payment'] },
        applicants: { some: { memberId, planCode: { in: codes }, seated: false, termId: null } },
      },
      include: WITH_APPLICANTS,
    });
    for (const each of others.map(toApplication))
      await setState(change, each, 'withdrawn', { reason: 'Another application took its place' });
  }
}

export async function needsApproval(change: Change, application: Application): Promise<boolean> {
  const { config, now } = change;
  for (const applicant of stillToPay(application)) {
    const plan = planNamed(config, applicant.planCode);
    const key = { track: trackOf(plan), chapterCode: chapterOf(config, application, applicant) };
    const held = await findMembership(change, { ...key, memberId: applicant.memberId ?? '' });
    if (plan.approval && !renews(config, plan, held?.terms ?? [], now)) return true;
  }
  return false;
}
