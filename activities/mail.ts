import { ApplicationFailure } from '@temporalio/activity';
import pLimit from 'p-limit';
import type { AnnouncementProgress } from '../domain/announcements/announcement.js';
import { latest } from '../domain/calendar.js';
import type { Lane } from '../domain/messages/outcome.js';
import { nextCharge } from '../gateways/stripe/subscriptions.js';
import { recheckCopy } from '../ledger/announcements/copies.js';
import type { Envelope } from '../ledger/messages/envelope.js';
import { prepareMessage, type Prepared } from '../ledger/messages/prepare-message.js';
import { recordCaptured } from '../ledger/messages/record-outcome.js';
import { forgetSentLink, prepareSignIn } from '../ledger/sign-in/prepare-sign-in.js';
import { subscriptionToQuote } from '../ledger/subscriptions/next-charge.js';
import { sendSomeOf } from './announcements.js';
import type { Dependencies } from './dependencies.js';
import { Dispatcher } from './dispatcher.js';

export interface MailActivities {
  /** Gives the term's revision. If that is newer than the one given, nothing was sent. */
  sendPlanned(messageId: string, revision: number): Promise<number>;
  sendNotice(messageId: string): Promise<void>;
  sendSignIn(linkId: string): Promise<void>;
  /** Sends for a while, and says how the announcement then stands. */
  sendAnnouncement(announcementId: string): Promise<AnnouncementProgress>;
}

// A link lasts half an hour, so it does not wait for as long as other mail would.
const LONGEST_WAIT_OF_A_LINK = 60;

export function mailActivities(dependencies: Dependencies): MailActivities {
  const { ledger, log, mailer, publicUrl, stripe } = dependencies;
  const isIdempotent = mailer?.isIdempotent ?? true;
  // Hundreds wait for a batch at once, and would take every connection from the payments.
  const [inTurn, noticesInTurn] = [pLimit(4), pLimit(4)];

  const dispatcher =
    mailer &&
    new Dispatcher(ledger, mailer, ({ id, key, announcementId }, now) =>
      ledger.write<unknown>('workflow', async (current) => {
        const change = { ...current, now };
        if (key.startsWith('sign-in/')) return prepareSignIn(change, id, publicUrl, isIdempotent);
        return announcementId
          ? recheckCopy(change, id, isIdempotent)
          : prepareMessage(change, id, { publicUrl, isIdempotent });
      }),
    );

  /** Only Stripe knows a charge with its discounts and tax. A letter does not wait for it, though. */
  async function prepare(messageId: string, knownRevision?: number): Promise<Prepared> {
    const now = ledger.now();
    const limit = knownRevision === undefined ? noticesInTurn : inTurn;
    const id =
      stripe && (await limit(async () => subscriptionToQuote(await ledger.read(), messageId)));
    const quoted =
      stripe && id ? await limit(() => nextCharge(stripe, id)).catch(() => undefined) : undefined;
    return limit(() =>
      ledger.write('workflow', (change) =>
        prepareMessage({ ...change, now: latest(change.now, now) }, messageId, {
          publicUrl,
          knownRevision,
          quoted,
          isIdempotent,
        }),
      ),
    );
  }

  async function send(lane: Lane, prepared: () => Promise<Envelope | null>): Promise<void> {
    for (let envelope = await prepared(); envelope; envelope = await prepared()) {
      if (!dispatcher) return recordCaptured(await ledger.read(), [envelope.id]);
      const outcome = await dispatcher.send(envelope, lane);
      if (!outcome) continue;
      if (!('error' in outcome)) return;

      const grave = outcome.kind === 'rejected' || (outcome.kind === 'refused' && outcome.trouble);
      log[grave ? 'error' : 'warn'](
        { messageId: envelope.id, outcome: outcome.kind },
        'A message did not go out',
      );
      if (outcome.kind === 'rejected') return;
      const wait = outcome.kind === 'refused' ? outcome.retryAfterSeconds : undefined;
      // The provider's own words can name the recipient, so they stay out of the history.
      throw ApplicationFailure.create({
        type: 'MailNotSent',
        message: 'The message did not go out; its lastError says why',
        nextRetryDelay:
          wait && Math.min(wait, lane === 'sign-in' ? LONGEST_WAIT_OF_A_LINK : wait) * 1000,
      });
    }
  }

  return {
    async sendPlanned(messageId, knownRevision) {
      let revision = knownRevision;
      await send('planned', async () => {
        const prepared = await prepare(messageId, knownRevision);
        revision = prepared.revision;
        return prepared.envelope;
      });
      return revision;
    },

    sendNotice: (messageId) => send('notice', async () => (await prepare(messageId)).envelope),

    async sendSignIn(linkId) {
      await send('sign-in', () =>
        ledger.write('workflow', (change) =>
          prepareSignIn(change, linkId, publicUrl, isIdempotent),
        ),
      );
      if (mailer) await ledger.write('workflow', (change) => forgetSentLink(change, linkId));
    },

    sendAnnouncement: (id) => sendSomeOf(id, dependencies, dispatcher),
  };
}
