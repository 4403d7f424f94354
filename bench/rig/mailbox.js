// Stands where Resend would, and notes when each address was last written to.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

export async function openMailbox(rig) {
  const arrivals = new Map();
  const server = createServer(async (request, response) => {
    arrivals.set(String((await json(request)).to), Date.now());
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify({ id: randomUUID() }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  rig.later(() => server.close().closeAllConnections());
  const settings = {
    RESEND_API_KEY: 're_bench',
    RESEND_BASE_URL: `http://127.0.0.1:${server.address().port}`,
    MAIL_FROM: 'club@example.org',
    // The provider's limit is not what is measured.
    MAIL_RATE: 100,
  };
  return { arrivals, settings };
}
