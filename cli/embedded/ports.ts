import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { ignore } from './files.js';

export const LOOPBACK = '127.0.0.1';

/** Gives `start` the first of `preferred` that is free, or any free port, and keeps it meanwhile. */
export async function withPort<T>(
  preferred: number[],
  start: (port: number) => Promise<T>,
): Promise<T> {
  const candidates = [...preferred];
  for (;;) {
    const reserved = await reserve(candidates.shift() ?? 0).catch(ignore('EADDRINUSE', 'EACCES'));
    if (!reserved) continue;
    try {
      return await start(reserved.port);
    } finally {
      reserved.release();
    }
  }
}

// A port looks free until its server has bound it, a second or so from now. Holding the UDP port
// of the same number tells another Tenure that it is spoken for, without being in the server's way.
async function reserve(wanted: number): Promise<{ port: number; release(): void }> {
  const port = wanted || (await tryListening(0));
  const marker = createSocket('udp4');
  try {
    await once(marker.bind(port, LOOPBACK), 'listening');
    await tryListening(port);
    return { port, release: () => marker.close() };
  } catch (error) {
    marker.close();
    throw error;
  }
}

async function tryListening(port: number): Promise<number> {
  const probe = createServer((socket) => socket.destroy());
  await once(probe.listen(port, LOOPBACK), 'listening');
  const bound = (probe.address() as AddressInfo).port;
  await once(probe.close(), 'close');
  return bound;
}
