// The members list as a place to work: order, views, columns, and many members at once.
import { parse } from 'csv-parse/sync';
import { openOffice } from '../support/office.js';
import { configWith, plan } from '../support/plans.js';
import { signedIn } from '../support/visitor.js';
import { formWith } from './forms.js';

let office, owner;
const people: Record<string, any> = {};
const words = ({ html }) =>
  /<main.*/s
    .exec(html)[0]
    .replace(/<[^>]+>/g, ' ')
    .replace(/\s+/g, ' ');
const namesIn = ({ html }) =>
  [...html.matchAll(/name="n:\d+" aria-label="([^"]+)"/g)].map(([, name]) => name);
const listed = async (query: string) => namesIn(await owner.get(`/admin/members?${query}`));
const ticks = (...names: string[]) => names.map((name) => `n:${people[name].number}=on`).join('&');

const formOf = (page) => formWith(page, /Preview again|Count and preview/).values;

beforeAll(async () => {
  const plans = [
    plan('annual', { name: 'Annual' }),
    plan('family', { name: 'Family', seats: [{ plan: 'annual', count: 2 }] }),
    plan('life', { name: 'Life', term: { kind: 'lifetime' }, grace: 'P0D' }),
    plan('racing', { approval: true }),
    plan('senior', { name: 'Senior', track: 'annual' }),
    plan('summer', {
      track: 'life',
      term: { kind: 'season', firstDay: '2027-12-01', lastDay: '2028-02-28' },
    }),
    plan('free', { price: 0 }),
    plan('locker', { name: 'Locker', price: 3000 }),
    plan('year', { name: 'Year', term: { kind: 'fixed', length: 'P1Y', starts: '04-01' } }),
  ];
  office = await openOffice(
    configWith(plans, { fields: [{ code: 'berth', label: 'Berth', type: 'number' }] }),
  );
  office.on('2028-03-01');
  await office.post('staff', { email: 'owner@example.org', role: 'owner' });
  for (const [name, plan, paidAt, details] of [
    ['Zoe Abbott', 'annual', '2027-04-01', { fields: { berth: 10 } }],
    ['Émile Édouard', 'annual', '2027-02-15', { fields: { berth: 9 } }],
    ['Cole, Pat', 'family', '2027-04-01'],
    ['Ann van Dijk', 'annual', '2027-04-01', { familyName: 'van Dijk' }],
    ['Bo Young', 'annual', '2028-02-01', { email: 'bo@example.org' }],
    ['Lee Ford', 'life', '2020-01-01'],
    ['=Rae Gone', 'annual', '2027-04-01'],
    ['Kit Cole'],
    ['Al Hope', null, null, { email: 'al@example.org' }],
  ] as any) {
    const member = await office.post('members', { name, ...details });
    const term =
      plan &&
      (await office.buy(member.id, plan, { paidAt, chapter: plan === 'life' ? 'south' : 'north' }));
    people[name] = { ...member, term };
  }
  await office.post(`seats/${(await office.list('seats'))[0].id}/assign`, {
    member: people['Kit Cole'].id,
  });
  await office.buy(people['Ann van Dijk'].id, 'annual', {
    chapter: 'north',
    reference: 'Cheque 004512',
  });
  await office.post(`members/${people['=Rae Gone'].id}/leave`, { reason: 'resigned' });
  await office.post('applications', { plan: 'racing', member: people['Al Hope'].id });
  owner = await signedIn(office, 'staff', 'owner@example.org');
});

test('it is in order of family name, and says who has renewed, who has not and who has resigned', async () => {
  const page = await owner.get('/admin/members');
  expect(namesIn(page).join('; ')).toBe(
    'Zoe Abbott; Kit Cole; Cole, Pat; Émile Édouard; Lee Ford; =Rae Gone; Al Hope; Ann van Dijk; Bo Young',
  );
  for (const row of [
    /Abbott \d+ Annual 31 Mar 2028 Active Not yet renewed/,
    /Kit Cole \d+ Annual 31 Mar 2028 Active Cole/,
    /Édouard \d+ Annual 14 Feb 2028 In grace/,
    /Ford \d+ Life For life Active/,
    /Gone \d+ Annual 31 Mar 2028 Active Resigned Al Hope/,
    /Dijk \d+ Annual 31 Mar 2029 Active Renewed/,
  ])
    expect(words(page)).toMatch(row);
});

