// Debian's Apache, nginx and Caddy, each with the lines that the manual shows. Only addresses differ.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { serve } from '../support/api.js';
import { closeLater } from '../support/cleanup.js';
import { eventually } from '../support/eventually.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { needProgram, needServer } from '../support/system-package.js';
import { Visitor } from '../support/visitor.js';
import { askForLink, openClub } from './club.js';

const APACHE = needProgram('apache2', 'apache2-bin libapache2-mod-auth-openidc');
const [NGINX, CADDY] = [
  needServer('nginx', 'usr/sbin/nginx'),
  needServer('caddy', 'usr/bin/caddy'),
];
const PAGE = '/minutes/2027?a=1&b=%26';

let club, wiki;
beforeAll(async () => {
  club = await openClub();
  wiki = await serve(
    () =>
      ({ url, method, headers }, response) =>
        response.end(JSON.stringify({ url, method, ...headers })),
  );
});

async function start(page: string, language: string, values, wrap, command) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as any;
  await once(probe.close(), 'close');
  const [site, folder] = [`http://127.0.0.1:${port}`, await scratchFolder()];
  chmodSync(folder, 0o755);

  let [, lines] = new RegExp(`\`\`\`${language}\\n([^\`]+)`).exec(
    readFileSync(`docs/${page}.md`, 'utf8'),
  );
  const ours = {
    'https://wiki.example.org': site,
    'https://members.example.org': club.url,
    '127.0.0.1:3000': new URL(club.url).host,
    '127.0.0.1:8080': new URL(wiki).host,
    ...(await values(site)),
  };
  lines = lines.replace(new RegExp(Object.keys(ours).join('|'), 'g'), (found) => ours[found]);
  const file = join(folder, 'config');
  writeFileSync(file, wrap(lines, port, folder));

  const [program, ...args] = command(file, folder);
  // Apache signals its whole process group as it stops.
  const server = spawn(program, args, { detached: true, env: { HOME: folder } });
  let said = '';
  server.stderr.on('data', (text) => (said += text));
  const exited = once(server, 'exit');
  closeLater(() => server.kill() && exited);
  await eventually(
    () => fetch(site, { redirect: 'manual' }).catch(() => Promise.reject(new Error(said))),
    20_000,
  );
  return site;
}

/** Keeps the cookies of each origin apart, as a browser does those of two hosts. */
function newBrowser(site: string) {
  const jars = { [club.url]: new Visitor(club.url), [site]: new Visitor(site) };
  async function go(url: string, headers = {}) {
    for (let hops = 0; hops < 20; hops += 1) {
      const answer = await jars[new URL(url).origin].request('GET', url, null, {
        accept: 'text/html',
        ...headers,
      });
      if (!answer.to) return { ...answer, url };
      url = new URL(answer.to, url).href;
    }
    throw new Error(`It goes round and round, at ${url}.`);
  }
  const open = async (link: string) =>
    go(new URL((await jars[club.url].post(link)).to, club.url).href);
  return {
    jars,
    go,
    open,
    async ask(email: string) {
      const page = await go(site + PAGE, { 'remote-user': 'forged' });
      expect(page.html).toContain('Sign in to Wiki');
      await askForLink(jars[club.url], page, email);
      return club.linkTo(email);
    },
  };
}

