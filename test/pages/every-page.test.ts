// Walks every page and every form as each kind of visitor who should be turned away.
import { PAGES } from '../../pages/index.js';
import { openOffice } from '../support/office.js';
import { configWith, plan } from '../support/plans.js';
import { signedIn, Visitor } from '../support/visitor.js';

const OPEN = [
  '/account/activate/:secret',
  '/account/activate/:secret/link',
  '/account/apps/:secret',
  '/account/confirm/:secret',
  '/account/link-sent',
  '/account/link-sent/code',
  '/account/new-email/:secret',
  '/account/sign-in',
  '/account/sign-in/:secret',
  '/account/sign-in/:secret/code',
  '/account/sign-out',
  '/account/visit',
  '/admin/link-sent',
  '/admin/setup/:secret',
  '/admin/sign-in',
  '/admin/sign-in/:secret',
  '/admin/sign-out',
  '/assets/colour/:code',
  '/assets/logo/:code',
  '/card/:secret',
  '/join',
  '/join/:plan',
  '/join/:plan/parent',
  '/join/done/link-sent',
  '/join/done/thanks',
  '/join/transfer/qr.png',
  '/opt-out/:secret',
  '/opt-out/announcements/:secret',
  '/renew/:secret',
  '/renew/:secret/request',
];
const closed = PAGES.filter(({ open }) => !open);
const staffPages = closed.filter(({ path }) => path.startsWith('/admin'));

let office, ids, form;
beforeAll(async () => {
  office = await openOffice(
    configWith([plan('annual'), plan('family', { seats: [{ plan: 'annual', count: 2 }] })], {
      groups: [{ code: 'annual', name: 'Members' }],
      fields: [{ code: 'annual' }],
    }),
  );
  office.on('2027-01-01');
  const zelda = await office.post('members', { name: 'Zelda', email: 'zelda@example.org' });
  await office.member('Ben');
  const term = await office.buy(zelda.id, 'family', { chapter: 'north' });
  for (const [name, post] of Object.entries({
    owner: { role: 'owner' },
    reader: { role: 'read-only' },
    south: { role: 'owner', chapters: ['south'] },
  })) {
    await office.post('staff', { email: `${name}@example.org`, ...post });
  }
  const first = async (path) => (await office.list(path))[0].id;
  ids = {
    members: zelda.id,
    terms: term.id,
    mailbox: await first('messages'),
    staff: await first('staff'),
    imports: term.id,
  };
  const assignment = (await office.post('assignments', { member: zelda.id, group: 'annual' })).id;
  form = {
    member: zelda.id,
    plan: 'annual',
    chapter: 'north',
    seat: await first('seats'),
    assignment,
    months: '1',
    when: 'now',
    email: 'zelda@example.org',
    name: 'Someone',
    paidOn: '2027-01-01',
    [`term:${term.id}`]: '12000',
    subject: 'News',
    text: 'Some news',
  };
});

function visit(visitor: Visitor, { method, path }) {
  const filled = path
    .replace(/(\w+)\/:(?:id|member)/, (_, kind) => `${kind}/${ids[kind]}`)
    .replace(/templates\/:code/, 'templates/welcome')
    .replace(/:\w+/, 'annual');
  return method === 'get' ? visitor.get(filled) : visitor.post(filled, form);
}

async function statuses(visitor: Visitor, pages) {
  const entries = await office.database.prisma.auditEntry.count();
  const answers = [];
  for (const page of pages)
    answers.push({ page: `${page.method} ${page.path}`, ...(await visit(visitor, page)) });
  expect(await office.database.prisma.auditEntry.count()).toBe(entries);
  return answers;
}
const others = (answers, wanted) =>
  answers.filter((answer) => !wanted(answer)).map(({ page, status }) => `${page} ${status}`);

test('only these are open', () => {
  expect([...new Set(PAGES.filter(({ open }) => open).map(({ path }) => path))].sort()).toEqual(
    OPEN,
  );
});

