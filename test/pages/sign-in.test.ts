import { prepareSignIn } from '../../ledger/sign-in/prepare-sign-in.js';
import { openOffice } from '../support/office.js';
import { configWith } from '../support/plans.js';
import { linkFor, signedIn, Visitor } from '../support/visitor.js';

const [ADA, OWNER] = ['ada@example.org', 'owner@example.org'];
let office, visitor;
beforeEach(async () => {
  office = await openOffice();
  office.on('2027-01-01T00:00:00Z');
  await office.member('Ada');
  visitor = new Visitor(office.url);
});

/** Words the letters that the worker would now send. */
async function letters() {
  const { rows } = await office.database.pool.query(
    `DELETE FROM outbox WHERE topic = 'sign-in' RETURNING subject_id`,
  );
  const all = await Promise.all(
    rows.map((row) =>
      office.ledger.write('workflow', (change) =>
        prepareSignIn(change, row.subject_id, office.url),
      ),
    ),
  );
  return all.filter(Boolean).map(({ to, text }) => ({ to, link: /http\S+/.exec(text)[0] }));
}

test('asking for a link does not say who is a member, and only a member is mailed', async () => {
  const answers = [];
  for (const email of ['ADA@example.org', 'stranger@example.org'])
    answers.push(await visitor.post('/account/sign-in', { email }));
  expect(answers.map(({ status, to, html }) => [status, to, html])).toEqual(
    Array(2).fill([303, '/account/link-sent', answers[0].html]),
  );
  await visitor.post('/admin/sign-in', { email: ADA });
  expect((await letters()).map(({ to }) => to)).toEqual([ADA]);
});

test("a link survives a scanner's prefetch, works once even when raced, and leads on only within the site", async () => {
  await visitor.post('/account/sign-in', { email: ADA, next: '//elsewhere.example/account' });
  const [{ link }] = await letters();
  for (const method of ['HEAD', 'GET', 'GET'])
    expect((await new Visitor(office.url).request(method, link)).status).toBe(200);

  const answers = await Promise.all(
    [visitor, new Visitor(office.url)].map((each) => each.post(link)),
  );
  expect(answers.map(({ status, to }) => [status, to]).sort()).toEqual([
    [303, '/account'],
    [404, null],
  ]);
  expect(answers.flatMap(({ headers }) => headers.getSetCookie())).toEqual([
    expect.stringMatching(/^tenure_member=.*HttpOnly; SameSite=Lax$/),
  ]);
});

test('a link expires, and is for one part of the site', async () => {
  const link = await linkFor(office, { purpose: 'member', email: ADA });
  await office.post('staff', { email: ADA, role: 'owner' });
  expect((await visitor.post(link.replace('/account', '/admin'))).status).toBe(404);
  office.on('2027-01-01T00:30:00Z');
  expect((await visitor.post(link)).status).toBe(404);
});

test('links are limited for each address, known or not, and for each visitor', async () => {
  const statuses = async (emails) => {
    const all = [];
    for (const email of emails)
      all.push((await visitor.post('/account/sign-in', { email })).status);
    return all;
  };
  for (const email of [ADA, 'stranger@example.org'])
    expect(await statuses(Array(6).fill(email))).toEqual([303, 303, 303, 303, 303, 429]);
  expect(
    (await statuses(Array.from({ length: 49 }, (_, index) => `n${index}@example.org`))).slice(-2),
  ).toEqual([303, 429]);
});

test.each([5, 60])(
  "a stranger's %i requests at each door leave the owner a way in, and flood no mailbox",
  async (count) => {
    office = await openOffice(configWith(), { proxies: 1 });
    await office.member('Owner');
    await office.post('staff', { email: OWNER, role: 'owner' });
    const ask = (door, from) =>
      new Visitor(office.url).post(
        `/${door}/sign-in`,
        { email: OWNER },
        { 'x-forwarded-for': from },
      );
    for (let sent = 0; sent < count; sent += 1) {
      await ask('account', '192.0.2.1');
      await ask('admin', '192.0.2.2');
    }
    // The owner shares a network with the stranger who tried the members' door.
    expect((await ask('admin', '192.0.2.1')).to).toBe('/admin/link-sent');
    const links = (await letters()).map(({ link }) => link);
    const forStaff = links.filter((link) => link.includes('/admin/'));
    expect([forStaff.length, links.length]).toEqual(count === 5 ? [6, 11] : [10, 20]);
    expect((await new Visitor(office.url).post(forStaff.at(-1))).to).toBe('/admin');
  },
);

