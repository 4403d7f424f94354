import type { ActivityOptions } from '@temporalio/workflow';

// None gives up: an outage may delay a step, but must never lose it.

export const LEDGER_WORK: ActivityOptions = {
  startToCloseTimeout: '30 seconds',
  retry: { initialInterval: '1 second', maximumInterval: '30 seconds' },
};

/** For what can take longer. `workers/heartbeats.ts` beats for it, so a dead worker is noticed as soon. */
export const LONG_WORK: ActivityOptions = {
  ...LEDGER_WORK,
  startToCloseTimeout: '10 minutes',
  heartbeatTimeout: '20 seconds',
};

export const MAIL_WORK: ActivityOptions = {
  startToCloseTimeout: '90 seconds',
  // So that a message whose worker has died does not wait for all of that.
  heartbeatTimeout: '20 seconds',
  retry: { initialInterval: '1 second', maximumInterval: '10 minutes' },
};
