import type { Declaration } from './declaration.js';

export const member = {
  tables: ['Member'],

  /** The survivor's details win, and its blanks are filled. */
  async merge({ db }, { from, to }) {
    const duplicate = await db.member.findUniqueOrThrow({ where: { id: from } });
    const { email, name, mailStop } = await db.member.findUniqueOrThrow({ where: { id: to } });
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
        // Nobody is written to after their death because they had two records.
        ...(duplicate.left === 'deceased' && { left: duplicate.left, leftAt: duplicate.leftAt }),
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
