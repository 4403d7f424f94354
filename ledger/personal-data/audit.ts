import { Prisma } from '../../prisma/database.js';
import { listAudit } from '../audit/list-audit.js';
import { allRows } from '../records/lists.js';
import { byAddress, NOT_OF_STAFF, type Declaration } from './declaration.js';

export const auditLog = {
  tables: ['AuditEntry'],
  merge: 'The log is append-only. It is read by every id that a member has had.',
  export: (reading, { id }) => allRows((list) => listAudit(reading, { member: id }, list)),

  erase({ db }, person) {
    const asStaff = Prisma.sql`(personal #>> '{email,to}')::citext = address.email AND ${NOT_OF_STAFF}`;
    return db.$executeRaw`
      UPDATE audit_entry SET personal = NULL, note = NULL
      WHERE (personal IS NOT NULL OR note IS NOT NULL) AND (
        member_id = ANY(${person.ids}::uuid[])
        -- A payment or a term may have been someone else's when the entry was written.
        OR payment_id IN (SELECT id FROM payment WHERE ARRAY[member_id, payer_id] && ${person.ids}::uuid[])
        OR term_id IN (SELECT id FROM term WHERE member_id = ANY(${person.ids}::uuid[]))
        OR (action LIKE 'staff.%' AND ${byAddress(person, asStaff, Prisma.sql`at`)}))`;
  },
} satisfies Declaration;
