import { planNamed } from '../../domain/config/config.js';
import { translatorFor, translatorForStaff } from '../../domain/languages/translator.js';
import {
  render,
  templateNamed,
  translatorOfLetter,
  type Letter,
} from '../../domain/messages/render.js';
import { linksOf, variablesOf } from '../../domain/messages/variables.js';
import { pricedAt, pricedFor } from '../../domain/terms/price.js';
import type { Member, Message } from '../../prisma/database.js';
import { findApplication } from '../records/application.js';
import { joinedDaysOf } from '../records/joined.js';
import type { Change } from '../records/ledger.js';
import { findMember } from '../records/member.js';
import { occasionsFor } from '../records/planned-messages.js';
import { seatVariablesOf } from '../records/seat-letters.js';
import type { StoredTerm } from '../records/term.js';
import { chargeOnRecord } from '../subscriptions/next-charge.js';
import { subscriptionBehind } from '../subscriptions/subscription-of.js';
import { moneyOfApplication, moneyOfTerm } from './money-variables.js';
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
  message: Message & { recipient: Member | null },
  { term, publicUrl, quoted }: Wording & { term: StoredTerm | null },
): Promise<Letter | null> {
  const { config, now } = change;
  const { organisation } = config;
  const { recipient, applicationId } = message;
  const application = applicationId ? await findApplication(change, applicationId) : null;
  const holderId = term?.memberId ?? application?.memberId;
  const holder =
    holderId && holderId !== recipient?.id ? await findMember(change, holderId) : recipient;
  const reader = recipient
    ? translatorFor(organisation, recipient.locale)
    : translatorForStaff(organisation);
  const t = translatorOfLetter(config, message.template, reader);
  const own = config.templates.filter(({ code }) => code === message.template);
  const joined = JSON.stringify(own).includes('joinedOn')
    ? await joinedDaysOf(change, [recipient ?? [], holder ?? []].flat())
    : null;
  const withJoined = (member: Member): Member => ({
    ...member,
    joinedOn: joined?.get(member.id) ?? null,
  });
  const ofTerm =
    term && recipient && (await moneyOfTerm(change, term, recipient, { publicUrl, t }));
  const { money, links: more } =
    ofTerm ??
    (application &&
      (await moneyOfApplication(change, application, { publicUrl, t, forStaff: !recipient }))) ??
    {};
  const planCode = term?.planCode ?? application?.applicants[0].planCode;
  // A reminder is about the price of the next term.
  const priced = (message.planned && ofTerm?.bill?.dues[0]?.term) || term;
  const about =
    holder && planCode
      ? {
          term,
          holder: withJoined(holder),
          plan: priced
            ? pricedFor(planNamed(config, planCode), priced, priced.paidAt)
            : pricedAt(planNamed(config, planCode), now, config),
        }
      : undefined;
  const isReminder =
    term && occasionsFor(change, term).find(({ key }) => key === message.key)?.isReminder;
  const seats = await seatVariablesOf(change, message, publicUrl);
  const secrets = { ...seats.secrets };
  if (message.planned && !organisation.renewUrl)
    secrets.renew = `${publicUrl}/renew/${await renewalTokenOf(change, message)}`;
  if (isReminder && recipient)
    secrets.optOut = `${publicUrl}/opt-out/${await optOutTokenOf(change, recipient)}`;
  const links = { ...linksOf(publicUrl, secrets, organisation.renewUrl), ...more };
  const subscription = term && (await subscriptionBehind(change, term));
  const next = subscription && { ...(await chargeOnRecord(change, subscription)), ...quoted };
  const charge = next
    ? {
        amount: next.amount === null ? null : t.money(next.amount, next.currency),
        exact: !!quoted,
        byInvoice: next.byInvoice,
      }
    : null;

  try {
    return render(
      templateNamed(config, message.template, reader.language),
      variablesOf({
        t,
        config,
        recipient: recipient ? withJoined(recipient) : { name: null, email: message.to, number: 0 },
        about,
        money,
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
