import type { Declaration } from './declaration.js';

export const apps = {
  tables: ['AppToken'],
  merge: "An app's token belongs to a sign-in, and goes where that does.",

  async export({ db }, { id }) {
    const where = { tokens: { some: { signIn: { memberId: id } } } };
    return (await db.app.findMany({ where, orderBy: { number: 'asc' } })).map(({ name }) => name);
  },

  // The rest go with their sign-ins. A request that is under way may hold an email as a hint.
  erase: ({ db }, { ids, addresses }) =>
    db.appToken.deleteMany({
      where: {
        signInId: null,
        OR: [...ids, ...addresses.map(({ email }) => email)].map((mark) => ({
          payload: { contains: `"${mark}"`, mode: 'insensitive' },
        })),
      },
    }),
} satisfies Declaration;

export const cards = {
  tables: ['Card'],
  merge: ({ db }, { from, to }) =>
    db.card.updateMany({ where: { memberId: from }, data: { memberId: to } }),
  export: 'A card is a random code, and shows what is exported already.',
  erase: ({ db }, { ids }) => db.card.deleteMany({ where: { memberId: { in: ids } } }),
} satisfies Declaration;
