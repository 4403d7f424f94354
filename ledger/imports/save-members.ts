// Writes what `createMember` and `updateMember` would, for a whole batch in a few statements.
import { isDeepStrictEqual } from 'node:util';
import { personalFactsOf } from '../members/create-member.js';
import { updateMember } from '../members/update-member.js';
import { changesOf, type NewAuditEntry } from '../records/audit.js';
import { insertRows, updateRows } from '../records/bulk-rows.js';
import type { Change } from '../records/ledger.js';
import type { BatchMember, Details } from './member-batch.js';

export async function saveMembers(
  change: Change,
  people: BatchMember[],
  reasonOf: (line: number) => string,
): Promise<NewAuditEntry[]> {
  const added = people.filter(({ before }) => !before);
  const unnumbered = added.filter(({ member }) => !member.number).length;
  const next =
    unnumbered === 0
      ? []
      : await change.db.$queryRaw<{ number: number }[]>`
          SELECT nextval('member_number_seq')::int AS number FROM generate_series(1, ${unnumbered}::int)`;

  // A new address ends sessions and reaches Stripe, which is not done in bulk.
  for (const found of people) {
    const { before, member, line } = found;
    if (!before?.email || before.email === member.email) continue;
    const { mailStop } = await updateMember(
      change,
      member.id,
      { email: member.email },
      reasonOf(line),
    );
    if (member.mailStop === before.mailStop) member.mailStop = mailStop;
    found.before = { ...before, email: member.email, mailStop };
  }
  const edited = people.filter(
    ({ before, member }) => before && !isDeepStrictEqual(before, member),
  );
  await insertRows(
    change,
    'member',
    added.map(({ member }) => ({
      ...columnsOf(member),
      number: member.number ?? next.shift()?.number,
      createdAt: change.now,
    })),
  );
  await updateRows(
    change,
    'member',
    edited.map(({ member }) => columnsOf(member)),
  );

  return [...added, ...edited].map(({ before, member, line }) => ({
    action: before ? 'member.edited' : 'member.created',
    reason: reasonOf(line),
    memberId: member.id,
    changes: changesOf(before && factsOf(before), {
      ...factsOf(member),
      ...(!before && { kind: null, number: null }),
    }),
    personal: changesOf(before && personalFactsOf(before), personalFactsOf(member)),
  }));
}

function columnsOf({ left, ...rest }: Details): { id: string; leftReason: string | null } {
  return { ...rest, leftReason: left };
}

function factsOf({ kind, number, mailStop, left, contactId }: Details): object {
  return { kind, number, mailStop, left, contact: contactId };
}

/** Whether the member's mail now goes elsewhere, or nowhere. */
export function isMailedAnew({ before, member }: BatchMember): boolean {
  if (!before) return false;
  return (
    !before.email !== !member.email ||
    before.mailStop !== member.mailStop ||
    before.contactId !== member.contactId
  );
}
