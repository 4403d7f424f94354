import type { MailReport } from '../../domain/messages/outcome.js';
import type { Change } from '../records/ledger.js';
import { lookUpMember } from '../records/member.js';
import { updateMember } from '../members/update-member.js';

/** A bounce or a complaint stops reminders to whoever has that address now. */
export async function recordReport(
  change: Change,
  { id, kind, providerId, to }: MailReport,
): Promise<void> {
  const { db } = change;
  // A repeat must not stop the mail of someone whom staff have since turned back on.
  if ((await db.mailReport.createMany({ data: { id }, skipDuplicates: true })).count === 0) return;
  const message = providerId ? await db.message.findFirst({ where: { providerId } }) : null;

  for (const address of message?.to ? [message.to] : to) {
    const member = await lookUpMember(change, address);
    // The person's own wish outlasts a change of address; a bounce does not.
    if (!member || kind === 'undelivered' || (member.mailStop && kind === 'bounced')) continue;
    await updateMember(
      change,
      member.id,
      { mailStop: kind },
      `Resend reported that a message ${kind === 'bounced' ? 'bounced' : 'was marked as spam'}`,
    );
  }
  if (message)
    await db.message.update({
      where: { id: message.id },
      data: { state: kind === 'complained' ? undefined : 'failed', reason: kind },
    });
}
