import { setTimeout } from 'node:timers/promises';
import { z } from 'zod';
import { HttpError } from '../http/problem.js';
import { route, type Route } from '../http/route.js';

const PATIENCE_MS = 4000;
const result = z.object({ status: z.literal('ok') });

export const healthRoutes: Route[] = [
  route(
    {
      method: 'get',
      path: '/healthz',
      summary: 'Whether the process is alive',
      open: true,
      result,
    },
    () => ({
      status: 'ok' as const,
    }),
  ),

  route(
    {
      method: 'get',
      path: '/readyz',
      summary: 'Whether the database, Temporal and the worker answer',
      open: true,
      result,
    },
    async ({ services }) => {
      const probes = Object.entries(services.probes);
      const answers = await Promise.all(probes.map(([, probe]) => answersInTime(probe)));
      const silent = probes.filter((_, index) => !answers[index]).map(([name]) => name);
      if (silent.length > 0)
        throw new HttpError(503, 'not_ready', `No answer from: ${silent.join(', ')}.`);
      return { status: 'ok' as const };
    },
  ),
];

function answersInTime(probe: () => Promise<unknown>): Promise<boolean> {
  const answer = probe().then(
    () => true,
    () => false,
  );
  return Promise.race([answer, setTimeout(PATIENCE_MS, false, { ref: false })]);
}
