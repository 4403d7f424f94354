import type { ActivityInterceptorsFactory } from '@temporalio/worker';

// Most activities are done before the first beat, and a beat is a billable action.
const BEAT_MS = 5000;

/** Beats for each activity that has a heartbeat timeout, so that only a dead worker runs into it. */
export const heartbeats: ActivityInterceptorsFactory = (context) => ({
  inbound: {
    execute(input, next) {
      if (!context.info.heartbeatTimeoutMs) return next(input);
      const pulse = setInterval(() => context.heartbeat(), BEAT_MS);
      return next(input).finally(() => clearInterval(pulse));
    },
  },
});
