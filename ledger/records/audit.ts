import { isDeepStrictEqual } from 'node:util';
import { insert } from './insert.js';
import { asJson, type Change } from './ledger.js';

export type Changes = Record<string, { from: unknown; to: unknown }>;

export interface NewAuditEntry {
  action: string;
  reason: string;
  /** A reason that someone typed. An erasure removes it. */
  note?: string;
  memberId?: string;
  termId?: string;
  paymentId?: string;
  changes?: Changes;
  /** Changes whose values an erasure removes: names, addresses, notes. */
  personal?: Changes;
}

export function audit(change: Change, entry: NewAuditEntry): Promise<void> {
  return auditAll(change, [entry]);
}

export async function auditAll(
  { db, actor, now }: Change,
  entries: NewAuditEntry[],
): Promise<void> {
  await insert(
    db.auditEntry,
    entries.map(({ changes = {}, personal = {}, ...rest }) => ({
      ...rest,
      actor,
      at: now,
      changes: asJson(changes),
      personal: Object.keys(personal).length > 0 ? asJson(personal) : undefined,
    })),
  );
}

/** The facts that differ. With no `before`, everything that is set counts as new. */
export function changesOf<Facts extends object>(before: Facts | null, after: Facts): Changes {
  const fields = Object.keys(after) as (keyof Facts & string)[];
  return Object.fromEntries(
    fields
      .map((field) => [field, { from: before?.[field] ?? null, to: after[field] ?? null }] as const)
      .filter(([, { from, to }]) => !isDeepStrictEqual(from, to)),
  );
}
