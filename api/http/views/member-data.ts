import { z } from 'zod';
import type { MemberData } from '../../../ledger/people/export-member.js';
import { assignmentSchema, assignmentView } from './access.js';
import { auditSchema, auditView } from './audit.js';
import { credentialSchema, credentialView, staffSchema, staffView } from './caller.js';
import { memberSchema, membershipSchema, membershipView, memberView } from './member.js';
import { messageSchema, messageView } from './message.js';
import { paymentSchema, paymentView } from './payment.js';
import { seatSchema, seatView } from './seat.js';
import { termSchema, termView } from './term.js';

export const memberDataSchema = z.object({
  member: memberSchema,
  memberships: z.array(membershipSchema),
  terms: z.array(termSchema),
  payments: z.array(paymentSchema),
  messages: z.array(messageSchema),
  seats: z.array(seatSchema),
  assignments: z.array(assignmentSchema),
  tokens: z.array(credentialSchema),
  staff: staffSchema.nullable(),
  audit: z.array(auditSchema),
});

export function memberDataView(data: MemberData, now: Date): z.input<typeof memberDataSchema> {
  return {
    member: memberView(data.member),
    memberships: data.memberships.map(membershipView),
    terms: data.terms.map((term) => termView(term, now)),
    payments: data.payments.map((payment) => paymentView(payment, now)),
    messages: data.messages.map(messageView),
    seats: data.seats.map((seat) => seatView(seat)),
    assignments: data.assignments.map(assignmentView),
    tokens: data.tokens.map(credentialView),
    staff: data.staff && staffView(data.staff),
    audit: data.audit.map(auditView),
  };
}
