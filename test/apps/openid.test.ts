// Tenure as a provider, against openid-client.
import * as openid from 'openid-client';
import { serveApi } from '../support/api.js';
import { linkFor, signedIn, Visitor } from '../support/visitor.js';
import { askForLink, CALLBACK, follow, openClub, register } from './club.js';

const [WORKS, ENDED] = [
  [true, true],
  [401, 400],
];
const errorOf = ({ to }) => new URL(to).searchParams.get('error');

let club, forum;
beforeAll(async () => {
  club = await openClub();
  expect(await club.refusal('GET', '/.well-known/openid-configuration')).toBe('404 no_apps');
  forum = await register(club, { group: 'members', signOutUris: ['https://forum.example.org/'] });
});

async function signedInTo(app, name: string, params = {}) {
  const member = await club.person(name);
  const visitor = await signedIn(club, 'member', member.email);
  return { member, visitor, tokens: await app.signIn(visitor, params) };
}

test('a member signs in by the mailed link, and the claims are worked out at each call', async () => {
  const [ada, browser] = [await club.person('Ada'), new Visitor(club.url)];
  const page = await forum.begin(browser, { login_hint: ada.email, prompt: 'select_account' });
  expect(page.html).toContain('Sign in to Forum');
  expect(page.html).toContain(`value="${ada.email}"`);
  await askForLink(browser, page, ada.email);
  const answer = await follow(browser, browser.post(await club.linkTo(ada.email)));
  const tokens = await forum.finish(answer);

  const until = (await club.get(`members/${ada.id}/access`)).until;
  const claims = {
    sub: ada.id,
    email: ada.email,
    name: 'Ada',
    groups: ['members'],
    member_until: until,
  };
  expect(tokens.claims()).toMatchObject({ ...claims, groups_until: { members: until } });
  expect(await forum.userInfo(tokens)).toMatchObject(claims);

  await club.post('assignments', { member: ada.id, group: 'committee' });
  await club.buy(ada.id, 'life');
  const afresh = { groups: ['committee', 'members'], member_until: null };
  expect(await forum.userInfo(tokens)).toMatchObject(afresh);
  expect((await forum.refresh(tokens)).claims()).toMatchObject(afresh);
  expect((await forum.signIn(browser, { scope: 'openid' })).claims()).not.toHaveProperty('email');

  const stored = JSON.stringify(
    (await club.database.pool.query('SELECT * FROM app_token, app')).rows,
  );
  for (const secret of [tokens.access_token, tokens.refresh_token, forum.clientSecret])
    expect(stored).not.toContain(secret);
  // A code that comes a second time may have been stolen.
  await expect(forum.finish(answer)).rejects.toMatchObject({ error: 'invalid_grant' });
  expect(await forum.works(tokens)).toEqual(ENDED);
});

test("common clients' habits are taken", async () => {
  const scope = 'openid email offline_access';
  const { member, visitor, tokens } = await signedInTo(forum, 'Al', { scope });
  expect(
    (await openid.refreshTokenGrant(forum.config, tokens.refresh_token, { scope })).scope,
  ).toBe(scope);
  const more = await forum.signIn(visitor, {
    scope: 'openid roles',
    prompt: 'consent select_account',
  });
  expect(more.scope).toBe('openid');
  const form = { access_token: tokens.access_token };
  expect((await visitor.request('POST', '/oidc/userinfo', form)).html).toContain(member.email);
  const asked = { client_id: forum.id, redirect_uri: CALLBACK, response_type: 'code', scope };
  expect((await follow(visitor, visitor.request('POST', '/oidc/authorize', asked))).to).toContain(
    '?code=',
  );
  expect((await follow(visitor, visitor.request('POST', '/oidc/sign-out'))).html).toContain(
    'Yes, sign out',
  );
});

test("a second sign-in keeps that member's apps until they sign out, and ends another's", async () => {
  const [jo, mo] = [await signedInTo(forum, 'Jo'), await signedInTo(forum, 'Mo')];
  const link = () => linkFor(club, { purpose: 'member', email: jo.member.email });
  for (const { visitor } of [jo, mo]) await visitor.post(await link());
  const renewed = await forum.refresh(jo.tokens);
  expect([await forum.works(renewed), await forum.works(mo.tokens)]).toEqual([WORKS, ENDED]);
  await jo.visitor.post('/account/sign-out');
  expect([await forum.works(jo.tokens), await forum.works(renewed)]).toEqual([ENDED, ENDED]);
});

