import type { ApplicationState } from '../../domain/applications/application.js';
import { planNamed, type Config } from '../../domain/config/config.js';
import { isUuid } from '../../domain/fields.js';
import type { FieldEdits } from '../../domain/people/field-values.js';
import { wholeName, type PersonName } from '../../domain/people/names.js';
import { Refusal } from '../../domain/refusal.js';
import type { SeatChoice } from '../../domain/seats/kinds.js';
import type {
  Applicant as ApplicantRow,
  Application as ApplicationRow,
  Prisma,
} from '../../prisma/database.js';
import { audit, type NewAuditEntry } from './audit.js';
import { lockName, type Change, type Reading } from './ledger.js';
import { lockMember, type Member } from './member.js';
import { enqueue } from './outbox.js';
/** What an applicant typed about one person. */
export type ApplicantDetails = Partial<PersonName> & { fields?: FieldEdits; locale?: string };

export type Applicant = Omit<ApplicantRow, 'details' | 'seats'> & {
  details: ApplicantDetails | null;
  seats: SeatChoice[];
  member: Member | null;
};

export type Application = Omit<ApplicationRow, 'state'> & {
  state: ApplicationState;
  /** The first is the one who applies. */
  applicants: [Applicant, ...Applicant[]];
};

export const WITH_APPLICANTS = {
  applicants: { include: { member: true }, orderBy: { position: 'asc' } },
} as const;

export function toApplication(
  row: Prisma.ApplicationGetPayload<{ include: typeof WITH_APPLICANTS }>,
): Application {
  return row as unknown as Application;
}

export async function lookUpApplication({ db }: Reading, id: string): Promise<Application | null> {
  const row = isUuid(id)
    ? await db.application.findUnique({ where: { id }, include: WITH_APPLICANTS })
    : null;
  return row && toApplication(row);
}

export async function findApplication(reading: Reading, id: string): Promise<Application> {
  const application = await lookUpApplication(reading, id);
  if (!application) throw Refusal.missing('application', id);
  return application;
}

/** Locks its people, as a sale would, then reads it as it stands under that lock. */
export async function lockApplication(change: Change, id: string): Promise<Application> {
  for (const { memberId } of (await findApplication(change, id)).applicants)
    if (memberId) await lockMember(change, memberId);
  await lockName(change, `application/${id.toLowerCase()}`);
  return findApplication(change, id);
}

export async function setState(
  change: Change,
  before: Application,
  state: ApplicationState,
  { action = state, ...why }: Pick<NewAuditEntry, 'reason' | 'note'> & { action?: string },
): Promise<Application> {
  const { id, memberId, applicants } = before;
  await change.db.application.update({ where: { id }, data: { state, since: change.now } });
  await audit(change, {
    ...why,
    action: `application.${action}`,
    memberId: memberId ?? undefined,
    changes: {
      application: { from: id, to: id },
      plan: { from: null, to: applicants[0].planCode },
      status: { from: action === 'received' ? null : before.state, to: state },
    },
  });
  await wakeApplication(change, id);
  return { ...before, state, since: change.now };
}

export function wakeApplication(change: Change, id: string): Promise<void> {
  return enqueue(change, { topic: 'application', subjectId: id, priority: 'normal' });
}

/** Those who have a plan of their own, and no term for it yet. */
export function stillToPay({ applicants }: Application): Applicant[] {
  return applicants.filter(({ seated, termId }) => !seated && !termId);
}

/** A plan that has a chapter of its own keeps it. */
export function chapterOf(
  config: Config,
  application: Application,
  applicant: Pick<Applicant, 'position' | 'planCode'>,
): string | null {
  const own = applicant.position > 0 && planNamed(config, applicant.planCode).chapter;
  return own || application.chapterCode;
}

export function nameOfApplicant({ member, details }: Applicant): string | null {
  return member?.name ?? details?.name ?? wholeName(details ?? {}) ?? member?.email ?? null;
}

/** With the link that confirms each, and every letter about it. */
export async function eraseApplications({ db }: Change, ids: string[]): Promise<void> {
  const where = { id: { in: ids } };
  await db.signInLink.deleteMany({ where });
  await db.message.deleteMany({ where });
  await db.application.deleteMany({ where });
}
