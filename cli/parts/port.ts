import { once } from 'node:events';
import type { RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createFittingServer } from '../../api/http/server.js';
import { SetupError } from '../process/setup-error.js';
import type { Context } from './open-ledger.js';

export interface Port {
  number: number;
  /** Starts answering with `app`. Requests under way are finished before anything else stops. */
  serve(app: RequestListener): void;
}

const DRAIN_MS = 15_000;

const notYet: RequestListener = (_request, response) => {
  response.writeHead(503, { 'Retry-After': '1', Connection: 'close' }).end();
};

/** Takes the port before anything slow is started, so that a busy one is reported at once. */
export async function holdPort(
  { settings, lifetime }: Context,
  setting: 'PORT' | 'WORKER_HEALTH_PORT' = 'PORT',
): Promise<Port> {
  const { HOST, [setting]: PORT } = settings;
  let handler = notYet;
  const { server, fit } = createFittingServer((request, response) => handler(request, response));
  await once(server.listen(PORT, HOST), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new SetupError(
      error.code === 'EADDRINUSE'
        ? `Port ${PORT} on ${HOST} is in use. Stop what uses it, or set ${setting} to another.`
        : `Cannot listen on ${HOST}, port ${PORT} (${error.code}). Check HOST and ${setting}.`,
    );
  });

  const close = async (): Promise<void> => {
    if (!server.listening) return;
    handler = notYet;
    const sweep = setInterval(() => server.closeIdleConnections(), 100);
    const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
    await once(server.close(), 'close');
    clearInterval(sweep);
    clearTimeout(deadline);
  };
  lifetime.onStop(close);
  return {
    number: (server.address() as AddressInfo).port,
    serve: (app) => {
      fit(app);
      handler = app;
      lifetime.onStop(close);
    },
  };
}
