import { TROUBLES } from '../../domain/messages/outcome.js';
import { OVERDUE_AFTER_SECONDS, readBacklog, type Queue } from '../../ledger/health/backlog.js';
import { readMailHealth } from '../../ledger/health/mail-health.js';
import { readMailStatus, type MailStatus } from '../../ledger/health/mail-status.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { counted, printable } from '../process/print.js';
import { findingsAbout, type Finding } from './finding.js';

const REPAIR = 'Make sure that a worker runs, then run "tenure reconcile".';

export async function checkBacklog(reading: Reading): Promise<Finding[]> {
  const { inbox, outbox, overdueTerms, overdueMail } = await readBacklog(reading);
  const { retrying } = await readMailHealth(reading);
  const status = await readMailStatus(reading);
  const attention = await reading.db.stripeEvent.count({ where: { state: 'attention' } });
  const findings = [
    checkQueue('Terms', overdueTerms, 'term', `${REPAIR} Access is right meanwhile.`),
    checkQueue('Inbox', inbox, 'Stripe event', REPAIR),
    checkQueue('Outbox', outbox, 'row', 'Make sure that a worker runs and reaches Temporal.'),
    ...mailFindings(status),
    !status.trouble &&
      !status.held &&
      checkQueue(
        'Mail',
        overdueMail,
        'message',
        retrying > 0
          ? 'The provider is not taking mail: lastError at /api/v1/messages?state=scheduled says why.'
          : `${REPAIR} If they are going out slowly, raise MAIL_RATE.`,
      ),
  ].filter((finding) => !!finding);
  if (attention === 0) return findings;
  const { warn } = findingsAbout('Payments');
  const fact = `${counted(attention, 'Stripe event')} could not be applied.`;
  return [...findings, warn(fact, '/api/v1/attention says what each needs.')];
}

function checkQueue(subject: string, queue: Queue, noun: string, remedy: string): Finding {
  const { ok, fail } = findingsAbout(subject);
  if (queue.oldestSeconds <= OVERDUE_AFTER_SECONDS) return ok('Nothing is overdue.');
  const minutes = counted(Math.floor(queue.oldestSeconds / 60), 'minute');
  return fail(`${counted(queue.count, noun)} waiting, the oldest for ${minutes}.`, remedy);
}

function mailFindings({ trouble, held, failed }: MailStatus): (Finding | null)[] {
  const { warn, fail } = findingsAbout('Mail');
  return [
    trouble &&
      fail(`Mail is kept but not going out: ${printable(trouble.error)}`, TROUBLES[trouble.kind]),
    held
      ? warn(
          held,
          'It goes on as the last 24 hours allow. If the provider allows more, raise MAIL_DAILY_LIMIT.',
        )
      : null,
    failed > 0
      ? warn(
          `${counted(failed, 'message')} failed in the past week.`,
          "The console's mailbox says why, and can send them again.",
        )
      : null,
  ];
}
