// What the books check needs from the audit log.
import type { History } from '../../domain/books/account.js';
import type { Changes } from '../records/audit.js';
import type { Reading } from '../records/ledger.js';

export async function readHistories(
  { db }: Reading,
  termIds: string[],
): Promise<Map<string, History>> {
  const histories = new Map<string, History>();
  if (termIds.length === 0) return histories;
  const entries = await db.$queryRaw<{ term: string; action: string; changes: Changes }[]>`
    SELECT term_id AS term, action, changes FROM audit_entry
    WHERE term_id = ANY(${termIds}::uuid[])
      AND (action IN ('term.created', 'term.edited') OR changes ? 'membership')`;
  for (const { term, action, changes } of entries) {
    const { startsAt, endsAt, membership } = changes;
    const history = histories.get(term) ?? {
      first: null,
      startEdited: false,
      endEdited: false,
      memberships: [],
    };
    if (action === 'term.created' && startsAt?.from === null)
      history.first = {
        startsAt: new Date(startsAt.to as string),
        endsAt: endsAt ? new Date(endsAt.to as string) : null,
      };
    history.startEdited ||= action === 'term.edited' && !!startsAt;
    history.endEdited ||= action === 'term.edited' && !!endsAt;
    if (membership) history.memberships.push(membership.to as string);
    histories.set(term, history);
  }
  return histories;
}

/** By payment. An entry stays with the record that it was made for, which may since have been merged. */
export async function readDismissedFlags(
  { db }: Reading,
  memberIds: string[],
): Promise<Map<string, string[]>> {
  const rows = await db.$queryRaw<{ payment: string; flags: string[] }[]>`
    SELECT payment_id AS payment, array_agg(changes #>> '{flag,from}') AS flags FROM audit_entry
    WHERE action = 'payment.flag-dismissed' AND member_id = ANY(${memberIds}::uuid[] || ARRAY(
      SELECT id FROM member WHERE merged_into_id = ANY(${memberIds}::uuid[])))
    GROUP BY payment_id`;
  return new Map(rows.map(({ payment, flags }) => [payment, flags]));
}
