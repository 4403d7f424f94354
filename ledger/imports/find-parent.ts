import { isUuid } from '../../domain/fields.js';
import { quoted } from '../../domain/files/cells.js';
import { refuseRow } from '../../domain/files/names.js';
import { noSeats } from '../../domain/files/seat-row.js';
import { LIMITS } from '../../domain/files/table.js';
import { emailKey } from '../../domain/people/email.js';
import type { SeatChoice } from '../../domain/seats/kinds.js';
import type { Change } from '../records/ledger.js';
import type { StoredTerm } from '../records/term.js';
import { refKey, batchOfHolders, type RunningImport } from './import-holders.js';
import { REPEATED, type BatchRow } from './next-rows.js';
import { MemberBatch, type BatchMember } from './member-batch.js';

export interface Parent {
  /** The same in every batch, even for someone whom a dry run has not saved. */
  key: string;
  label: string;
  terms: StoredTerm[];
  /** By term id, the counts of seats that a dry run has not saved. */
  mixes: Map<string, SeatChoice[]>;
}

interface Found {
  batch: MemberBatch;
  found?: BatchMember;
}

/** The holder that a row names by id or email: in the same file, or else already a member. */
export async function findParent(
  change: Change,
  running: RunningImport,
  name: string,
): Promise<Parent> {
  const { db } = change;
  const { id } = running.job;
  const named = await db.$queryRaw<(BatchRow & { reason: string | null })[]>`
    SELECT line, person, ref, reason FROM import_row
    WHERE import_id = ${id}::uuid AND parent IS NULL AND (ref = ${name} OR person = ${emailKey(name)})
    LIMIT ${LIMITS.rowsOfOneMember}`;
  const [refused] = named;
  const keys = [...new Set(named.flatMap(({ person, reason }) => (reason ? [] : (person ?? []))))];
  const [key] = keys;
  if (refused?.reason && !key)
    throw refuseRow(
      `The parent's row, line ${refused.line}, was refused. Mend it and send both again.`,
    );
  if (keys.length > 1)
    throw refuseRow(
      `More than one holder has the id ${quoted(name)}. Write the parent's email instead.`,
    );

  const { found, batch } = key
    ? await inFile(
        change,
        running,
        key,
        named.find(({ ref, reason }) => ref === name && !reason)?.line,
      )
    : await onRecord(change, running, name);
  if (!found) {
    throw noSeats(
      `The parent ${quoted(name)} is neither a holder in this file nor a member. If the column does not mean a seat, map parent to null.`,
    );
  }
  const { member, memberships } = found;
  const terms = memberships.flatMap((membership) => membership.terms);
  const exact = terms.filter((term) => term.id === name);
  return {
    key: found.before || !key ? member.id : `${key}/${found.line}`,
    label: key ? `line ${named.find(({ reason }) => !reason)?.line}` : `member ${member.id}`,
    terms: exact.length > 0 ? exact : terms,
    mixes: batch.mixes,
  };
}

// Their rows are applied again: that changes nothing, and shows a dry run the terms that it would make.
async function inFile(
  change: Change,
  running: RunningImport,
  key: string,
  line = 0,
): Promise<Found> {
  const rows = await change.db.$queryRaw<BatchRow[]>`
    SELECT line, cells, person, ref, parent, false AS crowded, ${REPEATED} FROM import_row
    WHERE person = ${key} AND import_id = ${running.job.id}::uuid AND parent IS NULL AND reason IS NULL
    ORDER BY line`;
  const { batch } = await batchOfHolders(change, running, rows);
  return { batch, found: batch.byLine.get(line) ?? batch.find(key) };
}

async function onRecord(change: Change, { job }: RunningImport, name: string): Promise<Found> {
  const term = isUuid(name) ? await change.db.term.findUnique({ where: { id: name } }) : null;
  const email = name.includes('@') ? name : null;
  const key = email ? emailKey(email) : refKey(job, name);
  const person = { id: term?.memberId ?? (isUuid(name) ? name : null), email, stripeCustomers: [] };
  const batch = await MemberBatch.load(change, [{ key, person, termIds: [] }], job);
  return { batch, found: batch.withId(person.id) ?? batch.find(key) };
}
