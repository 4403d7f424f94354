// Which workflow hears of each topic of the outbox. Every delivery is safe to repeat.
import type { Client } from '@temporalio/client';
import type { ClaimedRow } from '../ledger/records/outbox-claims.js';
import { PRIORITY, type Topic } from '../ledger/records/outbox.js';
import { WORKFLOW_IDS } from '../ledger/records/workflow-ids.js';
import { QUEUES } from '../workflows/scheduling/queues.js';

interface Target {
  workflow: string;
  taskQueue: string;
  staticSummary: string;
}

type Delivery = (client: Client, row: ClaimedRow) => Promise<unknown>;

function addressOf({ topic, subjectId }: ClaimedRow): { workflowId: string; args: string[] } {
  return { workflowId: WORKFLOW_IDS[topic](subjectId), args: [subjectId] };
}

function start(
  { workflow, ...options }: Target,
  workflowIdConflictPolicy: 'USE_EXISTING' | 'TERMINATE_EXISTING',
): Delivery {
  return (client, row) =>
    client.workflow.start(workflow, { ...options, ...addressOf(row), workflowIdConflictPolicy });
}

function signalChanged({ workflow, ...options }: Target): Delivery {
  return (client, row) =>
    client.workflow.signalWithStart(workflow, {
      ...options,
      ...addressOf(row),
      signal: 'changed',
    });
}

export const DELIVERIES: Record<Topic, Delivery> = {
  // A term whose workflow has closed gets a new run, which is how an expired term is reopened.
  term: (client, row) =>
    client.workflow.signalWithStart('term', {
      ...addressOf(row),
      taskQueue: QUEUES.terms,
      signal: row.signal ?? 'datesChanged',
      signalArgs: [{ revision: row.revision }],
      staticSummary: 'A membership term: its reminders, grace period and cutoff',
    }),

  // Only after a failed first try does an urgent row have a deadline to wait for.
  message: (client, row) =>
    client.workflow.start('notice', {
      ...addressOf(row),
      taskQueue: QUEUES.urgent,
      staticSummary: 'Send one message',
      workflowIdConflictPolicy: 'USE_EXISTING',
      startDelay:
        row.priority === PRIORITY.urgent
          ? Math.max(Math.round(row.secondsToDeadline), 0) * 1000
          : 0,
    }),

  import: start(
    { workflow: 'importMembers', taskQueue: QUEUES.urgent, staticSummary: 'Import a member file' },
    'USE_EXISTING',
  ),

  // A run that is just closing would miss the next change, so that replaces it.
  config: start(
    {
      workflow: 'finishConfig',
      taskQueue: QUEUES.terms,
      staticSummary: 'Finish a change of configuration',
    },
    'TERMINATE_EXISTING',
  ),

  announcement: signalChanged({
    workflow: 'announcement',
    taskQueue: QUEUES.terms,
    staticSummary: 'Send one announcement to a list of members',
  }),

  application: signalChanged({
    workflow: 'application',
    taskQueue: QUEUES.terms,
    staticSummary: 'An application: its link, approval and payment',
  }),

  statement: start(
    { workflow: 'statement', taskQueue: QUEUES.urgent, staticSummary: 'Match a bank statement' },
    'USE_EXISTING',
  ),

  'member-groups': signalChanged({
    workflow: 'memberGroups',
    taskQueue: QUEUES.terms,
    staticSummary: "Ask the hooks about one member's groups",
  }),

  'crowd-groups': signalChanged({
    workflow: 'crowdGroups',
    taskQueue: QUEUES.terms,
    staticSummary: 'Record the groups of many members',
  }),

  // A resend replaces a run that is waiting for its next attempt.
  webhook: start(
    {
      workflow: 'webhook',
      taskQueue: QUEUES.terms,
      staticSummary: 'Deliver one event to one endpoint',
    },
    'TERMINATE_EXISTING',
  ),

  'sign-in': start(
    { workflow: 'signIn', taskQueue: QUEUES.urgent, staticSummary: 'Send a sign-in link' },
    'USE_EXISTING',
  ),

  // A run that is just closing would miss a retry, so a retry replaces it.
  'stripe-event': start(
    { workflow: 'stripeEvent', taskQueue: QUEUES.urgent, staticSummary: 'Apply one Stripe event' },
    'TERMINATE_EXISTING',
  ),
};
