import { z } from 'zod';
import { APPLICATION_STATES } from '../../../domain/applications/application.js';
import type { Config } from '../../../domain/config/config.js';
import type { PricedApplication } from '../../../ledger/dues/bills.js';
import { WORKFLOW_IDS } from '../../../ledger/records/workflow-ids.js';
import { instantView } from './list.js';

export const applicationSchema = z
  .object({
    id: z.uuid(),
    member: z.uuid().nullable().meta({ description: 'Null while it is unconfirmed' }),
    plan: z.string(),
    chapter: z.string().nullable(),
    state: z.enum(APPLICATION_STATES),
    amount: z.int().meta({
      description: 'What is to pay today, for everyone in it. Once joined, what was paid',
    }),
    currency: z.string(),
    paymentReference: z
      .string()
      .nullable()
      .meta({ description: 'To send a transfer for all of it with' }),
    family: z.array(
      z.object({ member: z.uuid().nullable(), plan: z.string(), seated: z.boolean() }),
    ),
    term: z.uuid().nullable(),
    reason: z.string().nullable().meta({ description: 'What staff wrote to the applicant' }),
    createdAt: instantView,
    since: instantView.meta({ description: 'When it came into its state' }),
    workflowId: z.string(),
  })
  .meta({ id: 'Application' });

export function applicationView(
  application: PricedApplication,
  { organisation }: Config,
): z.input<typeof applicationSchema> {
  const {
    id,
    state,
    amount,
    applicants: [lead, ...family],
  } = application;
  return {
    id,
    member: application.memberId,
    plan: lead.planCode,
    chapter: application.chapterCode,
    state,
    amount,
    currency: organisation.currency,
    paymentReference: lead.member?.paymentReference ?? null,
    family: family.map(({ memberId, planCode, seated }) => ({
      member: memberId,
      plan: planCode,
      seated,
    })),
    term: lead.termId,
    reason: application.message,
    createdAt: application.createdAt.toISOString(),
    since: application.since.toISOString(),
    workflowId: WORKFLOW_IDS.application(id),
  };
}
