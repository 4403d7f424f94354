import type { AnnouncementProgress } from '../domain/announcements/announcement.js';
import type { MailOutcome } from '../domain/messages/outcome.js';
import { finishAnnouncement, listCopies, prepareCopies } from '../ledger/announcements/copies.js';
import type { Envelope } from '../ledger/messages/envelope.js';
import { recordCaptured } from '../ledger/messages/record-outcome.js';
import type { Work } from '../ledger/records/ledger.js';
import type { Dependencies } from './dependencies.js';
import { Dispatcher } from './dispatcher.js';

// Long enough that refilling costs little, and short enough for a worker that is told to stop.
const TURN_MS = 15_000;

/** Words one batch while those before it wait for their turn or their answer. */
export async function sendSomeOf(
  id: string,
  { ledger, mailer, publicUrl }: Dependencies,
  dispatcher: Dispatcher | null,
): Promise<AnnouncementProgress> {
  const until = Date.now() + TURN_MS;
  const write = <Result>(work: Work<Result>): Promise<Result> => ledger.write('workflow', work);
  let isListing = true;
  while (isListing && Date.now() < until)
    isListing = await write((change) => listCopies(change, id));

  const { isIdempotent = true, mostInRequest = 100, perSecond = 1 } = mailer ?? {};
  // A second's worth, so that a stop or an opt-out is not far behind.
  const most = Math.min(Math.ceil(mostInRequest * perSecond), 100);
  const underWay: Promise<unknown>[] = [];
  let [wait, isStopped] = [1, false];
  async function send(envelopes: Envelope[]): Promise<void> {
    if (!dispatcher)
      return recordCaptured(
        await ledger.read(),
        envelopes.map((each) => each.id),
      );
    for (const outcome of await Promise.all(
      envelopes.map((each) => dispatcher.send(each, 'announcement')),
    )) {
      if (outcome?.kind !== 'refused' && outcome?.kind !== 'unanswered') continue;
      const { retryAfterSeconds, trouble }: Partial<Extract<MailOutcome, { kind: 'refused' }>> =
        outcome.kind === 'refused' ? outcome : {};
      // One mailbox that asks to be tried later holds up no other.
      isStopped ||= outcome.kind === 'unanswered' || !!(trouble ?? retryAfterSeconds);
      wait = Math.max(wait, retryAfterSeconds ?? (outcome.kind === 'refused' ? 300 : 1));
    }
  }

  let after: number | null = 0;
  try {
    while (after !== null && !isListing && !isStopped && Date.now() < until) {
      const from: number = after;
      const { envelopes, last } = await write((change) =>
        prepareCopies(change, id, { after: from, most, publicUrl, isIdempotent }),
      );
      after = last;
      const sending = send(envelopes);
      // It is awaited below, perhaps only after it has failed.
      sending.catch(() => undefined);
      underWay.push(sending);
      await underWay.at(-2);
    }
  } finally {
    await Promise.all(underWay);
  }

  const { state, recipients, sent, sendAt } = await write((change) =>
    finishAnnouncement(change, id),
  );
  const waits = state === 'sending' && (isStopped || after === null);
  const next =
    state === 'scheduled'
      ? { at: sendAt.toISOString(), label: 'its time to go out' }
      : waits
        ? { at: new Date(+ledger.now() + wait * 1000).toISOString(), label: 'try again' }
        : null;
  return { state, recipients, sent, next };
}