test('a link that opens in another browser goes on there, and in the first only by a code', async () => {
  const bo = await club.person('Bo');
  const [laptop, phone, stranger] = [1, 2, 3].map(() => new Visitor(club.url));
  const page = await forum.begin(laptop);
  await askForLink(laptop, page, bo.email);
  const answer = await follow(phone, phone.post(await club.linkTo(bo.email)));
  expect((await forum.finish(answer)).claims().sub).toBe(bo.id);
  expect((await forum.begin(laptop)).html).toContain('Sign in to Forum');

  const { to } = await askForLink(laptop, page, bo.email);
  const link = await club.linkTo(bo.email);
  expect((await laptop.get(link)).html).not.toContain('Show a code');
  expect((await phone.get(link)).html).toContain('Show a code');
  const newCode = async () => /\d{3} \d{3}/.exec((await phone.post(`${link}/code`)).html)[0];
  const first = await newCode();
  expect((await stranger.post(to, { code: first })).status).toBe(422);
  for (let tries = 0; tries < 5; tries += 1) await laptop.post(to, { code: 'wrong' });
  expect((await laptop.post(to, { code: first })).status).toBe(422);
  const onLaptop = await follow(laptop, laptop.post(to, { code: await newCode() }));
  expect((await forum.finish(onLaptop)).claims().sub).toBe(bo.id);
  expect((await phone.get(link)).status).toBe(404);
});

test('someone who has lapsed is told so and offered renewal, and gets in once they have paid', async () => {
  const { member, visitor, tokens } = await signedInTo(forum, 'Cy');
  await club.post(`terms/${member.term.id}/cancel`, { when: 'now' });
  expect(await forum.works(tokens)).toEqual(ENDED);
  const { status, html } = await forum.begin(visitor);
  expect([status, html]).toEqual([403, expect.stringContaining('Your membership has ended')]);
  expect((await visitor.get(/href="(\/account\/terms\/[^"]+)"/.exec(html)[1])).status).toBe(200);
  expect(errorOf(await forum.begin(visitor, { prompt: 'none' }))).toBe('access_denied');

  await club.buy(member.id);
  const again = await follow(visitor, visitor.get(/href="(\/account\/apps\/[^"]+)"/.exec(html)[1]));
  expect((await forum.finish(again)).claims().groups).toEqual(['members']);
});

test('an app with a group admits that group, and one with none every current member', async () => {
  const shop = await register(club, { name: 'Shop' }, openid.ClientSecretPost);
  const [di, ed] = [await club.person('Di', 'social'), await club.member('Ed')];
  const [social, none] = [
    await signedIn(club, 'member', di.email),
    await signedIn(club, 'member', ed),
  ];
  expect((await forum.begin(social)).html).toContain('does not include Forum');
  expect((await shop.signIn(social)).claims().groups).toEqual([]);
  expect((await shop.begin(none)).html).toContain('You have no current membership');
  await club.post('assignments', { member: ed, group: 'members' });
  expect((await forum.signIn(none)).claims()).not.toHaveProperty('member_until');
  expect((await shop.begin(none)).status).toBe(403);
});

test("the member's cookie is the only session", async () => {
  const { visitor, tokens } = await signedInTo(forum, 'Flo');
  const gus = await club.person('Gus');
  await visitor.post('/account/sign-out');
  expect(await forum.works(tokens)).toEqual(ENDED);
  expect(errorOf(await forum.begin(visitor, { prompt: 'none' }))).toBe('login_required');
  await askForLink(visitor, await forum.begin(visitor), gus.email);
  await visitor.post(await club.linkTo(gus.email));
  const next = await forum.signIn(visitor, { prompt: 'none' });
  expect(next.claims().sub).toBe(gus.id);

  const leave = openid.buildEndSessionUrl(forum.config, {
    post_logout_redirect_uri: 'https://forum.example.org/',
  });
  const xsrf = /name="xsrf" value="([^"]+)"/.exec((await visitor.get(leave.href)).html)[1];
  await visitor.request('POST', '/oidc/sign-out/confirm', { xsrf: 'forged', logout: 'yes' });
  expect(await forum.works(next)).toEqual(WORKS);
  const { to } = await visitor.request('POST', '/oidc/sign-out/confirm', { xsrf, logout: 'yes' });
  expect([to, await forum.works(next)]).toEqual(['https://forum.example.org/', ENDED]);
  expect((await visitor.get('/account')).to).toContain('sign-in');
});

test.each([{ prompt: 'login' }, { max_age: '30' }])('%j asks for a new link', async (params) => {
  const member = await club.person(Object.keys(params)[0]);
  club.on(new Date(Date.now() - 60_000).toISOString());
  const visitor = await signedIn(club, 'member', member.email);
  club.on(new Date(Date.now() + 5000).toISOString());
  await askForLink(visitor, await forum.begin(visitor, params), member.email);
  const tokens = await forum.finish(
    await follow(visitor, visitor.post(await club.linkTo(member.email))),
  );
  expect(tokens.claims().auth_time).toBeGreaterThan(Date.now() / 1000 - 30);
});

