// What staff can do with a finding: have it mended, or dismiss it.
import { keyOf, type Finding } from '../../domain/books/finding.js';
import { mended } from '../../domain/books/mend.js';
import { creditOn } from '../../domain/books/money.js';
import { isUuid } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import { retryPayment } from '../payments/retry-payment.js';
import { audit } from '../records/audit.js';
import { reopenEvents } from '../records/inbox.js';
import type { Change, Reading, Work } from '../records/ledger.js';
import { addCredit } from '../records/member-credit.js';
import { lockMember } from '../records/member.js';
import { readMembership } from '../records/membership.js';
import { saveTerms } from '../records/save-terms.js';
import { reviseCredit } from '../terms/plan-credit.js';
import { checkHolders, settingOf } from './check-books.js';
import type { StoredAccount } from './read-accounts.js';

const MENDED = 'Staff mended a finding of the books check';

/** It names the holder, since a finding is stored nowhere and must be worked out again. */
export function idOfFinding({ holder }: StoredAccount, finding: Finding): string {
  return `${holder.id}.${keyOf(finding)}`;
}

export function isFindingId(id: string): boolean {
  return isUuid(id.slice(0, 36)) && id[36] === '.';
}

export async function retryFinding(change: Change, id: string): Promise<void> {
  const open = await lockFinding(change, id);
  if (!open) return;
  const remedy = remedyFor(change, open.account, open.finding);
  if (!remedy)
    throw new Refusal(
      'conflict',
      'nothing_to_retry',
      'Tenure cannot mend this by itself. Do what its reason says, or dismiss it.',
    );
  await remedy({ ...change, quiet: true });
}

export async function dismissFinding(change: Change, id: string, note?: string): Promise<void> {
  const open = await lockFinding(change, id);
  if (!open) return;
  const { code, member, term, payment } = open.finding;
  await change.db.booksDismissal.createMany({
    data: { key: keyOf(open.finding) },
    skipDuplicates: true,
  });
  await audit(change, {
    action: 'finding.dismissed',
    reason: 'Dismissed by staff',
    note,
    memberId: member,
    termId: term ?? undefined,
    paymentId: payment ?? undefined,
    changes: { finding: { from: code, to: null } },
  });
}

/** Undefined when it has been mended or dismissed meanwhile. */
async function lockFinding(
  change: Change,
  id: string,
): Promise<{ account: StoredAccount; finding: Finding } | undefined> {
  const holder = await lockMember(change, id.slice(0, 36));
  const checked = (await checkHolders(change, [holder.id])).get(holder.id);
  const finding = checked?.findings.find((each) => keyOf(each) === id.slice(37));
  return checked && finding && { account: checked.account, finding };
}

/** What a retry would do, if it can do anything. */
export function remedyFor(
  reading: Reading,
  account: StoredAccount,
  finding: Finding,
): Work<unknown> | undefined {
  const { code, about, term: termId } = finding;
  if (code === 'invoice_without_term') {
    const id = account.invoices.find((invoice) => about.includes(invoice.id))?.eventId;
    return id ? (change) => reopenEvents(change, { id }) : undefined;
  }
  if (code === 'payment_without_term') {
    const payment = account.payments.find(({ id }) => id === finding.payment);
    const waits = payment?.purpose === 'term' && !payment.termId;
    return waits ? (change) => retryPayment(change, payment.id) : undefined;
  }
  if (code === 'excess_credit' && termId) {
    const { credited, paid } = creditOn(account, termId);
    const { id: memberId, credit } = account.holder;
    if (credit < credited - paid) return undefined;
    return async (change) => {
      const gained = Math.max(await reviseCredit(change, termId), -credit);
      await addCredit(change, gained, { memberId, termId, reason: MENDED });
    };
  }
  const after = mended(account, finding, settingOf(reading));
  return after && ((change) => saveMended(change, account, after));
}

async function saveMended(
  change: Change,
  before: StoredAccount,
  after: StoredAccount,
): Promise<void> {
  for (const { id, terms } of after.memberships.filter((m) => !before.memberships.includes(m)))
    await saveTerms(change, await readMembership(change, id), terms, {
      action: 'term.moved',
      reason: MENDED,
    });
}
