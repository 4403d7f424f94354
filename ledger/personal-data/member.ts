import { hasPart, type PersonName } from '../../domain/people/names.js';
import { Refusal } from '../../domain/refusal.js';
import type { Member } from '../../prisma/database.js';
import { seenMember } from '../members/seen-member.js';
import { joinedDaysOf } from '../records/joined.js';
import { isGone } from '../records/member.js';
import { rescheduleTermsOfRecipient } from '../records/reschedule-terms.js';
import type { Declaration } from './declaration.js';

const NOBODY = {
  ...{ email: null, name: null, givenName: null, familyName: null },
  ...{ notes: null, joinedOn: null, locale: null, fields: {}, contactId: null },
};

export const member = {
  tables: ['Member'],

  /** The survivor's details win, and its blanks are filled. */
  async merge(change, { from, to }) {
    const { db } = change;
    const duplicate = await db.member.findUniqueOrThrow({ where: { id: from } });
    const survivor = await db.member.findUniqueOrThrow({ where: { id: to } });
    const { email, mailStop, left } = survivor;
    // Whichever record won, someone would be written to after their death or lose what they paid for.
    if (isGone(duplicate) && duplicate.left !== left)
      throw new Refusal(
        'conflict',
        'member_left',
        `The duplicate is marked as ${duplicate.left}. Undo that first, or keep that record and merge this one into it.`,
      );
    // A contact has none of their own, so the households of both are the survivor's.
    await db.member.updateMany({
      where: { contactId: from, id: { not: to } },
      data: { contactId: to },
    });
    const isContact = (await db.member.count({ where: { contactId: to, id: { not: from } } })) > 0;
    const contacts = [survivor.contactId, duplicate.contactId].filter(
      (id) => id !== from && id !== to,
    );
    const contactId = isContact ? null : (contacts.find(Boolean) ?? null);
    const joined =
      (survivor.joinedOn ?? duplicate.joinedOn)
        ? await joinedDaysOf(change, [survivor, duplicate])
        : [];
    const keepsStop = !email || duplicate.mailStop !== 'bounced';
    await db.member.update({
      where: { id: from },
      data: { ...NOBODY, credit: 0, mergedIntoId: to },
    });
    await db.member.updateMany({ where: { mergedIntoId: from }, data: { mergedIntoId: to } });
    await db.member.update({
      where: { id: to },
      data: {
        email: email ?? duplicate.email,
        ...namesOfBoth(survivor, duplicate),
        notes: [...new Set([survivor.notes, duplicate.notes])].filter(Boolean).join('\n\n') || null,
        joinedOn: [...joined.values()].sort()[0] ?? null,
        locale: survivor.locale ?? duplicate.locale,
        fields: { ...(duplicate.fields as object), ...(survivor.fields as object) },
        contactId,
        mailStop: mailStop ?? (keepsStop ? duplicate.mailStop : null),
        announcements: survivor.announcements && duplicate.announcements,
        credit: { increment: duplicate.credit },
      },
    });
  },

  export: async (reading, member) => seenMember(reading, member, { withHidden: true }),

  async erase(change, { member, ids }) {
    const { db, now } = change;
    await rescheduleTermsOfRecipient(change, member.id);
    await db.member.updateMany({ where: { contactId: { in: ids } }, data: { contactId: null } });
    await db.member.updateMany({
      where: { id: { in: ids } },
      data: { ...NOBODY, mailStop: null, optOutToken: null, erasedAt: member.erasedAt ?? now },
    });
  },
} satisfies Declaration;

/** The duplicate's given and family names count only if they are parts of the name that stays. */
function namesOfBoth(survivor: Member, duplicate: Member): PersonName {
  const name = survivor.name ?? duplicate.name;
  const part = (key: 'givenName' | 'familyName'): string | null =>
    survivor[key] ?? (name && hasPart(name, duplicate[key]) ? duplicate[key] : null);
  return { name, givenName: part('givenName'), familyName: part('familyName') };
}
