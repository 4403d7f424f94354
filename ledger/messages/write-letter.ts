import { planNamed } from '../../domain/config/config.js';
import { render, templateNamed, type Letter } from '../../domain/messages/render.js';
import { linksOf, variablesOf } from '../../domain/messages/variables.js';
import type { Member, Message } from '../../prisma/database.js';
import type { Change } from '../records/ledger.js';
import { findMember } from '../records/member.js';
import { occasionsFor } from '../records/planned-messages.js';
import { seatVariablesOf } from '../records/seat-letters.js';
import type { StoredTerm } from '../records/term.js';
import { optOutTokenOf } from './opt-out.js';
import { renewalTokenOf } from './renewal-link.js';

/** Words a message. One whose template cannot be filled is recorded as failed, and gives null. */
export async function writeLetter(
  change: Change,
  message: Message & { recipient: Member },
  { term, publicUrl }: { term: StoredTerm | null; publicUrl: string },
): Promise<Letter | null> {
  const { config, now } = change;
  const { organisation } = config;
  const { recipient } = message;
  const about = term && {
    term,
    holder: await findMember(change, term.memberId),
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
  try {
    return render(
      templateNamed(config, message.template),
      variablesOf({ organisation, recipient, about: about ?? undefined, seats, links, now }),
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
