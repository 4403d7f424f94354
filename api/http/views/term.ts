import { z } from 'zod';
import { isEdited } from '../../../domain/terms/pins.js';
import {
  CANCELLATIONS,
  firstDayOf,
  lastDayOf,
  stateAt,
  TERM_STATES,
} from '../../../domain/terms/term.js';
import { workflowIdOf } from '../../../domain/timeline/schedule.js';
import { EVENT_KINDS, type TimelineEvent } from '../../../domain/timeline/timeline.js';
import type { StoredTerm } from '../../../ledger/records/term.js';
import { dayView, instantView, iso } from './list.js';

export const datesSchema = z.object({
  firstDay: dayView,
  lastDay: dayView.nullable(),
  startsAt: instantView,
  endsAt: instantView.nullable(),
  cutoffAt: instantView.nullable(),
});

export function datesView(term: StoredTerm): z.input<typeof datesSchema> {
  return {
    firstDay: firstDayOf(term),
    lastDay: lastDayOf(term),
    startsAt: term.startsAt.toISOString(),
    endsAt: iso(term.endsAt),
    cutoffAt: iso(term.cutoffAt),
  };
}

export const termSchema = z
  .object({
    id: z.uuid(),
    member: z.uuid(),
    membership: z.uuid(),
    plan: z.string(),
    nextPlan: z.string().nullable(),
    state: z.enum(TERM_STATES),
    source: z.string(),
    chapter: z.string().nullable(),
    quantity: z.int(),
    ...datesSchema.shape,
    timeZone: z.string(),
    edited: z.boolean().meta({ description: 'Staff have set or extended its dates' }),
    purchasedAt: instantView.nullable(),
    cancellation: z.enum(CANCELLATIONS).nullable(),
    cancelledAt: instantView.nullable(),
    autoRenews: z.boolean(),
    stripeSubscription: z.string().nullable(),
    trial: z.boolean(),
    notes: z.string().nullable(),
    revision: z.int(),
    workflowId: z.string(),
  })
  .meta({ id: 'Term' });

export function termView(term: StoredTerm, at: Date): z.input<typeof termSchema> {
  const { id, source, quantity, timeZone, cancellation, autoRenews, trial, notes, revision } = term;
  return {
    id,
    member: term.memberId,
    membership: term.membershipId,
    plan: term.planCode,
    nextPlan: term.nextPlanCode,
    state: stateAt(term, at),
    source,
    chapter: term.chapterCode,
    quantity,
    ...datesView(term),
    timeZone,
    edited: isEdited(term),
    purchasedAt: source === 'purchase' ? iso(term.paidAt) : null,
    cancellation,
    cancelledAt: iso(term.cancelledAt),
    autoRenews,
    stripeSubscription: term.subscriptionId,
    trial,
    notes,
    revision,
    workflowId: workflowIdOf(id),
  };
}

export const eventSchema = z
  .object({
    at: instantView,
    day: dayView,
    kind: z.enum(EVENT_KINDS),
    state: z.enum(TERM_STATES).optional(),
    template: z.string().optional(),
    recipient: z.uuid().optional(),
  })
  .meta({ id: 'TimelineEvent' });

export function eventView({
  at,
  day,
  kind,
  state,
  template,
  recipient,
}: TimelineEvent): z.input<typeof eventSchema> {
  // A quote for nobody in particular has no recipient.
  return { at: at.toISOString(), day, kind, state, template, recipient: recipient || undefined };
}
