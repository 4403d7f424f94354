import { asyncLocalStorage } from '@temporalio/activity';
import {
  makeTelemetryFilterString,
  Runtime,
  type LogLevel,
  type LogMetadata,
} from '@temporalio/worker';
import { termIdOf } from '../domain/timeline/schedule.js';
import { addToEveryLine, type Log } from '../gateways/log.js';

const LEVELS = {
  TRACE: 'trace',
  DEBUG: 'trace',
  INFO: 'debug',
  WARN: 'warn',
  ERROR: 'error',
} as const;

/** Sends the SDK's logs to ours, and leaves shutdown to the command. Call it before connecting. */
export function installRuntime(log: Log): void {
  addToEveryLine(() => idsOf(asyncLocalStorage.getStore()?.info.workflowExecution?.workflowId));
  const write = (level: LogLevel, message: string, meta: LogMetadata = {}): void => {
    const { workflowId, activityType, taskQueue, attempt, error } = meta as Record<string, unknown>;
    // The SDK warns of every queue that has only activities, which is as it should be.
    const expected = message.startsWith('No workflows registered');
    log[expected ? 'debug' : LEVELS[level]](
      { ...idsOf(workflowId), activityType, taskQueue, attempt, err: error },
      message,
    );
  };
  const at = (level: LogLevel) => (message: string, meta?: LogMetadata) =>
    write(level, message, meta);
  Runtime.install({
    shutdownSignals: [],
    logger: {
      log: write,
      trace: at('TRACE'),
      debug: at('DEBUG'),
      info: at('INFO'),
      warn: at('WARN'),
      error: at('ERROR'),
    },
    telemetryOptions: {
      logging: { filter: makeTelemetryFilterString({ core: 'WARN', other: 'ERROR' }), forward: {} },
    },
  });
}

function idsOf(workflowId: unknown): object {
  return typeof workflowId === 'string' ? { workflowId, termId: termIdOf(workflowId) } : {};
}
