import { Prisma } from '../../prisma/database.js';
import { listApplications } from '../applications/list-applications.js';
import { priceApplications } from '../dues/bills.js';
import { withdrawNeedless } from '../dues/needless.js';
import { eraseApplications, wakeApplication } from '../records/application.js';
import { allRows } from '../records/lists.js';
import { idsOf } from '../records/member.js';
import { byAddress, type Declaration } from './declaration.js';

export const applications = {
  tables: ['Application', 'Applicant'],

  async merge(change, { from, to }) {
    const { db } = change;
    await db.application.updateMany({ where: { memberId: from }, data: { memberId: to } });
    await db.applicant.updateMany({ where: { memberId: from }, data: { memberId: to } });
    await withdrawNeedless(change, to);
  },

  async export(reading, { id }) {
    const all = await allRows((list) => listApplications(reading, { member: id }, list));
    return priceApplications(reading, all);
  },

  /** Their own go whole. From someone else's, they go, and so do the letters that name them. */
  async erase(change, person) {
    const { db } = change;
    const theirs = { in: person.ids };
    const unconfirmed = await db.$queryRaw<{ id: string }[]>`
      SELECT id FROM application
      WHERE ${byAddress(person, Prisma.sql`application.email = address.email`, Prisma.sql`created_at`)}`;
    const named = await db.application.findMany({
      where: { applicants: { some: { memberId: theirs } } },
    });
    const isOwn = ({ memberId }: { memberId: string | null }): boolean =>
      person.ids.includes(memberId ?? '');
    await eraseApplications(
      change,
      [...unconfirmed, ...named.filter(isOwn)].map(({ id }) => id),
    );
    await db.applicant.deleteMany({ where: { memberId: theirs } });
    const applicationId = { in: named.map(({ id }) => id) };
    await db.message.updateMany({
      where: { applicationId },
      data: { subject: null, text: null, html: null },
    });
    await db.application.updateMany({ where: { id: applicationId }, data: { message: null } });
    // The log has the same message.
    for (const { memberId } of named)
      if (memberId)
        await db.auditEntry.updateMany({
          where: {
            memberId: { in: await idsOf(change, memberId) },
            action: { startsWith: 'application.' },
          },
          data: { note: null },
        });
    for (const { id } of [...unconfirmed, ...named]) await wakeApplication(change, id);
  },
} satisfies Declaration;