test.each<[string, (member) => Promise<unknown>]>([
  ['erasure', ({ id }) => club.post(`members/${id}/erase`)],
  ['removal', ({ id }) => club.post(`members/${id}/leave`, { reason: 'removed' })],
  ['email', ({ id }) => club.patch(`members/${id}`, { email: 'other@example.org' })],
  [
    'merge',
    async ({ id }) => club.post(`members/${await club.member('Twin')}/merge`, { duplicate: id }),
  ],
  [
    'blank',
    async ({ id }) =>
      club.post(`members/${(await club.post('members', { name: 'No mail' })).id}/merge`, {
        duplicate: id,
      }),
  ],
])("%s ends the app's tokens", async (name, change) => {
  const { member, tokens } = await signedInTo(forum, name);
  expect((await club.get(`members/${member.id}/export`)).apps).toEqual(['Forum']);
  await change(member);
  expect(await forum.works(tokens)).toEqual(ENDED);
});

test('the survivor of a merge stays signed in, and so does someone who resigned with time left', async () => {
  const { member, tokens } = await signedInTo(forum, 'Hal');
  await club.post(`members/${member.id}/merge`, { duplicate: await club.member('Harold') });
  await club.post(`members/${member.id}/leave`, { reason: 'resigned' });
  expect(await forum.works(tokens)).toEqual(WORKS);
});

test('addresses match exactly, a public client needs PKCE, and a secret is checked', async () => {
  const { visitor, tokens } = await signedInTo(forum, 'Ivy');
  for (const other of [
    `${CALLBACK}/`,
    `${CALLBACK}?a=1`,
    CALLBACK.toUpperCase(),
    'https://forum.example.org:8443/callback',
    '\0',
  ]) {
    const { status, to, html } = await forum.begin(visitor, { redirect_uri: other });
    expect([status, to, html]).toEqual([400, null, expect.stringContaining('redirect_uri')]);
  }
  expect((await forum.begin(visitor, { redirect_uri: `${CALLBACK}/` })).html).toContain(
    `: ${CALLBACK}/<`,
  );
  const noPkce = { code_challenge: '', code_challenge_method: '' };
  const phone = await register(club, { public: true });
  expect(phone.clientSecret).toBeNull();
  expect(errorOf(await phone.begin(visitor, noPkce))).toBe('invalid_request');
  expect(errorOf(await forum.begin(visitor, noPkce))).toBeNull();
  const first = await phone.signIn(visitor);
  const second = await phone.refresh(first);
  await expect(phone.refresh(first)).rejects.toMatchObject({ error: 'invalid_grant' });
  expect(await phone.works(second)).toEqual(ENDED);

  const answer = await forum.begin(visitor);
  const twice = await Promise.allSettled([forum.finish(answer), forum.finish(answer)]);
  expect(twice.filter(({ status }) => status === 'fulfilled').length).toBeLessThan(2);

  const [{ secret_hash: hash }] = (
    await club.database.pool.query('SELECT * FROM app WHERE id = $1', [forum.id])
  ).rows;
  for (const client_secret of ['', 'wrong', hash]) {
    const form = {
      grant_type: 'refresh_token',
      refresh_token: tokens.refresh_token,
      client_id: forum.id,
      client_secret,
    };
    expect((await new Visitor(club.url).request('POST', '/oidc/token', form)).status).toBe(401);
  }
});

test('a new secret, another group and deletion each take effect at once', async () => {
  const app = await register(club);
  const { member, tokens } = await signedInTo(app, 'Jay');
  await club.patch(`apps/${app.id}`, { group: 'committee' });
  expect(await app.works(tokens)).toEqual(ENDED);
  const config = await club.get('config');
  await club.database.prisma.assignment.deleteMany({ where: { groupCode: 'committee' } });
  const without = { ...config, groups: config.groups.filter(({ code }) => code !== 'committee') };
  expect(await club.refusal('PUT', 'config', without)).toBe('422 group_in_use groups');
  await club.patch(`apps/${app.id}`, { group: null });
  expect((await club.post(`apps/${app.id}/secret`)).clientSecret).not.toBe(app.clientSecret);
  expect(await app.works(tokens)).toEqual([true, 401]);
  expect(JSON.stringify([await club.list('apps'), await club.list('audit')])).not.toContain(
    'tenure_app_',
  );
  const late = new Visitor(club.url);
  await askForLink(late, await app.begin(late), member.email);
  await club.delete(`apps/${app.id}`);
  expect((await follow(late, late.post(await club.linkTo(member.email)))).html).toContain(
    'no longer signs in',
  );
  expect(await app.works(tokens)).toEqual([401, 401]);
});

