import { pino, type Logger } from 'pino';

export type Log = Logger;

export const LOG_LEVELS = ['silent', 'error', 'warn', 'info', 'debug'] as const;

let ambientIds = (): object => ({});

/** Has every line say which work it comes from, without that being passed to each call. */
export function addToEveryLine(ids: () => object): void {
  ambientIds = ids;
}

/** JSON lines on standard error, which leaves standard output to what a command prints. */
export function createLog(level: (typeof LOG_LEVELS)[number]): Log {
  return pino(
    {
      level,
      base: null,
      mixin: () => ambientIds(),
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
    },
    process.stderr,
  );
}

// An error's other fields can hold the request that failed, with its key.
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  return { type: error.name, message: error.message, stack: error.stack };
}
