// Nobody pays or gets access before approval. Renewals need none.
import { takesPayment } from '../../domain/applications/application.js';
import type { Plan } from '../../domain/config/plan.js';
import { renews } from '../../domain/terms/sale.js';
import { toApplication, WITH_APPLICANTS } from '../records/application.js';
import type { Change, Reading } from '../records/ledger.js';
import type { Membership } from '../records/membership.js';
import type { PaymentOrigin } from '../records/payment.js';
import type { StoredTerm } from '../records/term.js';
import { writeAbout } from './letters.js';
import { receive, storeApplication } from './receive.js';

interface Buyer {
  memberId?: string;
  chapterCode: string | null;
  /** Their terms on the plan's track, in the chapter that is bought. */
  held: StoredTerm[];
}

/** `unasked` when there is no application that says. */
export async function approvalOf(
  { db, config }: Reading,
  plan: Plan,
  { memberId, chapterCode, held }: Buyer,
  at: Date,
): Promise<'given' | 'withheld' | 'unasked'> {
  if (!plan.approval || renews(config, plan, held, at)) return 'given';
  const row =
    memberId &&
    (await db.application.findFirst({
      where: { applicants: { some: { memberId, planCode: plan.code, seated: false } } },
      include: WITH_APPLICANTS,
      orderBy: { number: 'desc' },
    }));
  if (!row) return 'unasked';
  // One chapter's staff do not admit anyone to another.
  const isHere =
    !chapterCode || [row.chapterCode ?? chapterCode, plan.chapter].includes(chapterCode);
  if (takesPayment(toApplication(row), at)) return isHere ? 'given' : 'unasked';
  return row.state === 'awaiting-approval' || row.state === 'declined' ? 'withheld' : 'unasked';
}

/**
 * Whether money that has come must wait. Staff who record it for someone who has not applied decide
 * by doing so. Money through Stripe brings an application, so that staff are asked.
 */
export async function mustWait(
  change: Change,
  { plan, paidAt, quantity }: { plan: Plan; paidAt: Date; quantity: number },
  { memberId, chapterCode, terms }: Membership,
  source: PaymentOrigin['source'],
): Promise<boolean> {
  const approval = await approvalOf(change, plan, { memberId, chapterCode, held: terms }, paidAt);
  if (approval !== 'unasked' || source === 'offline') return approval === 'withheld';
  const stored = await storeApplication(change, { memberId, chapterCode }, [
    { memberId, planCode: plan.code, quantity },
  ]);
  await writeAbout(change, await receive(change, stored), 'application-new');
  return true;
}
