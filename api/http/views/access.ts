import { z } from 'zod';
import type { Access } from '../../../domain/groups/answer.js';
import { ASSIGNMENT_KINDS, type Assignment } from '../../../ledger/groups/assignments.js';
import { instantView, iso } from './list.js';

export const accessSchema = z
  .object({
    active: z.boolean().meta({ description: 'A term or a seat gives access' }),
    groups: z.array(z.string()),
    permissions: z.array(z.string()),
    until: instantView
      .nullable()
      .meta({ description: 'When access next breaks. Null for life, and when not active' }),
    allowed: z
      .boolean()
      .optional()
      .meta({ description: 'For the `group` and `permission` that were asked about' }),
    allowedUntil: instantView.nullable().optional(),
    reasons: z.array(
      z.object({
        term: z.uuid().nullable(),
        plan: z.string().nullable(),
        seat: z.uuid().optional(),
        assignment: z.uuid().optional(),
        hold: z.uuid().optional(),
        chapter: z.string().nullable(),
        inGrace: z.boolean(),
        groups: z.array(z.string()),
        until: instantView.nullable(),
      }),
    ),
  })
  .meta({ id: 'Access' });

export function accessView(access: Access): z.input<typeof accessSchema> {
  const { until, allowedUntil, reasons } = access;
  return {
    ...access,
    until: iso(until),
    allowedUntil: allowedUntil && iso(allowedUntil),
    reasons: reasons.map((reason) => ({ ...reason, until: iso(reason.until) })),
  };
}

export const assignmentSchema = z
  .object({
    id: z.uuid(),
    kind: z.enum(ASSIGNMENT_KINDS),
    member: z.uuid(),
    group: z.string(),
    term: z.uuid().nullable().meta({ description: 'For a hold, the term whose end was vetoed' }),
    since: instantView,
    endedAt: instantView.nullable(),
  })
  .meta({ id: 'Assignment' });

export function assignmentView(assignment: Assignment): z.input<typeof assignmentSchema> {
  return {
    id: assignment.id,
    kind: assignment.kind as (typeof ASSIGNMENT_KINDS)[number],
    member: assignment.memberId,
    group: assignment.groupCode,
    term: assignment.termId,
    since: assignment.since.toISOString(),
    endedAt: iso(assignment.endedAt),
  };
}

export const configEffectSchema = z.object({
  dryRun: z.boolean(),
  changes: z.array(z.object({ path: z.string(), from: z.unknown(), to: z.unknown() })),
  termsTouched: z.int(),
  affected: z
    .array(
      z.object({
        group: z.string(),
        change: z.enum(['gain', 'lose']),
        count: z.int(),
        members: z.array(
          z.object({ id: z.uuid(), name: z.string().nullable(), email: z.string().nullable() }),
        ),
      }),
    )
    .optional()
    .meta({ description: 'In a dry run that changes grants: who would gain or lose a group' }),
});
