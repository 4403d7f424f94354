// deploy/Caddyfile on Debian's Caddy. For `localhost` it makes its own certificate, and asks nobody.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { withPort } from '../../cli/embedded/ports.js';
import { serve } from '../support/api.js';
import { closeLater } from '../support/cleanup.js';
import { eventually } from '../support/eventually.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { needServer } from '../support/system-package.js';

test("Compose's proxy serves TLS, says who the visitor is, and logs no address", async () => {
  const api = await serve(() => (request, response) => {
    if (request.url === '/') response.end(JSON.stringify(request.headers));
    else request.socket.destroy();
  });
  const [plain, port] = await withPort([], (one) => withPort([], async (two) => [one, two]));
  const HOME = await scratchFolder();
  const here = `default_bind 127.0.0.1\nskip_install_trust\nhttp_port ${plain}\nhttps_port ${port}`;
  const config = readFileSync('deploy/Caddyfile', 'utf8')
    .replace('admin off', `$&\n${here}`)
    .replace('api:3000', new URL(api).host);
  writeFileSync(join(HOME, 'Caddyfile'), config);
  const caddy = spawn(needServer('caddy', 'usr/bin/caddy'), ['run'], {
    cwd: HOME,
    env: { HOME, PUBLIC_URL: 'https://localhost' },
  });
  const ended = once(caddy, 'close');
  closeLater(() => (caddy.kill(), ended));
  let log = '';
  caddy.stderr.on('data', (chunk) => (log += chunk));

  const visit = async (path: string) => {
    const ca = readFileSync(join(HOME, '.local/share/caddy/pki/authorities/local/root.crt'));
    const headers = { host: 'localhost', 'x-forwarded-for': '192.0.2.1', referer: path };
    const [response] = await once(get({ host: '127.0.0.1', port, path, ca, headers }), 'response');
    return text(response);
  };
  expect(JSON.parse(await eventually(() => visit('/')))).toMatchObject({
    host: 'localhost',
    'x-forwarded-for': '127.0.0.1',
    'x-forwarded-proto': 'https',
  });
  await visit('/sign-in/a-secret');
  await eventually(() => expect(log).toContain('"status":502'));
  expect(log).not.toContain('a-secret');
});
