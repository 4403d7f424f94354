import { eventually } from '../support/eventually.js';
import { openOffice } from '../support/office.js';
import { annual, configWith, plan } from '../support/plans.js';
import { signedIn } from '../support/visitor.js';

let office, owner;
beforeAll(async () => {
  office = await openOffice(
    configWith([annual, plan('family', { price: 30000, seats: [{ plan: 'annual', count: 1 }] })]),
  );
  await office.post('staff', { email: 'owner@example.org', role: 'owner' });
  const buys = async (name, day, code = 'annual') => {
    office.on(day);
    return office.buy(await office.member(name), code);
  };
  await buys('Lapsed', '2026-08-01');
  await buys('Renewer', '2026-09-01');
  await buys('Grace', '2027-05-10');
  await office.buy('renewer@example.org');
  await buys('Parent', '2027-06-20', 'family');
  await office.post(`seats/${(await office.list('seats'))[0].id}/assign`, {
    member: await office.member('Seated'),
  });
  await office.post('terms', {
    member: await office.member('Later'),
    plan: 'annual',
    firstDay: '2029-01-01',
  });
  await office.member('Nobody');
  office.on('2028-06-01');
  owner = await signedIn(office, 'staff', 'owner@example.org');
});

const words = (html: string) => html.replace(/<[^>]+>/g, ' ').replace(/\s+/g, ' ');
const listed = async (query) =>
  [
    ...(await owner.get(`/admin/members?${query}`)).html.matchAll(
      /href="\/admin\/members\/[\da-f-]{36}">(\w+)/g,
    ),
  ]
    .map(([, name]) => name)
    .sort();

test('the dashboard counts each person once, and warns that no worker has run', async () => {
  const { html } = await owner.get('/admin');
  expect(words(html)).toContain('Active 3 In grace 1 Start later 1 Lapsed 1');
  expect(words(html)).toContain(
    'Renewal rate, past year 50% 1 of 2 terms that ended Revenue, past year $300.00',
  );
  expect(html).toContain('1 Jul 2027: 5; 1 Aug 2027: 5; 1 Sept 2027: 5; 1 Oct 2027: 4');
  expect(words(html)).toMatch(
    /Up for renewal in 30 days See them all Member Last day Parent family 19 Jun 2028 In grace See them all Member Grace until Grace Annual 8 Jul 2028/,
  );
  expect(words(html)).toMatch(
    /Tenure is behind: 3 timers are overdue; \d+ changes have not reached Temporal/,
  );
});

test.each([
  ['standing=active', ['Parent', 'Renewer', 'Seated']],
  ['standing=none', ['Nobody']],
  ['standing=active&on=2026-08-31', ['Lapsed']],
  ['standing=grace&on=2027-08-01', ['Lapsed']],
  ['plan=family', ['Parent']],
  ['search=RENEW', ['Renewer']],
])('members with %s are listed, and exported', async (query, expected) => {
  expect(await listed(query)).toEqual(expected);
  const exported = [
    ...(await owner.get(`/admin/members.csv?${query}`)).html.matchAll(/^(\w+)@example/gm),
  ].map(([, name]) => name);
  expect([...new Set(exported)].sort()).toEqual(expected.map((name) => name.toLowerCase()));
});

test('a large club is shown its last figures, and from when, while the next are worked out', async () => {
  await office.database.pool.query(
    'INSERT INTO member (id, created_at) SELECT gen_random_uuid(), now() FROM generate_series(1, 5000)',
  );
  const dashboard = async () => words((await owner.get('/admin')).html);
  expect(await dashboard()).toContain('Active 3 ');
  await office.buy(await office.member('Newcomer'));
  office.on('2028-06-02');
  expect(await dashboard()).toMatch(/Figures as of 1 Jun 2028.* Active 3 /);
  await eventually(async () =>
    expect(await dashboard()).toMatch(/Dashboard 2 Jun 2028.* Active 4 /),
  );
});