test.each([
  [{ redirectUris: [] }, '400 invalid_request redirectUris'],
  ...[
    'http://forum.example.org/cb',
    'https://*.example.org/cb',
    'https://a.org/#x',
    'a.org/cb',
    'javascript:alert(1)',
    'https://me:pw@a.org/',
  ].map((uri) => [{ redirectUris: [uri] }, '400 invalid_request redirectUris']),
  [{ redirectUris: [CALLBACK], group: 'membres' }, '422 group_not_found group'],
  [{ site: 'https://wiki.example.org', group: 'members' }, '422 not_for_a_site group'],
] as [object, string][])('%j is refused', async (details, refusal) => {
  expect(await club.refusal('POST', 'apps', { name: 'Bad', ...details })).toBe(refusal);
});

test('another process goes on where the first left off, also across a change of keys', async () => {
  const other = await serveApi({ ledger: club.ledger, publicUrl: club.url });
  const app = await register(club);
  const { visitor, tokens } = await signedInTo(app, 'Kim');
  const answer = await app.begin(visitor);
  app.config[openid.customFetch] = (url, options) =>
    fetch(url.replace(club.url, other.url), options);
  const keyOf = ({ id_token }) =>
    JSON.parse(Buffer.from(id_token.split('.')[0], 'base64url').toString()).kid;
  const published = async () => (await other.get('/oidc/keys')).keys.map(({ kid }) => kid);
  expect(keyOf(await app.finish(answer))).toBe(keyOf(tokens));
  expect((await other.get('/.well-known/openid-configuration')).token_endpoint).toBe(
    `${club.url}/oidc/token`,
  );
  expect(JSON.stringify(await other.get('/oidc/keys'))).not.toContain('"d"');

  // The client has the keys from before, and checks the signature with those.
  await club.post('signing-keys/rotate');
  expect(keyOf(await app.refresh(tokens))).not.toBe(keyOf(tokens));
  const before = await published();
  expect(before).toContain(keyOf(tokens));
  await club.post('signing-keys/rotate', { discard: true });
  expect((await published()).filter((kid) => before.includes(kid))).toEqual([]);
});

test("with the scope that staff allow, the access token is the member's token, from the app's own pages", async () => {
  const scope = 'openid member';
  const app = await register(club, { public: true, actsAsMember: true });
  const { member, visitor, tokens } = await signedInTo(app, 'Lu', { scope });
  await club.buy(member.id, 'family');
  const as = ({ access_token }) => club.as(access_token);
  const origin = new URL(CALLBACK).origin;
  const family = await as(tokens).call('GET', 'family/list', undefined, { origin });
  expect([family.status, family.headers.get('access-control-allow-origin')]).toEqual([200, origin]);
  expect((await as(tokens).get('members/me')).id).toBe(member.id);
  expect(await as(tokens).refusal('GET', 'members/ada@example.org')).toBe('403 not_yours');
  const preflight = async (origin) =>
    (await club.as(null).call('OPTIONS', 'family/list', undefined, { origin })).headers.get(
      'access-control-allow-headers',
    );
  expect([await preflight(origin), await preflight('https://example.net')]).toEqual([
    expect.stringContaining('Authorization'),
    null,
  ]);

  for (const weak of [await app.signIn(visitor), { access_token: tokens.refresh_token }])
    for (const path of ['members/me', '/auth/check'])
      expect((await as(weak).call('GET', path)).status).toBe(401);
  expect((await as(tokens).call('GET', '/auth/check')).status).toBe(200);
  expect(errorOf(await forum.begin(visitor, { scope }))).toBe('invalid_scope');
  const borrowed = Object.assign(new Visitor(club.url), {
    cookies: new Map([['tenure_member', tokens.access_token]]),
  });
  expect((await forum.begin(borrowed)).html).toContain('Sign in to Forum');

  const narrow = club.as((await club.post('keys', { name: 'Apps', scopes: ['apps:manage'] })).key);
  expect(
    await narrow.refusal('PATCH', `apps/${app.id}`, { redirectUris: ['https://example.net/'] }),
  ).toBe('403 scope_not_held');
  await club.patch(`apps/${app.id}`, { actsAsMember: false });
  expect(await as(tokens).refusal('GET', 'members/me')).toBe('401 key_invalid');
});
