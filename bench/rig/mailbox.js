// Stands where Resend would, and notes when each address was last written to.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

/** With `perSecond`, it refuses a request that is one too many in any second. */
export async function openMailbox(rig, { perSecond } = {}) {
  const mailbox = { arrivals: new Map(), messages: 0, requests: 0, refused: 0 };
  let lately = [];
  const server = createServer(async (request, response) => {
    const now = Date.now();
    const answer = (status, body, headers) =>
      response
        .writeHead(status, { 'content-type': 'application/json', ...headers })
        .end(JSON.stringify(body));
    lately = lately.filter((at) => at > now - 1000);
    const isRefused = lately.length >= perSecond;
    if (!isRefused) lately.push(now);
    const body = await json(request);
    if (isRefused) {
      mailbox.refused += 1;
      return answer(
        429,
        { statusCode: 429, name: 'rate_limit_exceeded', message: 'Too many requests' },
        { 'retry-after': '1' },
      );
    }
    const data = [body]
      .flat()
      .map(({ to }) => (mailbox.arrivals.set(String(to), Date.now()), { id: randomUUID() }));
    mailbox.messages += data.length;
    mailbox.requests += 1;
    answer(200, Array.isArray(body) ? { data } : data[0]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  rig.later(() => server.close().closeAllConnections());
  const settings = {
    RESEND_API_KEY: 're_bench',
    RESEND_BASE_URL: `http://127.0.0.1:${server.address().port}`,
    MAIL_FROM: 'club@example.org',
    // Without a limit of the provider's, that is not what is measured.
    MAIL_RATE: perSecond ?? 100,
  };
  return Object.assign(mailbox, { settings });
}
