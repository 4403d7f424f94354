// The letters about an application. Each is worded when it goes out, and only while it is true.
import type { ApplicationState } from '../../domain/applications/application.js';
import { findApplication, stillToPay, type Application } from '../records/application.js';
import type { Change, Reading } from '../records/ledger.js';
import { addresseeOf } from '../records/membership.js';
import { queueNotice } from '../records/notices.js';

const TRUE_WHILE = {
  'application-received': ['awaiting-approval'],
  'application-approved': ['awaiting-payment', 'joined'],
  'application-to-pay': ['awaiting-payment'],
  'application-reminder': ['awaiting-payment'],
  'application-declined': ['declined'],
  'application-lapsed': ['lapsed'],
  'application-new': ['awaiting-approval', 'awaiting-payment', 'joined'],
  'application-waiting': ['awaiting-approval'],
} satisfies Record<string, ApplicationState[]>;

type Template = keyof typeof TRUE_WHILE;

export const APPLICATION_LETTERS = Object.keys(TRUE_WHILE);

const TO_STAFF: Template[] = ['application-new', 'application-waiting'];
const ASK_FOR_MONEY: string[] = [
  'application-to-pay',
  'application-reminder',
  'application-lapsed',
];

/** Once for each template and `dueAt`. The caller holds the application's lock. */
export async function writeAbout(
  change: Change,
  application: Application,
  template: Template,
  dueAt = application.since,
): Promise<void> {
  const { id: applicationId, memberId } = application;
  const key = `${template}/${dueAt.getTime()}`;
  if (!memberId || (await change.db.message.count({ where: { applicationId, key } }))) return;
  const recipients = TO_STAFF.includes(template)
    ? await staffToTell(change, application)
    : [await addresseeOf(change, memberId)];
  // Someone who once resigned has now asked to come back.
  const asking = recipients.map((each) => ({ ...each, hasLeft: undefined }));
  await queueNotice(change, { template, key, applicationId }, asking);
}

/** Those who can decide on it, but for whoever is acting. A club with no staff hears at its reply address. */
async function staffToTell(
  { db, config, actor }: Change,
  { chapterCode }: Application,
): Promise<{ email: string }[]> {
  const staff = await db.staff.findMany({ where: { role: { not: 'read-only' } } });
  const { replyTo } = config.organisation;
  if (staff.length === 0) return replyTo ? [{ email: replyTo }] : [];
  return staff
    .filter(({ chapters }) => chapters.length === 0 || chapters.includes(chapterCode ?? ''))
    .filter(({ id }) => actor !== `staff:${id}`)
    .map(({ email }) => ({ email }));
}

export async function isStillTrue(
  reading: Reading,
  applicationId: string,
  template: string,
): Promise<boolean> {
  const application = await findApplication(reading, applicationId);
  if (!TRUE_WHILE[template as Template].some((state) => state === application.state)) return false;
  if (!ASK_FOR_MONEY.includes(template)) return true;
  // Nobody is chased while their bank debit is on its way.
  const debits = await reading.db.payment.findMany({
    where: {
      status: 'pending',
      memberId: { in: application.applicants.flatMap(({ memberId }) => memberId ?? []) },
    },
  });
  return stillToPay(application).some(
    (each) => !debits.some((debit) => debit.memberId === each.memberId),
  );
}
