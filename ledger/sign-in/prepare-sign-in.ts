import { BLANK_CONFIG, type Config } from '../../domain/config/config.js';
import {
  translatorFor,
  translatorForStaff,
  type Translator,
} from '../../domain/languages/translator.js';
import {
  render,
  templateNamed,
  translatorOfLetter,
  type Letter,
} from '../../domain/messages/render.js';
import { linksOf, variablesOf, type Addressing } from '../../domain/messages/variables.js';
import {
  envelopeOnRecord,
  isPastRepeating,
  withdrawMessage,
  type Envelope,
} from '../messages/envelope.js';
import type { Change } from '../records/ledger.js';
import { lookUpMember } from '../records/member.js';
import { lookUpStaff } from '../records/staff.js';
import { armLink } from './links.js';

/** The letter for a sign-in link, which shares the link's id. Null when there is nobody to send it to. */
export async function prepareSignIn(
  change: Change,
  id: string,
  publicUrl: string,
  isIdempotent = true,
): Promise<Envelope | null> {
  const { db, config, now } = change;
  const link = await db.signInLink.findUnique({ where: { id } });
  const earlier = await db.message.findUnique({ where: { id } });
  if (earlier && earlier.state !== 'scheduled') return null;
  if (
    !link?.email ||
    link.expiresAt <= now ||
    (earlier && isPastRepeating(earlier, now, isIdempotent))
  ) {
    if (earlier) await withdrawMessage(change, earlier, 'no-longer-true');
    return null;
  }
  if (earlier) return envelopeOnRecord(change, earlier);

  const forStaff = link.purpose === 'staff';
  const member = forStaff ? null : await lookUpMember(change, link.memberId ?? link.email);
  const person = forStaff ? await lookUpStaff(change, link.email) : member;
  if (!person && link.purpose !== 'join' && link.purpose !== 'apply') return null;

  const template =
    link.purpose === 'apply' ? 'confirm-application' : link.memberId ? 'confirm-email' : 'sign-in';
  const to = (!link.memberId && person?.email) || link.email;
  // Anyone can ask for a link to any address, so a name that they typed is not put in the letter.
  const named = link.memberId ? null : (member ?? { name: person?.name ?? null });
  const recipient = { name: null, number: 0, ...named, email: to };
  const signIn = publicUrl + (await armLink(change, link));
  const links = linksOf(publicUrl, { signIn });
  const locale = member?.locale ?? link.locale;
  // The page that the link opens is then in the language of its letter.
  if (locale !== link.locale) await db.signInLink.update({ where: { id }, data: { locale } });
  const t = forStaff
    ? translatorForStaff(config.organisation)
    : translatorFor(config.organisation, locale);
  const letter = signInLetter(template, { t, config, recipient, links, now }, signIn);
  const message = {
    id,
    key: `sign-in/${link.purpose}`,
    template,
    planned: false,
    dueAt: link.createdAt,
    state: 'scheduled',
  };
  await db.message.create({
    data: { ...message, ...letter, to, recipientId: member?.id },
  });
  return { ...letter, id, to, inDoubtAs: null };
}

/** A club's wording that fails for someone, or leaves their link out, must not keep them from signing in. */
function signInLetter(
  name: string,
  addressing: Addressing & { t: Translator },
  signIn: string,
): Letter {
  const { t: reader, config } = addressing;
  const write = (wording: Config): Letter =>
    render(
      templateNamed(wording, name, reader.language),
      variablesOf({ ...addressing, t: translatorOfLetter(wording, name, reader) }),
      { signIn },
    );
  const usual = (): Letter => write(BLANK_CONFIG);
  try {
    const letter = write(config);
    return letter.text.includes(signIn) && letter.html.includes(signIn) ? letter : usual();
  } catch {
    return usual();
  }
}

/** Once a link is in someone's mailbox, there is no reason to keep a working copy. */
export async function forgetSentLink({ db }: Change, id: string): Promise<void> {
  await db.message.updateMany({ where: { id, state: 'sent' }, data: { text: null, html: null } });
}