async function tryOut(
  name: string,
  site: string,
  { idHeader, hasOwnSession = false, elsewhere = PAGE },
) {
  const [member, outsider] = [
    await club.person(name),
    await club.person(`${name}-social`, 'social'),
  ];
  const [browser, other, phone] = [1, 2, 3].map(() => newBrowser(site));
  const seen = ({ html }) => JSON.parse(html);

  const arrived = await browser.open(await browser.ask(member.email));
  expect(arrived.url).toBe(site + PAGE);
  expect(seen(arrived)).toMatchObject({ url: PAGE, [idHeader]: member.id });
  expect(arrived.html).not.toContain('tenure_member_');
  expect(seen(await browser.go(site, { [idHeader]: 'forged' }))[idHeader]).toBe(member.id);
  expect((await browser.go(site, { [idHeader.replace('-', '_')]: 'forged' })).html).not.toContain(
    'forged',
  );
  expect(seen(await browser.jars[site].request('POST', '/edit', { a: '1' })).method).toBe('POST');
  expect((await new Visitor(site).request('POST', '/edit', { a: '1' })).html).not.toContain(
    '"method"',
  );

  const refused = await other.open(await other.ask(outsider.email));
  expect([refused.status, refused.html]).toEqual([
    403,
    expect.stringContaining('does not include Wiki'),
  ]);
  const onPhone = await phone.open(await newBrowser(site).ask(member.email));
  expect(seen(onPhone)).toMatchObject({ url: elsewhere, [idHeader]: member.id });

  await club.post(`terms/${member.term.id}/cancel`, { when: 'now' });
  if (hasOwnSession) browser.jars[site].cookies.clear();
  const out = await browser.go(site + PAGE);
  expect([out.status, out.html]).toEqual([
    403,
    expect.stringContaining('Your membership has ended'),
  ]);
}

const guard = async (site: string) => void (await club.post('apps', { name: 'Wiki', site }));

test('nginx', async () => {
  const site = await start(
    'guarded-sites',
    'nginx',
    guard,
    (lines, port, folder) => `daemon off; pid ${folder}/pid; events {}
      http {
        access_log off;
        ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${folder}/${kind};`).join(' ')}
        server {
          listen 127.0.0.1:${port}; ${lines}
          location ~ /\\. { deny all; }
          location ~ \\.pdf$ { proxy_pass ${wiki}; }
        }
      }`,
    (file) => [NGINX, '-e', 'stderr', '-c', file],
  );
  await tryOut('nginx', site, { idHeader: 'remote-user' });
  // The two locations above are the kind that a site has already.
  expect((await new Visitor(site).get('/minutes.pdf')).to).toContain('/account/visit');
});

test('Caddy', async () => {
  const site = await start(
    'guarded-sites',
    'caddy',
    guard,
    (lines) => `{\nadmin off\nauto_https off\ndefault_bind 127.0.0.1\n}\n${lines}`,
    (file) => [CADDY, 'run', '--adapter', 'caddyfile', '--config', file],
  );
  await tryOut('caddy', site, { idHeader: 'remote-user' });
});

test('Apache with mod_auth_openidc', async () => {
  const modules =
    'mpm_event authn_core authz_core authz_user auth_openidc proxy proxy_http headers';
  const site = await start(
    'apps',
    'apache',
    async (site) => {
      const app = await club.post('apps', {
        name: 'Wiki',
        redirectUris: [`${site}/oidc-callback`],
        group: 'members',
      });
      return { CLIENT_ID: app.clientId, CLIENT_SECRET: app.clientSecret };
    },
    (lines, port, folder) =>
      [
        ...modules
          .split(' ')
          .map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`),
        ...[
          `ServerRoot ${folder}`,
          `DefaultRuntimeDir ${folder}`,
          'PidFile pid',
          'ErrorLog "|/bin/sh -c \'cat >&2\'"',
        ],
        ...['ServerName 127.0.0.1', `Listen 127.0.0.1:${port}`, 'User nobody', 'Group nogroup'],
        // `fetch` says that a script is asking, which Apache would not send to sign in.
        'RequestHeader unset Sec-Fetch-Mode early',
        ...['ProxyPass /oidc-callback !', `ProxyPass / ${wiki}/`, lines],
      ].join('\n'),
    (file) => [APACHE, '-DFOREGROUND', '-f', file],
  );
  // Its own session lasts until the next sign-in. In another browser it knows no page to return to.
  await tryOut('apache', site, {
    idHeader: 'oidc_claim_sub',
    hasOwnSession: true,
    elsewhere: '/',
  });
});
