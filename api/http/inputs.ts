// Pieces of input that routes and pages share.
import { z } from 'zod';
import { roughDays } from '../../domain/calendar.js';
import { amount, code, day, duration, instant, line, text } from '../../domain/fields.js';
import { statementColumns } from '../../domain/statements/hints.js';
import { MAX_DURATION_DAYS } from '../../domain/terms/conditions.js';
import { PAYMENT_METHODS, PAYMENT_STATUSES } from '../../ledger/records/payment.js';
import { STANDINGS, WAITING } from '../../ledger/reports/standing.js';

export const memberName = line(254).meta({ description: "A member's id or email" });
export const memberParams = z.strictObject({ member: memberName });
export const idParams = z.strictObject({ id: line(255) });
export const id = z.guid('must be an id');
export const reason = text(1000).optional().meta({ description: 'Kept in the audit log' });
export const notes = text(10_000);
export const reference = line(200).optional();
export const endpointUrl = line(2000).pipe(
  z.url({ protocol: /^https?$/, error: 'must be an http or https address' }),
);
export const flag = z.stringbool({ error: 'must be true or false' });
export const chapterFilter = code.meta({
  description: 'A chapter, or `none` for terms that have none',
});

/** A whole number in a query string. */
export function count(min: number, max: number): z.ZodType<number, unknown> {
  const error = `must be a whole number from ${min} to ${max}`;
  const digits = (value: unknown): unknown =>
    typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  return z.preprocess(digits, z.int(error).min(min, error).max(max, error));
}

export const MAX_QUANTITY = 100_000;

export const quantity = z.int().min(1).max(MAX_QUANTITY);
export const seatCount = z.int().min(0).max(MAX_QUANTITY);
export const seatChoice = z.strictObject({ plan: code, count: seatCount });
export const seatMix = z
  .array(
    seatChoice.extend({
      price: amount
        .optional()
        .meta({ description: 'For each seat beyond those that the plan includes' }),
    }),
  )
  .max(10)
  .meta({ description: 'How many seats of each kind' });

export const tokenRequest = z.strictObject({
  expiresIn: duration
    .refine(
      (value) => roughDays(value) > 0 && roughDays(value) <= 90,
      'must be longer than nothing, and at most 90 days',
    )
    .optional()
    .meta({ description: 'By default P1D' }),
});

export const paging = {
  limit: count(1, 500).default(100),
  cursor: line(300).optional(),
  order: z.enum(['oldest', 'newest']).optional(),
};

export const dates = {
  firstDay: day.optional(),
  lastDay: day.nullable().optional().meta({ description: 'Included. Null for life' }),
  startsAt: instant.optional(),
  endsAt: instant.nullable().optional().meta({ description: 'Excluded. Null for life' }),
  cutoffAt: instant.nullable().optional().meta({ description: 'Null to follow the end' }),
};

export const paymentFilter = {
  member: memberName.optional(),
  status: z.enum(PAYMENT_STATUSES).optional(),
  flagged: flag.optional(),
  paidFrom: day.optional(),
  paidTo: day.optional(),
};

export const paymentMethod = z.enum(PAYMENT_METHODS);

/** What one purchase may decide for itself. */
export const overrides = {
  durationDays: z.int().min(1).max(MAX_DURATION_DAYS).optional(),
  strict: z.boolean().optional(),
};

export const memberSearch = {
  search: line(200)
    .optional()
    .meta({ description: 'Words of a name, email or field; a number, phone or payment reference' }),
  field: code.optional().meta({ description: 'Those who have a value in this field' }),
  value: line(200).optional().meta({ description: 'What `field` must be or, for text, contain' }),
};

/** What a bank statement may need to be told about it. */
export const statementHints = {
  dateOrder: z.enum(['dmy', 'mdy']).optional().meta({ description: 'How to read 03/04/2027' }),
  encoding: line(40).optional(),
  columns: statementColumns.optional().meta({
    description: 'For a CSV file whose headers are not known, like date=Day;in=Credit;text=Memo',
  }),
};

export const announcementText = {
  subject: line(300),
  text: text(20_000).trim().min(1, 'must not be empty'),
};

export const audienceSchema = z.strictObject({
  standing: z.enum(STANDINGS).optional(),
  plan: code.optional(),
  chapter: chapterFilter.optional(),
  group: code.optional(),
  renewed: z.boolean().optional().meta({
    description: 'False: a term of theirs ends, or has within a year, and nothing follows it',
  }),
  endsBy: day
    .optional()
    .meta({ description: 'For `renewed`: only terms that end by this day count' }),
  applied: z
    .enum(WAITING)
    .optional()
    .meta({ description: 'Named on an application in this state' }),
  joinedSince: day.optional(),
  ...memberSearch,
  members: z.array(id).max(2000).optional(),
});
