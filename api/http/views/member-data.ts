import { z } from 'zod';
import type { MemberData } from '../../../ledger/people/export-member.js';
import type { Reading } from '../../../ledger/records/ledger.js';
import { assignmentSchema, assignmentView } from './access.js';
import { applicationSchema, applicationView } from './application.js';
import { auditSchema, auditView } from './audit.js';
import { credentialSchema, credentialView, staffSchema, staffView } from './caller.js';
import { memberSchema, membershipSchema, membershipView, memberView } from './member.js';
import { messageSchema, messageView } from './message.js';
import { paymentSchema, paymentView } from './payment.js';
import { seatSchema, seatView } from './seat.js';
import { lineSchema, lineView } from './statement.js';
import { termSchema, termView } from './term.js';

export const memberDataSchema = z.object({
  member: memberSchema,
  memberships: z.array(membershipSchema),
  terms: z.array(termSchema),
  payments: z.array(paymentSchema),
  applications: z.array(applicationSchema),
  statementLines: z.array(lineSchema),
  messages: z.array(messageSchema),
  seats: z.array(seatSchema),
  assignments: z.array(assignmentSchema),
  tokens: z.array(credentialSchema),
  apps: z.array(z.string()).meta({ description: 'The names of those that they are signed in to' }),
  staff: staffSchema.nullable(),
  audit: z.array(auditSchema),
});

export function memberDataView(
  data: MemberData,
  { now, config }: Reading,
): z.input<typeof memberDataSchema> {
  return {
    member: memberView(data.member),
    memberships: data.memberships.map(membershipView),
    terms: data.terms.map((term) => termView(term, now)),
    payments: data.payments.map((payment) => paymentView(payment, now)),
    applications: data.applications.map((each) => applicationView(each, config)),
    statementLines: data.statementLines.map(lineView),
    messages: data.messages.map(messageView),
    seats: data.seats.map((seat) => seatView(seat)),
    assignments: data.assignments.map(assignmentView),
    tokens: data.tokens.map(credentialView),
    apps: data.apps,
    staff: data.staff && staffView(data.staff),
    audit: data.audit.map(auditView),
  };
}
