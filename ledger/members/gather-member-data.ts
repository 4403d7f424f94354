import { listAudit, type AuditEntry } from '../audit/list-audit.js';
import type { Credential } from '../callers/credentials.js';
import { lookUpStaff, type Staff } from '../callers/staff.js';
import { listAssignments, type Assignment } from '../groups/assignments.js';
import type { Reading } from '../ledger.js';
import { listMemberships, type MembershipSummary } from '../memberships/list-memberships.js';
import { listMessages, type ListedMessage } from '../messages/list-messages.js';
import { allRows } from '../paging.js';
import { listPayments, type PaymentWithTerm } from '../payments/list-payments.js';
import { listSeats } from '../seats/list-seats.js';
import type { StoredSeat } from '../seats/stored-seat.js';
import { listTerms } from '../terms/list-terms.js';
import type { StoredTerm } from '../terms/stored-term.js';
import { findMember, type Member } from './find-member.js';

export interface MemberData {
  member: Member;
  memberships: MembershipSummary[];
  terms: StoredTerm[];
  payments: PaymentWithTerm[];
  messages: ListedMessage[];
  seats: StoredSeat[];
  assignments: Assignment[];
  tokens: Credential[];
  /** The staff record with the same email. */
  staff: Staff | null;
  audit: AuditEntry[];
}

/** Everything on record about one person, for a request to see their data. */
export async function gatherMemberData(reading: Reading, name: string): Promise<MemberData> {
  const member = await findMember(reading, name);
  const filter = { member: member.id };
  return {
    member,
    memberships: await listMemberships(reading, member.id),
    terms: await allRows((page) => listTerms(reading, filter, page)),
    payments: await allRows((page) => listPayments(reading, filter, page)),
    messages: await allRows((page) => listMessages(reading, { recipient: member.id }, page)),
    seats: await allRows((page) => listSeats(reading, filter, page)),
    assignments: await allRows((page) =>
      listAssignments(reading, { ...filter, ended: true }, page),
    ),
    tokens: await reading.db.credential.findMany({
      where: { memberId: member.id },
      orderBy: { number: 'asc' },
    }),
    staff: member.email ? await lookUpStaff(reading, member.email) : null,
    audit: await allRows((page) => listAudit(reading, filter, page)),
  };
}
