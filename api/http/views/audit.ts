import { z } from 'zod';
import type { Changes } from '../../../ledger/records/audit.js';
import type { AuditEntry } from '../../../ledger/audit/list-audit.js';
import { instantView } from './list.js';

export const auditSchema = z
  .object({
    id: z.int(),
    at: instantView,
    actor: z.string(),
    action: z.string(),
    member: z.uuid().nullable(),
    term: z.uuid().nullable(),
    payment: z.uuid().nullable(),
    changes: z.record(z.string(), z.object({ from: z.unknown(), to: z.unknown() })),
    reason: z.string(),
  })
  .meta({ id: 'AuditEntry' });

export function auditView(entry: AuditEntry): z.input<typeof auditSchema> {
  return {
    id: Number(entry.id),
    at: entry.at.toISOString(),
    actor: entry.actor,
    action: entry.action,
    member: entry.memberId,
    term: entry.termId,
    payment: entry.paymentId,
    changes: { ...(entry.changes as Changes), ...(entry.personal as Changes | null) },
    reason: entry.note || entry.reason,
  };
}
