import { once } from 'node:events';
import Stripe from 'stripe';
import { createFittingServer } from '../../api/http/server.js';
import { createApp } from '../../cli/parts/web-app.js';
import { ROUTES } from '../../api/routes/index.js';
import { createLog } from '../../gateways/log.js';
import { closeLater } from './cleanup.js';

export const ADMIN_KEY = 'test-admin-key';
export const WEBHOOK_SECRET = 'whsec_test_secret';
export const log = createLog((process.env.LOG_LEVEL as any) ?? 'silent');

/** The server that ships, on loopback until the test ends. `listenerFor` is told the address. */
export async function serve(listenerFor: (url: string) => any) {
  let listener;
  const { server, fit } = createFittingServer((request, response) => listener(request, response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closeLater(() => {
    server.closeAllConnections();
    return once(server.close(), 'close');
  });
  const url = `http://127.0.0.1:${(server.address() as any).port}`;
  fit((listener = listenerFor(url)));
  return url;
}

export async function serveApi(services) {
  const defaults = {
    log,
    adminKey: ADMIN_KEY,
    stripeWebhookSecrets: [WEBHOOK_SECRET],
    stripe: null,
    probes: {},
  };
  return new Api(await serve((publicUrl) => createApp({ ...defaults, publicUrl, ...services })));
}

/** Calls the API over HTTP. `get`, `post` and the like fail the test unless the answer is 2xx. */
export class Api {
  constructor(
    readonly url: string,
    readonly key: string | null = ADMIN_KEY,
  ) {}

  as(key: string | null) {
    return new (this.constructor as typeof Api)(this.url, key);
  }

  /** A path is under /api/v1 unless it starts with a slash. */
  async call(method: string, path: string, body?, headers = {}) {
    const url = new URL(path, `${this.url}/api/v1/`);
    const response = await fetch(url, {
      method,
      headers: { ...(this.key && { authorization: `Bearer ${this.key}` }), ...headers },
      body: typeof body === 'object' && !ArrayBuffer.isView(body) ? JSON.stringify(body) : body,
    });
    const text = await response.text();
    const json = response.headers.get('content-type')?.includes('json');
    const answer = {
      status: response.status,
      headers: response.headers,
      body: json ? JSON.parse(text) : text,
    };
    if (response.ok && json) this.checkAnswer(method, url.pathname, answer.body);
    return answer;
  }

  /** Every answer in every test is held to what the OpenAPI document promises. */
  checkAnswer(method: string, path: string, body) {
    routeOf(method, path)?.result.parse(body);
  }

  async succeed(method: string, path: string, body?) {
    const answer = await this.call(method, path, body);
    if (answer.status >= 300)
      throw new Error(`${method} ${path}: ${answer.status} ${JSON.stringify(answer.body)}`);
    return answer.body;
  }

  get = (path: string) => this.succeed('GET', path);
  post = (path: string, body = {}) => this.succeed('POST', path, body);
  put = (path: string, body) => this.succeed('PUT', path, body);
  patch = (path: string, body) => this.succeed('PATCH', path, body);
  delete = (path: string) => this.succeed('DELETE', path);

  /** Every row of a list, across its pages. */
  async list(path: string) {
    const rows = [];
    for (let cursor = ''; cursor !== null;) {
      const more =
        cursor && `${path.includes('?') ? '&' : '?'}cursor=${encodeURIComponent(cursor)}`;
      const page = await this.get(path + more);
      rows.push(...page.data);
      cursor = page.nextCursor;
    }
    return rows;
  }

  /** A refusal in brief: "422 end_before_start lastDay". */
  async refusal(method: string, path: string, body?) {
    const { status, body: problem } = await this.call(method, path, body);
    return [status, problem.code, ...(problem.errors ?? []).map(({ field }) => field)]
      .filter(Boolean)
      .join(' ');
  }

  deliver(event, secret = WEBHOOK_SECRET) {
    const payload = typeof event === 'string' ? event : JSON.stringify(event);
    const signature = Stripe.webhooks.generateTestHeaderString({ payload, secret });
    return this.as(null).call('POST', '/webhooks/stripe', payload, {
      'stripe-signature': signature,
    });
  }
}

function routeOf(method: string, path: string) {
  return ROUTES.find(
    (route) =>
      route.method === method.toLowerCase() &&
      new RegExp(`^${route.path.replace(/:\w+/g, '[^/]+')}$`).test(path),
  );
}
