import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { pipeline } from 'node:stream';
import { closeLater } from '../support/cleanup.js';

/** A way to a port on loopback that a test can cut, so that a shared server need not be stopped. */
export async function lineTo(port: string) {
  const sockets: Socket[] = [];
  let isCut = false;
  const server = createServer((socket) => {
    if (isCut) return socket.destroy();
    sockets.push(socket);
    pipeline(socket, connect(Number(port), '127.0.0.1'), socket, () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    isCut = true;
    for (const socket of sockets.splice(0)) socket.destroy();
  };
  closeLater(() => (cut(), server.close()));
  return { port: (server.address() as AddressInfo).port, cut, mend: () => (isCut = false) };
}
