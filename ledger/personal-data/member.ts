import { Refusal } from '../../domain/refusal.js';
import type { Declaration } from './declaration.js';

export const member = {
  tables: ['Member'],

  /** The survivor's details win, and its blanks are filled. */
  async merge({ db }, { from, to }) {
    const duplicate = await db.member.findUniqueOrThrow({ where: { id: from } });
    const { email, name, mailStop, left } = await db.member.findUniqueOrThrow({
      where: { id: to },
    });
    // Whichever record won, someone would be written to after their death or lose what they paid for.
    if (duplicate.left && duplicate.left !== 'resigned' && duplicate.left !== left)
      throw new Refusal(
        'conflict',
        'member_left',
        `The duplicate is marked as ${duplicate.left}. Undo that first, or keep that record and merge this one into it.`,
      );
    const keepsStop = !email || duplicate.mailStop !== 'bounced';
    await db.member.update({
      where: { id: from },
      data: { email: null, name: null, credit: 0, mergedIntoId: to },
    });
    await db.member.updateMany({ where: { mergedIntoId: from }, data: { mergedIntoId: to } });
    await db.member.update({
      where: { id: to },
      data: {
        email: email ?? duplicate.email,
        name: name ?? duplicate.name,
        mailStop: mailStop ?? (keepsStop ? duplicate.mailStop : null),
        credit: { increment: duplicate.credit },
      },
    });
  },

  export: (_, member) => Promise.resolve(member),

  erase: ({ db, now }, { member, ids }) =>
    db.member.updateMany({
      where: { id: { in: ids } },
      data: {
        email: null,
        name: null,
        mailStop: null,
        optOutToken: null,
        erasedAt: member.erasedAt ?? now,
      },
    }),
} satisfies Declaration;
