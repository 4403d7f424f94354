import { ApplicationFailure, heartbeat, sleep } from '@temporalio/activity';
import type { MailOutcome } from '../domain/messages/outcome.js';
import { nextCharge } from '../gateways/stripe/subscriptions.js';
import { bookMailSlot, takeFreeMailSlot } from '../ledger/messages/mail-gate.js';
import {
  prepareMessage,
  type Envelope,
  type Prepared,
} from '../ledger/messages/prepare-message.js';
import { recordOutcome } from '../ledger/messages/record-outcome.js';
import { forgetSentLink, prepareSignIn } from '../ledger/sign-in/prepare-sign-in.js';
import { subscriptionToQuote } from '../ledger/subscriptions/next-charge.js';
import type { Dependencies } from './dependencies.js';

export interface MailActivities {
  /** Gives the term's revision. If that is newer than the one given, nothing was sent. */
  sendPlanned(messageId: string, revision: number): Promise<number>;
  sendNotice(messageId: string): Promise<void>;
  sendSignIn(linkId: string): Promise<void>;
}

const HEARTBEAT_MS = 5000;

export function mailActivities({
  ledger,
  log,
  mailer,
  publicUrl,
  stripe,
}: Dependencies): MailActivities {
  /** Only Stripe knows a charge with its discounts and tax. A letter does not wait for it, though. */
  async function prepare(messageId: string, knownRevision?: number): Promise<Prepared> {
    const id = stripe && (await subscriptionToQuote(await ledger.read(), messageId));
    const quoted = stripe && id ? await nextCharge(stripe, id).catch(() => undefined) : undefined;
    return ledger.write('workflow', (change) =>
      prepareMessage(change, messageId, { publicUrl, knownRevision, quoted }),
    );
  }

  async function send(
    envelope: Envelope,
    awaitTurn: (perSecond: number) => Promise<void>,
  ): Promise<void> {
    let outcome: MailOutcome = { kind: 'captured' };
    if (mailer) {
      const { replyTo } = (await ledger.read()).config.organisation;
      // Most messages are gone before the first beat, and a beat is a billable action.
      const pulse = setInterval(heartbeat, HEARTBEAT_MS);
      try {
        await awaitTurn(mailer.perSecond);
        outcome = await mailer.send({ ...envelope, replyTo });
      } finally {
        clearInterval(pulse);
      }
    }
    await recordOutcome(await ledger.read(), envelope, outcome);
    if (outcome.kind === 'sent' || outcome.kind === 'captured') return;

    const grave =
      outcome.kind === 'rejected' || (outcome.kind === 'refused' && outcome.needsOperator);
    log[grave ? 'error' : 'warn'](
      { messageId: envelope.id, outcome: outcome.kind },
      'Resend did not take a message',
    );
    if (outcome.kind === 'rejected') return;
    const wait = outcome.kind === 'refused' ? outcome.retryAfterSeconds : undefined;
    // The provider's own words can name the recipient, so they stay out of the history.
    throw ApplicationFailure.create({
      type: 'MailNotSent',
      message: 'Resend did not take the message; its lastError says why',
      nextRetryDelay: wait && wait * 1000,
    });
  }

  const goFirst = async (perSecond: number): Promise<void> =>
    sleep(await bookMailSlot(ledger, perSecond));

  return {
    async sendPlanned(messageId, knownRevision) {
      const { envelope, revision } = await prepare(messageId, knownRevision);
      if (envelope) {
        await send(envelope, async (perSecond) => {
          while (!(await takeFreeMailSlot(ledger, perSecond)))
            await sleep((500 * (0.5 + Math.random())) / perSecond);
        });
      }
      return revision;
    },

    async sendNotice(messageId) {
      const { envelope } = await prepare(messageId);
      if (envelope) await send(envelope, goFirst);
    },

    async sendSignIn(linkId) {
      const envelope = await ledger.write('workflow', (change) =>
        prepareSignIn(change, linkId, publicUrl),
      );
      if (envelope) await send(envelope, goFirst);
      if (mailer) await ledger.write('workflow', (change) => forgetSentLink(change, linkId));
    },
  };
}