test.each([
  ['renewed=false', ['Zoe Abbott', 'Cole, Pat', 'Émile Édouard']],
  ['renewed=false&endsBy=2028-02-29', ['Émile Édouard']],
  ['applied=awaiting-approval', ['Al Hope']],
  ['applied=awaiting-payment', []],
  ['endsBy=2028-02-29', []],
  ['joinedSince=2028-01-01', ['Kit Cole', 'Bo Young']],
  ['standing=any-leaver', ['=Rae Gone']],
  ['sort=-paidUntil&rows=3', ['Lee Ford', 'Ann van Dijk', 'Bo Young']],
  ['sort=field.berth&rows=3', ['Émile Édouard', 'Zoe Abbott', 'Kit Cole']],
  ['sort=joinedOn&rows=1&cursor=1', ['Émile Édouard']],
  ['sort=constructor&rows=1', ['Zoe Abbott']],
])('%s lists %j', async (query, names) => {
  expect(await listed(query)).toEqual(names);
});

test('columns are chosen once, and the export has one row a person', async () => {
  await owner.get('/admin/members/columns?column:field.berth=on&column:nonsense=on');
  expect(words(await owner.get('/admin/members'))).toContain('Name Berth Zoe Abbott 10');
  const { html } = await owner.get(`/admin/members/export?${ticks('Ann van Dijk', '=Rae Gone')}`);
  expect(parse(html, { columns: true, bom: true })).toMatchObject([
    {
      Name: 'Ann van Dijk',
      'Paid until': '2029-03-31',
      Joined: '2027-04-01',
      Standing: 'Active, Renewed',
    },
    { Name: "'=Rae Gone", Standing: 'Active, Resigned' },
  ]);
});

test('an export is previewed, and has the members and columns that were ticked', async () => {
  expect(words(await owner.get('/admin/members/export/preview?renewed=false'))).toMatch(
    /Export 3 members .* Zoe Abbott \d+ Annual North Bay 2027-04-01 \w+ 10 2028-03-31/,
  );
  const preview = await owner.get(`/admin/members/export/preview?${ticks('Bo Young')}`);
  const { action, values } = formWith(preview, 'Download');
  delete values['column:email'];
  const { html } = await owner.get(`${action}?${new URLSearchParams(values)}`);
  expect(parse(html, { columns: true, bom: true })).toMatchObject([
    { Name: 'Bo Young', Plan: 'Annual' },
  ]);
  expect([preview.html, html].map((each) => each.includes('bo@example'))).toEqual([true, false]);
});

test('one box finds a member, a number, a reference or a payment', async () => {
  const find = (q) => owner.get(`/admin/search?${new URLSearchParams({ q })}`);
  const { id, number, paymentReference } = people['Émile Édouard'];
  for (const q of ['edouard', paymentReference])
    expect((await find(q)).to).toBe(`/admin/members/${id}`);
  expect(words(await find(String(number)))).toMatch(/Members .*Édouard .* Payments /);
  expect(words(await find('004512'))).toMatch(/Payments .*Ann van Dijk/);
  for (const amount of ['$120', '120,00', '120'])
    expect(words(await find(amount))).toMatch(/Payments .*Ann van Dijk .*\$120.00/);
  expect(words(await find('$121'))).toContain('Nothing was found');
  expect(words(await find('nobody'))).toContain('Nothing was found');
});

test('a letter goes to those who were ticked', async () => {
  const page = await owner.get(`/admin/announcements/new?${ticks('Bo Young')}`);
  const preview = await owner.post('/admin/announcements/new', {
    ...formOf(page),
    subject: 'Hello',
    text: 'Hello',
  });
  expect(words(preview)).toMatch(/1 member whom you ticked.* 1 address gets it/);
});

