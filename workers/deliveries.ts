// Which workflow hears of each topic of the outbox. Every delivery is safe to repeat.
import type { Client } from '@temporalio/client';
import type { Claimed } from '../ledger/outbox/claim.js';
import type { Topic } from '../ledger/outbox/post.js';
import { WORKFLOW_IDS } from '../ledger/outbox/workflow-ids.js';
import { QUEUES } from '../workflows/queues.js';

type Delivery = (client: Client, post: Claimed) => Promise<unknown>;

export const DELIVERIES: Record<Topic, Delivery> = {
  // A term whose workflow has closed gets a new run, which is how an expired term is reopened.
  term: (client, { subjectId, signal, revision }) =>
    client.workflow.signalWithStart('term', {
      workflowId: WORKFLOW_IDS.term(subjectId),
      taskQueue: QUEUES.terms,
      args: [subjectId],
      signal: signal ?? 'datesChanged',
      signalArgs: [{ revision }],
      staticSummary: 'A membership term: its reminders, grace period and cutoff',
    }),

  message: (client, { subjectId }) =>
    client.workflow.start('notice', {
      workflowId: WORKFLOW_IDS.message(subjectId),
      taskQueue: QUEUES.urgent,
      args: [subjectId],
      workflowIdConflictPolicy: 'USE_EXISTING',
      staticSummary: 'Send one message',
    }),

  import: (client, { subjectId }) =>
    client.workflow.start('importMembers', {
      workflowId: WORKFLOW_IDS.import(subjectId),
      taskQueue: QUEUES.urgent,
      args: [subjectId],
      workflowIdConflictPolicy: 'USE_EXISTING',
      staticSummary: 'Import a member file',
    }),

  'member-groups': (client, { subjectId }) =>
    client.workflow.signalWithStart('memberGroups', {
      workflowId: WORKFLOW_IDS['member-groups'](subjectId),
      taskQueue: QUEUES.terms,
      args: [subjectId],
      signal: 'changed',
      staticSummary: "Ask the hooks about one member's groups",
    }),

  'crowd-groups': (client, { subjectId }) =>
    client.workflow.signalWithStart('crowdGroups', {
      workflowId: WORKFLOW_IDS['crowd-groups'](subjectId),
      taskQueue: QUEUES.terms,
      args: [subjectId],
      signal: 'changed',
      staticSummary: 'Record the groups of many members',
    }),

  // A resend replaces a run that is waiting for its next attempt.
  webhook: (client, { subjectId }) =>
    client.workflow.start('webhook', {
      workflowId: WORKFLOW_IDS.webhook(subjectId),
      taskQueue: QUEUES.terms,
      args: [subjectId],
      workflowIdConflictPolicy: 'TERMINATE_EXISTING',
      staticSummary: 'Deliver one event to one endpoint',
    }),

  'sign-in': (client, { subjectId }) =>
    client.workflow.start('signIn', {
      workflowId: WORKFLOW_IDS['sign-in'](subjectId),
      taskQueue: QUEUES.urgent,
      args: [subjectId],
      workflowIdConflictPolicy: 'USE_EXISTING',
      staticSummary: 'Send a sign-in link',
    }),

  // A run that is just closing would miss a retry, so a retry replaces it.
  'stripe-event': (client, { subjectId }) =>
    client.workflow.start('stripeEvent', {
      workflowId: WORKFLOW_IDS['stripe-event'](subjectId),
      taskQueue: QUEUES.urgent,
      args: [subjectId],
      workflowIdConflictPolicy: 'TERMINATE_EXISTING',
      staticSummary: 'Apply one Stripe event',
    }),
};
