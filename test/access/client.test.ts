import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cp, mkdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import express from 'express';
import { requireMembership, Tenure } from '../../client/index.js';
import { SEAT_CONFIG } from '../seats/plans.js';
import { ADMIN_KEY, serve } from '../support/api.js';
import { closeLater } from '../support/cleanup.js';
import { eventually } from '../support/eventually.js';
import { openOffice } from '../support/office.js';
import { scratchFolder } from '../support/scratch-folder.js';

let club, ada, site;

beforeAll(async () => {
  club = await openOffice(SEAT_CONFIG);
  ada = await club.member('Ada');
  await club.buy(ada);
  // The package with none of its dependencies and none of the server: loading one would fail.
  site = await scratchFolder();
  await mkdir(join(site, 'node_modules/tenure'), { recursive: true });
  for (const path of ['package.json', 'dist/client'])
    await cp(path, join(site, 'node_modules/tenure', path), { recursive: true });
  for (const name of ['express', '@types'])
    await symlink(resolve('node_modules', name), join(site, 'node_modules', name));
  await writeFile(join(site, 'package.json'), '{"type": "module"}');
});

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as any;
  await once(server.close(), 'close');
  return port;
}

test('the members-only page in the docs runs, in ten lines', async () => {
  const [, example] = /```js\n(.*?)\n```/s.exec(await readFile('docs/client.md', 'utf8'));
  expect(example.split('\n').length).toBeLessThanOrEqual(10);
  await writeFile(join(site, 'page.js'), example);
  await writeFile(
    join(site, 'sign-in.js'),
    'export const signIn = (req, res, next) => { req.user = { email: req.query.as }; next(); };',
  );
  const { key } = await club.post('keys', { name: 'Site', scopes: ['access:read'] });
  const PORT = await freePort();
  const page = spawn(process.execPath, ['page.js'], {
    cwd: site,
    env: { PORT, TENURE_URL: club.url, TENURE_KEY: key },
  });
  closeLater(() => page.kill());

  const visit = (as: string) => fetch(`http://127.0.0.1:${PORT}/lessons?as=${as}`);
  expect(await (await eventually(() => visit(ada))).text()).toBe('Welcome to the lessons.');
  const others = await Promise.all(
    ['', await club.member('Bob'), 'nobody@example.org', '..'].map(visit),
  );
  expect(others.map(({ status }) => status)).toEqual([401, 403, 403, 403]);
});

test("the package's types fit Express", async () => {
  await writeFile(
    join(site, 'typed.ts'),
    `import express, { type Request } from 'express';
     import { requireMembership, Tenure } from 'tenure';
     express().get('/', requireMembership({ member: (request: Request) => request.get('x') }), requireMembership());
     // @ts-expect-error
     export const wrong: string = (await new Tenure().access('a')).active;`,
  );
  const tsc = [
    resolve('node_modules/typescript/bin/tsc'),
    ...'--noEmit --strict --skipLibCheck --module nodenext --types node typed.ts'.split(' '),
  ];
  expect(
    (await promisify(execFile)(process.execPath, tsc, { cwd: site }).catch((error) => error))
      .stdout,
  ).toBe('');
});

test('the middleware redirects if asked, and lets nobody in when Tenure refuses the key', async () => {
  const given = { url: club.url, key: ADMIN_KEY, member: () => ada };
  const url = await serve(() =>
    express()
      .get('/vip', requireMembership({ ...given, group: 'vip', redirectTo: '/join' }))
      .get('/read', requireMembership({ ...given, permission: 'lessons.read' }))
      .get('/broken', requireMembership({ ...given, key: 'wrong' }))
      .use((_, response) => void response.json(response.locals.access.groups))
      .use((error, _, response, next) =>
        error.code ? response.status(503).send(error.code) : next(error),
      ),
  );
  expect((await fetch(`${url}/vip`, { redirect: 'manual' })).headers.get('location')).toBe('/join');
  expect(await (await fetch(`${url}/read`)).json()).toEqual(['members']);
  expect(await (await fetch(`${url}/broken`)).text()).toBe('key_invalid');
});

test('the client reads, writes and throws refusals with their code', async () => {
  const tenure = new Tenure({ url: club.url, key: ADMIN_KEY });
  const { id, email } = await tenure.createMember({ email: 'a+b/c?@example.org' });
  const term = await club.buy(ada, 'couple');
  const [{ code }] = (await tenure.seats({ term: term.id })).data;
  const own = new Tenure({ url: club.url, key: (await tenure.createToken(email)).token });
  expect((await own.claimSeat(code)).member.id).toBe((await own.member('me')).id);
  expect(
    (await tenure.access(email, { at: new Date('2026-02-01'), group: 'members' })).allowed,
  ).toBe(true);
  expect(await tenure.accessOfMany([id, 'nobody'])).toMatchObject([
    { access: { active: true } },
    { access: null },
  ]);
  expect((await tenure.terms({ member: ada, plan: 'couple' })).data).toMatchObject([
    { id: term.id },
  ]);
  await expect(own.member(ada)).rejects.toMatchObject({ httpStatus: 403, code: 'not_yours' });
});
