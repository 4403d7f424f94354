import type { RequestListener } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { pingTemporal, type Temporal } from '../../gateways/temporal/connection.js';
import type { Database } from '../../prisma/database.js';
import type { Workers } from '../../workers/workers.js';

// Less than the five seconds that docker-compose.yml gives a check.
const PATIENCE_MS = 3000;

/** The SDK calls a worker running while it retries a server that has gone, so both are asked. */
export function answerHealth(
  workers: Workers,
  { pool }: Database,
  temporal: Temporal,
): RequestListener {
  return (_request, response) => {
    const answered = Promise.all([pool.query('SELECT 1'), pingTemporal(temporal)]).then(
      () => workers.isRunning(),
      () => false,
    );
    void Promise.race([answered, sleep(PATIENCE_MS, false, { ref: false })]).then((isWell) =>
      response.writeHead(isWell ? 200 : 503).end(),
    );
  };
}