test('a view is renewed once, however often the form is sent, and a refused member stops no other', async () => {
  const preview = await owner.get('/admin/members/renew');
  for (const said of [
    'Lee Ford : They are a member for life',
    'Gone : They are on record as resigned',
    'Kit Cole : They are covered by someone else',
    'Al Hope : They have no membership',
    'You ticked nobody',
    'Bo Young They have paid already',
    'Ann van Dijk They have paid already',
    '3 members $360.00',
  ])
    expect(words(preview)).toContain(said);
  const before = (await office.list('payments')).length;
  await office.buy(people['Cole, Pat'].id, 'family', { chapter: 'north' });

  const form = {
    ...formOf(preview),
    method: 'cheque',
    [`reference:${people['Zoe Abbott'].term.id}`]: '77',
  };
  const answers = await Promise.all([1, 2].map(() => owner.post('/admin/members/renew', form)));
  for (const answer of answers)
    expect(words(answer)).toMatch(
      /2 members were renewed.* Cole, Pat : They have been renewed meanwhile/,
    );
  const again = await owner.post('/admin/members/renew', { ...form, _once: 'another tab' });
  expect(words(again)).toContain('0 members were renewed');
  expect((await office.list('payments')).slice(before + 1)).toMatchObject([
    {
      member: people['Zoe Abbott'].id,
      amount: 12000,
      method: 'cheque',
      reference: '77',
      term: { lastDay: '2029-03-31', chapter: 'north' },
    },
    { member: people['Émile Édouard'].id, term: { firstDay: '2028-02-15' } },
  ]);
  expect(await listed('renewed=false')).toEqual([]);
  expect((await owner.get('/admin/members/renew?paidOn=2028-03-02')).status).toBe(422);
});

test('ticked members are extended once, as the preview said', async () => {
  const preview = await owner.get(
    `/admin/members/extend?months=2&${ticks('Bo Young', 'Lee Ford')}`,
  );
  expect(words(preview)).toMatch(
    /Lee Ford : A lifetime term.* Bo Young Annual North Bay 31 Jan 2029 31 Mar 2029/,
  );
  for (let times = 0; times < 2; times += 1)
    await owner.post('/admin/members/extend', formOf(preview));
  const otherTab = await owner.post('/admin/members/extend', { ...formOf(preview), _once: 'b' });
  expect(words(otherTab)).toContain('Bo Young : Their dates have changed');
  const back = await owner.get(`/admin/members/extend?${ticks('Bo Young', '=Rae Gone')}`);
  expect(words(back)).toMatch(/Gone : They are on record as resigned.* 0 members.* past week/);
  expect(words(await owner.post('/admin/members/extend', formOf(back)))).toContain(
    'Nobody was ticked',
  );
  expect(await office.terms(people['Bo Young'].id)).toEqual(['2028-02-01 to 2029-03-31 active']);
});

test("a chapter's staff list and change only their own", async () => {
  await office.post('staff', { email: 'south@example.org', role: 'staff', chapters: ['south'] });
  const south = await signedIn(office, 'staff', 'south@example.org');
  await office.buy(people['Bo Young'].id, 'annual', { chapter: 'south', paidAt: '2027-06-01' });
  expect(words(await south.get('/admin/members?sort=paidUntil'))).toMatch(
    /Bo Young .* Annual 31 May 2028/,
  );
  const preview = await south.get(`/admin/members/renew?${ticks('Bo Young', 'Zoe Abbott')}`);
  expect(words(preview)).toMatch(/Bo Young Annual South Bay 31 May 2028 31 May 2029/);
  expect(preview.html).not.toContain('Zoe');
});

async function add(name: string, plan: string, paidAt: string, details = {}) {
  const member = await office.post('members', { name, ...details });
  people[name] = { ...member, term: await office.buy(member.id, plan, { paidAt }) };
  return people[name];
}
const giveCredit = ({ id }, credit: number) =>
  office.database.prisma.member.update({ where: { id }, data: { credit } });
const creditOf = async ({ id }) => (await office.get(`members/${id}`)).credit;
const toRenew = (name: string, more = '') =>
  owner.get(`/admin/members/renew?${ticks(name)}${more}`);

