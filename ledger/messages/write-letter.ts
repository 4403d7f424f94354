import { planNamed } from '../../domain/config/config.js';
import { render, templateNamed, type Letter } from '../../domain/messages/render.js';
import { linksOf, variablesOf } from '../../domain/messages/variables.js';
import { moneyInWords } from '../../domain/money.js';
import type { Member, Message } from '../../prisma/database.js';
import { joinedDaysOf } from '../records/joined.js';
import type { Change } from '../records/ledger.js';
import { findMember } from '../records/member.js';
import { occasionsFor } from '../records/planned-messages.js';
import { seatVariablesOf } from '../records/seat-letters.js';
import type { StoredTerm } from '../records/term.js';
import { chargeOnRecord } from '../subscriptions/next-charge.js';
import { subscriptionBehind } from '../subscriptions/subscription-of.js';
import { optOutTokenOf } from './opt-out.js';
import { renewalTokenOf } from './renewal-link.js';

export interface Wording {
  publicUrl: string;
  /** What Stripe says that the term's subscription will charge next. */
  quoted?: { amount: number; currency: string };
}

/** Words a message. One whose template cannot be filled is recorded as failed, and gives null. */
export async function writeLetter(
  change: Change,
  message: Message & { recipient: Member },
  { term, publicUrl, quoted }: Wording & { term: StoredTerm | null },
): Promise<Letter | null> {
  const { config, now } = change;
  const { organisation } = config;
  const { recipient } = message;
  const holder =
    term && term.memberId !== recipient.id ? await findMember(change, term.memberId) : recipient;
  const template = config.templates.find(({ code }) => code === message.template);
  const joined = JSON.stringify(template ?? '').includes('joinedOn')
    ? await joinedDaysOf(change, [recipient, holder])
    : null;
  const withJoined = (member: Member): Member => ({
    ...member,
    joinedOn: joined?.get(member.id) ?? null,
  });
  const about = term && {
    term,
    holder: withJoined(holder),
    plan: planNamed(config, term.planCode),
  };
  const isReminder =
    term && occasionsFor(change, term).find(({ key }) => key === message.key)?.isReminder;
  const seats = await seatVariablesOf(change, message, publicUrl);
  const secrets = { ...seats.secrets };
  if (message.planned && !organisation.renewUrl)
    secrets.renew = `${publicUrl}/renew/${await renewalTokenOf(change, message)}`;
  if (isReminder) secrets.optOut = `${publicUrl}/opt-out/${await optOutTokenOf(change, recipient)}`;
  const links = linksOf(publicUrl, secrets, organisation.renewUrl);
  const subscription = term && (await subscriptionBehind(change, term));
  const next = subscription && { ...(await chargeOnRecord(change, subscription)), ...quoted };
  const charge = next
    ? {
        amount: next.amount === null ? null : moneyInWords(next.amount, next.currency),
        exact: !!quoted,
        byInvoice: next.byInvoice,
      }
    : null;

  try {
    return render(
      templateNamed(config, message.template),
      variablesOf({
        config,
        recipient: withJoined(recipient),
        about: about ?? undefined,
        charge,
        seats,
        links,
        now,
      }),
      secrets,
    );
  } catch (error) {
    const lastError = error instanceof Error ? error.message : String(error);
    await change.db.message.update({
      where: { id: message.id },
      data: { state: 'failed', reason: 'template-error', lastError, finishedAt: now },
    });
    return null;
  }
}
