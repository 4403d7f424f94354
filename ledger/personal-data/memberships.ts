import { listMemberships } from '../memberships/list-memberships.js';
import { allRows } from '../records/lists.js';
import { openMembership } from '../records/membership.js';
import { moveTerms } from '../records/move-terms.js';
import { rescheduleTermsOfRecipient } from '../records/reschedule-terms.js';
import { listTerms } from '../terms/list-terms.js';
import type { Declaration } from './declaration.js';

export const memberships = {
  tables: ['Membership', 'Manager'],

  async merge({ db }, { from, to }) {
    const managing = await db.manager.findMany({ where: { memberId: from } });
    await db.manager.createMany({
      data: managing.map((each) => ({ ...each, memberId: to })),
      skipDuplicates: true,
    });
    await db.manager.deleteMany({ where: { memberId: from } });
    await db.manager.deleteMany({
      where: { memberId: to, membership: { memberId: { in: [from, to] } } },
    });
  },

  export: (reading, { id }) => listMemberships(reading, id),

  async erase(change, { member, ids }) {
    await rescheduleTermsOfRecipient(change, member.id);
    await change.db.manager.deleteMany({ where: { memberId: { in: ids } } });
  },
} satisfies Declaration;

export const terms = {
  tables: ['Term'],

  async merge(change, { from: memberId, to: survivor }) {
    for (const key of await change.db.membership.findMany({ where: { memberId } })) {
      const from = await openMembership(change, key);
      const to = await openMembership(change, { ...key, memberId: survivor });
      const cause = { action: 'term.moved', reason: 'Two records of the holder were merged' };
      await moveTerms(change, { terms: from.terms, from, to }, cause);
    }
    await rescheduleTermsOfRecipient(change, survivor);
  },

  export: (reading, { id }) =>
    allRows((list) => listTerms(reading, { member: id, withVoid: true }, list)),

  erase: ({ db }, { ids }) =>
    db.term.updateMany({ where: { memberId: { in: ids } }, data: { notes: null } }),
} satisfies Declaration;