test('a link is sent again once those in the mailbox are about to expire', async () => {
  const ask = () => new Visitor(office.url).post('/account/sign-in', { email: ADA });
  for (let sent = 0; sent < 11; sent += 1) await ask();
  expect(await letters()).toHaveLength(10);
  office.on('2027-01-01T00:20:00Z');
  await ask();
  expect(await letters()).toHaveLength(1);
});

test('a template cannot keep one person from signing in', async () => {
  const text = `{% unless recipient.email == '${ADA}' %}{{ links.signIn }}{% endunless %}`;
  await office.put(
    'config',
    configWith(undefined, { templates: [{ code: 'sign-in', subject: 'Hello', text }] }),
  );
  await visitor.post('/account/sign-in', { email: ADA });
  expect((await visitor.post((await letters())[0].link)).to).toBe('/account');
});

test('the set-up link makes one owner, and no other such link works afterwards', async () => {
  const [first, second] = [
    await linkFor(office, { purpose: 'setup' }),
    await linkFor(office, { purpose: 'setup' }),
  ];
  expect((await visitor.post(first, { name: 'Olive', email: 'not an email' })).status).toBe(400);
  expect((await visitor.post(first, { name: 'Olive', email: OWNER })).to).toBe('/admin');
  for (const link of [first, second])
    expect(
      (await new Visitor(office.url).post(link, { name: 'Eve', email: 'eve@example.org' })).status,
    ).toBe(404);
  expect(await office.list('staff')).toMatchObject([{ email: OWNER, role: 'owner' }]);
});

test("staff cannot read an owner's link in the mailbox", async () => {
  await office.post('staff', { email: OWNER, role: 'owner' });
  await office.post('staff', { email: 'clerk@example.org', role: 'staff' });
  await visitor.post('/admin/sign-in', { email: OWNER });
  const secret = (await letters())[0].link.split('/').at(-1);
  const [{ id, text }] = await office.list('messages');
  expect(text).toContain(secret);

  const clerk = await signedIn(office, 'staff', 'clerk@example.org');
  const { token } = await office.post('staff/clerk@example.org/tokens');
  const seen = [
    await clerk.get(`/admin/mailbox/${id}`),
    await clerk.get(`/admin/mailbox/${id}/letter`),
  ];
  expect(seen.map(({ status }) => status)).toEqual([200, 200]);
  expect(JSON.stringify([seen, await office.as(token).list('messages')])).not.toContain(secret);
});

test('signing out ends the session on the server too', async () => {
  const ada = await signedIn(office, 'member', ADA);
  const copied = Object.assign(new Visitor(office.url), { cookies: new Map(ada.cookies) });
  expect((await copied.get('/account')).status).toBe(200);
  await ada.post('/account/sign-out');
  expect((await copied.get('/account')).to).toBe('/account/sign-in?next=%2Faccount');
});

test('behind https, cookies are secure, and pages allow no script', async () => {
  const secure = await openOffice(configWith(), { publicUrl: 'https://club.example.org' });
  const { headers } = await new Visitor(secure.url).get('/join');
  expect(headers.getSetCookie()).toEqual([
    expect.stringMatching(/^__Host-tenure_forms=.*; Secure/),
  ]);
  expect(headers.get('content-security-policy')).toMatch(
    /^default-src 'none'; style-src 'self';(?!.*(script-src|unsafe))/,
  );
});

test('erasure reaches a letter that went out before its recipient was a member', async () => {
  await visitor.post('/join/annual/parent', { name: 'Zelda', email: 'Zelda@example.org' });
  expect(await letters()).toHaveLength(1);
  await office.post(`members/${await office.member('Zelda')}/erase`);
  const left = [await office.list('messages'), await office.database.prisma.signInLink.findMany()];
  expect(JSON.stringify(left)).not.toMatch(/zelda/i);
});