test('a stranger is sent to sign in, and so is a member or an API key at the console', async () => {
  const toSignIn = ({ to }) => /\/sign-in/.test(to);
  expect(others(await statuses(new Visitor(office.url), closed), toSignIn)).toEqual([]);
  const { token } = await office.post('members/ben@example.org/tokens');
  const key = await office.post('keys', { name: 'All', scopes: ['members:read'] });
  for (const secret of [token, key.key ?? key.secret]) {
    const visitor = Object.assign(new Visitor(office.url), {
      cookies: new Map([['tenure_staff', secret]]),
    });
    expect(
      others(
        await statuses(
          visitor,
          staffPages.filter(({ method }) => method === 'get'),
        ),
        toSignIn,
      ),
    ).toEqual([]);
  }
});

test('read-only staff can send no form', async () => {
  const answers = await statuses(
    await signedIn(office, 'staff', 'reader@example.org'),
    staffPages.filter(({ method }) => method === 'post'),
  );
  expect(others(answers, ({ status }) => status === 403)).toEqual([]);
});

test("another chapter's staff see nothing of a member, and can change nothing", async () => {
  const south = await signedIn(office, 'staff', 'south@example.org');
  // The tests of mail show that the second reaches only the chapter's own messages.
  const namesNobody = ['/admin/members/new', '/admin/mailbox/resend'];
  const answers = await statuses(
    south,
    staffPages.filter(({ method, path }) => !(method === 'post' && namesNobody.includes(path))),
  );
  // A refused form comes back with what was typed into it.
  const shown = (html: string) => html.replace(/<input [^>]*name="email"[^>]*>/, '');
  expect(others(answers, ({ html }) => !/zelda/i.test(shown(html)))).toEqual([]);
  expect(
    others(
      answers,
      ({ page, status }) =>
        status === 403 || (page.startsWith('get') && !/:(id|member)/.test(page) && status < 500),
    ),
  ).toEqual([]);
});

test("a member cannot reach another's term or seats", async () => {
  const ben = await signedIn(office, 'member', 'ben@example.org');
  const answers = await statuses(
    ben,
    closed.filter(({ path }) => /^\/account\/(terms|leave)/.test(path)),
  );
  expect(answers.length).toBeGreaterThan(5);
  expect(others(answers, ({ status, html }) => status === 403 && !/zelda/i.test(html))).toEqual([]);
  expect((await ben.get(`/join/annual?for=${ids.members}`)).status).toBe(403);
});

test('the owner sees the member on those same pages', async () => {
  const owner = await signedIn(office, 'staff', 'owner@example.org');
  for (const path of [
    '/admin/members',
    '/admin/members.csv',
    '/admin/payments',
    '/admin/members/:id',
    '/admin/terms/:id',
    '/admin/members/:id/data.json',
  ]) {
    expect([path, /Zelda/.test((await visit(owner, { method: 'get', path })).html)]).toEqual([
      path,
      true,
    ]);
  }
});

test('no form works without its token, with the token of someone else, or from another site', async () => {
  const owner = await signedIn(office, 'staff', 'owner@example.org');
  const foreign = await new Visitor(office.url).token('/admin');
  const forged = Object.assign(Object.create(owner), {
    post: (path, fields) => owner.request('POST', path, { ...fields, _token: foreign }),
  });
  const forms = PAGES.filter(
    ({ method, path, upload }) => method === 'post' && path.startsWith('/admin') && !upload,
  );
  expect(
    others(
      await statuses(forged, forms),
      ({ status, html }) => status === 403 && html.includes('not sent from this site'),
    ),
  ).toEqual([]);

  const path = `/admin/terms/${ids.terms}/extend`;
  expect((await owner.request('POST', path, { months: '1' })).status).toBe(403);
  expect((await owner.post(path, { months: '1' }, { 'sec-fetch-site': 'cross-site' })).status).toBe(
    403,
  );
  const file = new FormData();
  file.set('file', new Blob(['Email\nada@example.org']), 'list.csv');
  const cookie = [...owner.cookies].map((pair) => pair.join('=')).join('; ');
  expect(
    (
      await fetch(`${office.url}/admin/imports`, {
        method: 'POST',
        body: file,
        headers: { cookie },
      })
    ).status,
  ).toBe(403);
});

test('a double click records one payment', async () => {
  const owner = await signedIn(office, 'staff', 'owner@example.org');
  const payment = { member: 'ben@example.org', plan: 'annual', paidAt: '2027-01-01', _once: 'abc' };
  const answers = await Promise.all(
    [1, 2].map(() => owner.post('/admin/payments/details', payment)),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([303, 409]);
  expect(await office.list('payments?member=ben@example.org')).toHaveLength(1);
});
