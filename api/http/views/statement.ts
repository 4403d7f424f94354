import { z } from 'zod';
import { CLUES, DOUBTS, LINE_STATES } from '../../../domain/statements/doubts.js';
import { likelyOf, type LineWithPayments } from '../../../ledger/records/statement-line.js';
import type { StoredStatement, Summary } from '../../../ledger/statements/read-statements.js';
import { dayView, instantView, iso } from './list.js';

export const statementSchema = z
  .object({
    id: z.uuid().nullable().meta({ description: 'Null for a dry run' }),
    name: z.string().nullable(),
    format: z.string(),
    createdAt: instantView.nullable(),
    from: dayView.nullable(),
    to: dayView.nullable(),
    received: z.int().meta({ description: 'The sum of its lines that came in' }),
    sums: z.array(z.object({ currency: z.string(), amount: z.int() })),
    lines: z.int(),
    known: z.int().meta({ description: 'Lines that an earlier statement held' }),
    matched: z.int(),
    suggested: z.int(),
    unmatched: z.int(),
    ignored: z.int(),
    notes: z.array(z.string()).meta({ description: 'What was assumed or left out' }),
  })
  .meta({ id: 'Statement' });

export function statementView(
  statement: Summary & Partial<StoredStatement>,
): z.input<typeof statementSchema> {
  const { id = null, name = null, createdAt = null, key, number, unread, ...summary } = statement;
  return { id, name, createdAt: iso(createdAt), ...summary };
}

export const lineSchema = z
  .object({
    id: z.uuid(),
    bookedOn: dayView,
    amount: z.int(),
    currency: z.string(),
    payer: z.string().nullable(),
    text: z.string().nullable(),
    state: z.enum(LINE_STATES),
    code: z.string().nullable().meta({ description: 'Why it waits' }),
    reason: z.string().nullable(),
    suggestions: z.array(z.object({ member: z.uuid(), clue: z.string(), reason: z.string() })),
    member: z.uuid().nullable(),
    payment: z.uuid().nullable().meta({ description: 'The first of `payments`' }),
    payments: z.array(z.uuid()).meta({ description: 'One for each member of a household' }),
    reversedOn: dayView.nullable(),
  })
  .meta({ id: 'StatementLine' });

export function lineView(line: LineWithPayments): z.input<typeof lineSchema> {
  const { id, bookedOn, currency, payer, text, state, doubt, payments } = line;
  return {
    ...{ id, bookedOn, amount: Number(line.amount), currency, payer, text, state },
    code: doubt,
    reason: doubt && DOUBTS[doubt],
    suggestions: (state === 'suggested' ? likelyOf(line) : []).map(({ memberId, clue }) => ({
      member: memberId,
      clue,
      reason: CLUES[clue],
    })),
    member: line.memberId,
    payment: payments[0]?.id ?? null,
    payments: payments.map((each) => each.id),
    reversedOn: line.reversal?.on ?? null,
  };
}