test.each<[string, string, (member) => Promise<unknown>, string?]>([
  ['lapsed over a year ago', '2022-01-01', async () => {}],
  ['time that is over', '2026-02-01', async () => {}, '&paidOn=2027-02-01'],
  [
    'covered by someone else',
    '2026-12-01',
    async ({ id }) => {
      await office.buy((await office.post('members', { name: 'Holder' })).id, 'family');
      await office.post(`seats/${(await office.list('seats')).at(-1).id}/assign`, { member: id });
    },
  ],
  [
    'application open',
    '2027-04-01',
    ({ id }) => office.post('applications', { plan: 'racing', member: id }),
  ],
  [
    'term was cancelled',
    '2027-04-01',
    async ({ id }) => office.post(`terms/${(await office.buy(id)).id}/cancel`, { when: 'now' }),
  ],
])('a renewal is left unticked: %s', async (...[why, paidAt, prepare, more]) => {
  await prepare(await add(why, 'annual', paidAt));
  expect(words(await toRenew(why, more))).toMatch(new RegExp(`0 members.* ${why} Th[^.]*${why}`));
});

test('whoever rejoins late in the year is not ticked again after the back button', async () => {
  const { id } = await add('Late', 'year', '2026-06-01');
  await owner.post('/admin/members/renew', formOf(await toRenew('Late')));
  expect((await office.terms(id)).at(-1)).toMatch(/to 2028-03-31 active/);
  expect(words(await toRenew('Late'))).toMatch(/0 members.* They have paid already/);
});

test('a season that is over is not turned into a life membership unasked', async () => {
  await add('Summer', 'summer', '2027-12-01');
  expect(words(await toRenew('Summer'))).toMatch(/0 members.* no longer sold. Life in place of/);
});

test('each of two memberships has its own row and its own day', async () => {
  const { id } = await add('Two', 'annual', '2027-04-01');
  await office.buy(id, 'locker', { paidAt: '2027-06-01' });
  expect(words(await toRenew('Two'))).toMatch(/0 members.* Annual .*\$120.00 .* Locker .*\$30.00/);
  expect(words(await toRenew('Two', '&plan=locker'))).toContain('1 member $30.00');
  await owner.get('/admin/members/columns?column:paidUntil=on');
  expect(words(await owner.get('/admin/members?plan=annual'))).toContain('Two 31 Mar 2028');
});

test('a next plan is named, and bought once at the price that was shown', async () => {
  const { id, term } = await add('Next', 'annual', '2027-04-01');
  await office.post(`terms/${term.id}/change-plan`, { plan: 'senior', when: 'at-renewal' });
  const stale = await toRenew('Next');
  expect(words(stale)).toContain('Senior in place of Annual');
  const config = await office.get('config');
  Object.assign(
    config.plans.find(({ code }) => code === 'senior'),
    { price: 3500, track: 'senior' },
  );
  await office.put('config', config);
  expect(words(await owner.post('/admin/members/renew', formOf(stale)))).toContain('have changed');
  for (const tab of [await toRenew('Next'), await toRenew('Next')])
    await owner.post('/admin/members/renew', formOf(tab));
  expect(await office.list(`payments?member=${id}`)).toMatchObject([{}, { amount: 3500 }]);
});

test('those who have left are not written to, since the form would take everyone', async () => {
  await office.post(`members/${people['lapsed over a year ago'].id}/leave`, { reason: 'resigned' });
  const { html } = await owner.get('/admin/members?standing=left');
  expect(html).toContain('lapsed over a year ago');
  expect(html).not.toContain('Write to them');
});

