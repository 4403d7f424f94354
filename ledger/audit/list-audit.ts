import type { AuditEntry } from '../../prisma/database.js';
import type { Reading } from '../ledger.js';
import { findMember, idsOf } from '../members/find-member.js';
import { pageOf, windowOf, type Page, type PageRequest } from '../paging.js';

export type { AuditEntry };

export interface AuditFilter {
  member?: string;
  term?: string;
  action?: string;
}

export async function listAudit(
  reading: Reading,
  filter: AuditFilter,
  page: PageRequest,
): Promise<Page<AuditEntry>> {
  const { after, direction, take } = windowOf(page);
  const member = filter.member ? await findMember(reading, filter.member) : null;
  const rows = await reading.db.auditEntry.findMany({
    where: {
      id: after,
      memberId: member ? { in: await idsOf(reading, member.id) } : undefined,
      termId: filter.term,
      action: filter.action,
    },
    orderBy: { id: direction },
    take,
  });
  return pageOf(rows, page, ({ id }) => id);
}
