import type { MailOutcome } from '../../domain/messages/outcome.js';
import type { MailAnswer, MailRequest } from '../../domain/messages/request.js';
import type { Change, Reading } from '../records/ledger.js';

const FINISHED = { inDoubtSince: null, reason: null, lastError: null };
/** The provider does not have it, so its next try is a new request. */
const NOT_HANDED = { inDoubtSince: null, handedAt: null, requestKey: null };
export const NO_TROUBLE = { trouble: null, error: null, troubleAt: null };

const DEFERRAL_MS = 300_000;
// As long as mail servers try. Some answer for ever with "later" for a domain that does not exist.
const MOST_DEFERRED_MS = 5 * 86_400_000;

export async function recordCaptured({ db, now }: Reading, ids: string[]): Promise<void> {
  await db.message.updateMany({
    where: { id: { in: ids } },
    data: { ...FINISHED, finishedAt: now, state: 'captured' },
  });
}

/** Gives each message's outcome. */
export async function recordAnswer(
  change: Change,
  { key: requestKey, mails, isRepeat }: MailRequest,
  answer: MailAnswer,
): Promise<Map<string, MailOutcome>> {
  const { db, now } = change;
  const isEach = Array.isArray(answer);
  const outcomes = new Map(
    mails.map(({ id }, at): [string, MailOutcome] => {
      const outcome = isEach
        ? (answer[at] ?? { kind: 'unanswered', error: 'The answer was cut short' })
        : answer;
      return [id, outcome.kind === 'taken' ? { kind: 'sent', providerId: null } : outcome];
    }),
  );

  // A message that did go out is on record as such, whatever was decided meanwhile.
  const sent = [...outcomes].flatMap(([id, each]) =>
    each.kind === 'sent' ? { id, provider: each.providerId } : [],
  );
  if (sent.length > 0)
    await db.$executeRaw`
      UPDATE message SET state = 'sent', finished_at = ${now}, in_doubt_since = NULL, reason = NULL, last_error = NULL,
        provider_id = coalesce(sent.provider, provider_id)
      FROM jsonb_to_recordset(${JSON.stringify(sent)}::jsonb) AS sent(id uuid, provider text)
      WHERE message.id = sent.id AND (state = 'scheduled' OR in_doubt_since IS NOT NULL)`;

  const failures = new Map<MailOutcome, string[]>();
  for (const [id, each] of outcomes)
    if (each.kind !== 'sent') failures.set(each, [...(failures.get(each) ?? []), id]);
  for (const [outcome, ids] of failures) {
    if (!('error' in outcome)) continue;
    // To refuse a repeat as a whole says nothing about its first try.
    const staysInDoubt =
      outcome.kind === 'unanswered' || (outcome.kind === 'refused' && isRepeat && !isEach);
    const ends = outcome.kind === 'rejected' && (isEach || mails.length === 1);
    await db.message.updateMany({
      where: { id: { in: ids }, state: 'scheduled', requestKey },
      data: {
        lastError: outcome.error,
        ...(!staysInDoubt && NOT_HANDED),
        ...(ends && { state: 'failed', reason: 'rejected', finishedAt: now }),
      },
    });
    if (isEach && outcome.kind === 'refused' && !outcome.trouble) await defer(change, ids);
  }

  // Reminders that were moved on, and so left out of the repeat.
  const leftOut = { requestKey, state: 'scheduled', id: { notIn: [...outcomes.keys()] } };
  if (isRepeat && isEach) await db.message.updateMany({ where: leftOut, data: NOT_HANDED });
  else if (isRepeat && sent.length > 0)
    await db.message.updateMany({
      where: leftOut,
      data: { ...FINISHED, finishedAt: now, state: 'sent' },
    });
  return outcomes;
}

/** Their own mailboxes asked to be tried later. */
async function defer({ db, now }: Change, ids: string[]): Promise<void> {
  const where = { id: { in: ids }, state: 'scheduled' };
  const old = { lt: new Date(+now - MOST_DEFERRED_MS) };
  await db.message.updateMany({
    where: { ...where, OR: [{ dueAt: old }, { announcement: { sendAt: old } }] },
    data: { state: 'failed', reason: 'undelivered', finishedAt: now },
  });
  // Each turn of an announcement starts at its first copy, and enough of these would fill every turn.
  await db.message.updateMany({
    where: { ...where, announcementId: { not: null } },
    data: { dueAt: new Date(+now + DEFERRAL_MS) },
  });
}

/** What the answer says of the provider as a whole. */
export async function recordTrouble({ db, now }: Reading, outcomes: MailOutcome[]): Promise<void> {
  const [first] = outcomes;
  if (outcomes.some(({ kind }) => kind === 'sent'))
    await db.mailGate.updateMany({
      where: { trouble: { not: null } },
      data: NO_TROUBLE,
    });
  else if (first?.kind === 'unanswered' || (first?.kind === 'refused' && first.trouble)) {
    const trouble = first.kind === 'refused' ? first.trouble : 'outage';
    // The provider's words can name the recipient.
    await db.mailGate.updateMany({
      data: { trouble, error: first.error.replace(/\S+@\S+/g, '[address]'), troubleAt: now },
    });
  }
}