test('credit, a free plan and a child are renewed for what each owes, and from whom', async () => {
  const parent = people['Bo Young'];
  const [some, enough, free, child] = [
    await add('Some', 'annual', '2027-04-01'),
    await add('Enough', 'annual', '2027-04-01'),
    await add('Honoured', 'free', '2027-04-01'),
    await add('Child', 'annual', '2027-04-01', { contact: parent.id }),
  ];
  await giveCredit(some, 2000);
  await giveCredit(enough, 15000);
  const preview = await owner.get(
    `/admin/members/renew?${ticks('Some', 'Enough', 'Honoured', 'Child')}`,
  );
  expect(words(preview)).toMatch(
    /4 members \$220.00.* Child .*\$120.00 from Bo Young Enough .*\$0.00 after \$120.00 of credit Honoured .* Free Some .*\$100.00 after \$20.00 of credit/,
  );
  await owner.post('/admin/members/renew', { ...formOf(preview), method: 'cheque' });

  const lastPayment = async ({ id }) => (await office.list(`payments?member=${id}`)).at(-1);
  const renewed = { flag: null, term: { lastDay: '2029-03-31' } };
  expect(await Promise.all([some, enough, free, child].map(lastPayment))).toMatchObject([
    { ...renewed, amount: 10000, creditUsed: 2000, method: 'cheque' },
    { ...renewed, amount: 0, creditUsed: 12000, method: null },
    { ...renewed, amount: 0, creditUsed: 0, method: null },
    { ...renewed, amount: 12000, payer: parent.id, method: 'cheque' },
  ]);
  expect([await creditOf(some), await creditOf(enough)]).toEqual([0, 3000]);
  expect(await office.list(`messages?member=${child.id}&template=renewal-thanks`)).toContainEqual(
    expect.objectContaining({ recipient: parent.id, state: 'scheduled' }),
  );
  expect(words(await toRenew('Honoured'))).toContain('0 members');
});

test.each([
  ['Both', [0, 1], [10000, 3000], 0],
  ['Second', [1], [3000], 2000],
])('credit is shown against one of two memberships: %s ticked', async (name, rows, paid, kept) => {
  const member = await add(name, 'annual', '2027-04-01');
  const terms = [member.term, await office.buy(member.id, 'locker', { paidAt: '2027-06-01' })];
  await giveCredit(member, 2000);
  const preview = await toRenew(name);
  expect(words(preview)).toMatch(/\$100.00 after \$20.00 of credit .* Locker .*\$30.00 Method/);
  const ticked = rows.map((row) =>
    new RegExp(`name="(term:${terms[row].id})" value="([^"]+)"`).exec(preview.html).slice(1),
  );
  await owner.post('/admin/members/renew', { ...formOf(preview), ...Object.fromEntries(ticked) });
  const payments = (await office.list(`payments?member=${member.id}`)).slice(2);
  expect([payments.map(({ amount }) => amount), await creditOf(member)]).toEqual([paid, kept]);
});

test('a day or a length that was changed after the preview is previewed, and the ticks are kept', async () => {
  const [kept, unticked] = [
    await add('Kept', 'annual', '2027-04-01'),
    await add('Unticked', 'annual', '2027-04-01'),
  ];
  const chosen = ticks('Kept', 'Unticked');
  const form = formOf(await owner.get(`/admin/members/renew?${chosen}`));
  delete form[`term:${unticked.term.id}`];
  const typed = { paidOn: '2028-02-20', method: 'cheque', [`reference:${kept.term.id}`]: '78' };
  const again = await owner.post('/admin/members/renew', { ...form, ...typed });
  expect(words(again)).toMatch(/nothing was saved.* 1 member \$120.00 And 1 left unticked/);
  expect(await office.terms(kept.id)).toHaveLength(1);
  await owner.post('/admin/members/renew', formOf(again));
  expect(await office.list('payments?paidFrom=2028-02-20&paidTo=2028-02-20')).toMatchObject([
    { member: kept.id, method: 'cheque', reference: '78' },
  ]);

  const month = formOf(await owner.get(`/admin/members/extend?${ticks('Unticked')}`));
  expect(words(await owner.post('/admin/members/extend', { ...month, months: '3' }))).toMatch(
    /Extend by 3 months.*nothing was saved.* 1 member .*30 Jun 2028/,
  );
  expect(words(await owner.post('/admin/members/extend', { ...month, again: 'yes' }))).toMatch(
    /Extend by 1 month (?!.*nothing was saved)/,
  );
  expect(await office.terms(unticked.id)).toEqual(['2027-04-01 to 2028-03-31 active']);
});
