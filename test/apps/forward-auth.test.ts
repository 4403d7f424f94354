// What a proxy is told. Real proxies are in `proxies.servers.ts`.
import fc from 'fast-check';
import { signedIn, Visitor } from '../support/visitor.js';
import { openClub } from './club.js';

const [WIKI, SHOP] = ['https://wiki.example.org', 'https://shop.example.org'];

let club;
beforeAll(async () => {
  club = await openClub();
  for (const site of [WIKI, SHOP]) await club.post('apps', { name: 'Wiki', site: `${site}/start` });
});

/** The proxy's question, with the cookies that a browser has for the site. */
const ask = (browser: Visitor, uri: string, site = WIKI) =>
  browser.request('GET', '/auth/forward/members', null, {
    'tenure-site': site,
    'x-forwarded-uri': uri,
  });
const uriOf = ({ to }) => to.slice(WIKI.length);

test("the check takes the member's cookie or token, and says who they are in every header", async () => {
  const zoe = await club.post('members', { name: 'Zoë 李', email: 'zoe@example.org' });
  const term = await club.buy(zoe.id, 'social');
  const browser = await signedIn(club, 'member', zoe.email);
  const { token } = await club.post(`members/${zoe.id}/tokens`);
  const identity = ({ headers }) =>
    ['user', 'email', 'name', 'groups'].map((name) =>
      Buffer.from(headers.get(`remote-${name}`), 'latin1').toString(),
    );
  for (const answer of [
    await browser.get('/auth/check?group=committee&x'),
    await club.as(token).call('GET', '/auth/check'),
  ])
    expect([answer.status, ...identity(answer)]).toEqual([200, zoe.id, zoe.email, 'Zoë 李', '-']);

  const status = async (path) => (await browser.get(`/auth/check${path}`)).status;
  expect([await status('/members'), await status('/membres')]).toEqual([403, 404]);
  for (const group of ['members', 'committee'])
    await club.post('assignments', { member: zoe.id, group });
  expect(identity(await browser.get('/auth/check/members'))[3]).toBe('committee,members');
  await club.post(`terms/${term.id}/cancel`, { when: 'now' });
  expect([await status(''), await status('/members')]).toEqual([403, 200]);
  await club.delete(`members/${zoe.id}/tokens`);
  expect(await status('/members')).toBe(401);

  await club.post('staff', { email: 'owner@example.org', role: 'owner' });
  const staff = (await club.post('staff/owner@example.org/tokens')).token;
  for (const other of [null, token, staff, club.key])
    expect((await club.as(other).call('GET', '/auth/check')).status).toBe(401);
});

test('a ticket works once, in the browser that began, and its pass opens that site alone', async () => {
  const ada = await club.person('Ada');
  const [atClub, atWiki, other] = [
    await signedIn(club, 'member', ada.email),
    new Visitor(club.url),
    new Visitor(club.url),
  ];
  const page = '/minutes/2027?a=1&b=%26';
  const ticketed = uriOf(await atClub.get((await ask(atWiki, page)).to));
  expect((await ask(other, ticketed)).to).toBe(WIKI + page);
  const { status, headers } = await ask(other, page);
  expect([status, headers.get('strict-transport-security')]).toEqual([302, null]);
  expect((await ask(atWiki, ticketed)).to).toBe(WIKI + page);
  expect((await ask(atWiki, page)).headers.get('remote-user')).toBe(ada.id);

  const pass = atWiki.cookies.get('__Host-tenure_pass');
  expect((await ask(atWiki, ticketed)).headers.getSetCookie()).toEqual([]);
  expect((await ask(atWiki, page, SHOP)).status).toBe(302);
  expect((await club.as(pass).call('GET', 'members/me')).status).toBe(401);
  await atClub.post('/account/sign-out');
  expect((await ask(atWiki, page)).status).toBe(302);
});

test('whatever page is asked for, the way back leads to the registered site and no other host', async () => {
  const atClub = await signedIn(club, 'member', (await club.person('Bo')).email);
  const piece = fc.constantFrom(
    '/',
    '//',
    '\\',
    '@',
    'example.net',
    ':',
    '?',
    '#',
    '%2f',
    '..',
    'é',
    'https:',
    '&tenure_ticket=x',
    'x'.repeat(800),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 5 }), async (pieces) => {
      const uri = pieces.join('');
      const sent = await ask(new Visitor(club.url), uri);
      const direct = await atClub.get(
        `/account/visit?${new URLSearchParams({ to: WIKI + uri, state: 's' })}`,
      );
      const back = sent.to.startsWith(club.url) ? await atClub.get(sent.to) : sent;
      expect(new URL(back.to).origin).toBe(WIKI);
      expect(direct.to ? new URL(direct.to).origin : WIKI).toBe(WIKI);
    }),
    { seed: 18, numRuns: 60 },
  );
  expect((await ask(atClub, '/?tenure_ticket=x', 'https://example.net')).html).toContain(
    'registered no site',
  );
  expect((await ask(new Visitor(club.url), `/${'('.repeat(1400)}`)).to.length).toBeLessThan(1700);
  expect((await atClub.get(`/account/visit?to=blob:${WIKI}/&state=s`)).status).toBe(400);
  const misspelt = await new Visitor(club.url).get(
    `/account/visit?to=${WIKI}&state=s&group=membres`,
  );
  expect([misspelt.status, misspelt.html]).toEqual([404, expect.stringContaining('no group')]);
  expect((await new Visitor(club.url).get('/auth/forward')).html).toContain('Tenure-Site');
  expect(await club.refusal('POST', 'apps', { name: 'Again', site: WIKI })).toBe(
    '422 site_taken site',
  );
});

test('in grace and after it, renewal is offered to whom it would help', async () => {
  await club.put('grants/family/committee', { grace: false });
  await club.put('grants/annual/committee', { grace: false });
  club.on('2027-03-10');
  const [pat, sam] = [await club.person('Pat', 'family'), await club.person('Sam', 'social')];
  const kit = await club.member('Kit');
  const [seat] = await club.list(`seats?term=${pat.term.id}`);
  await club.post(`seats/${seat.id}/assign`, { member: kit });
  async function told(email: string) {
    const browser = await signedIn(club, 'member', email);
    const { html } = await browser.get(`/account/visit?to=${WIKI}&state=s&group=committee`);
    expect(html).toContain('href="/account/sign-in?next=%2Faccount%2Fvisit');
    return html.match(/due for renewal|has ended|If it should|someone else|Renew\b/g).join();
  }
  club.on('2028-03-20');
  expect([await told(pat.email), await told(kit), await told(sam.email)]).toEqual([
    'due for renewal,Renew',
    'due for renewal,someone else',
    'If it should',
  ]);
  club.on('2029-01-01');
  expect(await told(kit)).toBe('has ended,someone else');
});
