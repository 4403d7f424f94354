import { markOf } from '../../pages/frame/inputs.js';
import { signedIn } from '../support/visitor.js';
import { CONFIG, openPeople } from './club.js';

const ADA = 'ada@example.org';
const SECRETS = { notes: 'Owes the bar', fields: { vetting: 'Hush-hush' } };

let office;
beforeEach(async () => {
  office = await openPeople();
  await office.post('members', { email: ADA, givenName: 'Ada', familyName: 'King' });
});
const edit = (body) => office.patch(`members/${ADA}`, body);

test('fields are set, kept when left out, and taken away by null', async () => {
  const fields = {
    phone: '+44 (0)20 7946 0000',
    'birth-date': '1915-12-10',
    berth: 0,
    coxes: false,
  };
  expect(await edit({ fields })).toMatchObject({ name: 'Ada King', fields });
  expect((await edit({ fields: { phone: null, fleet: 'Laser' } })).fields).toEqual({
    'birth-date': '1915-12-10',
    berth: 0,
    coxes: false,
    fleet: 'Laser',
  });
});

test.each([
  ['phone', 'call me'],
  ['birth-date', '2027-02-30'],
  ['berth', '12a'],
  ['fleet', 'laser'],
  ['coxes', 'perhaps'],
  ['boat', 'two\nlines'],
  ['address', 'x'.repeat(5001)],
  ['constructor', 'x'],
])('a wrong %s is refused by name', async (code, value) => {
  expect(await office.refusal('PATCH', `members/${ADA}`, { fields: { [code]: value } })).toBe(
    `400 invalid_request fields.${code}`,
  );
});

test('a required field cannot be blanked by those of whom it is asked', async () => {
  await edit({ fields: { boat: 'Wren' } });
  await edit({ fields: { boat: null } });
  await edit({ fields: { boat: 'Wren' } });
  await office.buy(ADA, 'racing');
  expect(await office.refusal('PATCH', `members/${ADA}`, { fields: { boat: '' } })).toBe(
    '400 invalid_request fields.boat',
  );
});

test('a field that is taken out or switched off is hidden everywhere, and keeps its values', async () => {
  await edit({ fields: { boat: 'Wren', phone: '020 7946 0000' } });
  await office.put('config', { ...CONFIG, fields: [{ code: 'phone', enabled: false }] });
  expect((await edit({ givenName: 'Ada', fields: { address: '1 Quay' } })).fields).toEqual({
    address: '1 Quay',
  });
  expect([await office.found('search=wren'), await office.found('search=79460000')]).toEqual([
    [],
    [],
  ]);
  expect((await office.get(`members/${ADA}/export`)).member.fields.boat).toBe('Wren');

  await office.put('config', CONFIG);
  expect(await office.found('search=wren')).toEqual(['Ada King']);
});

test('the configuration refuses a choice with no choices, an unknown plan, and a template for no field', async () => {
  const refusal = (more) => office.refusal('PUT', 'config', { ...CONFIG, ...more });
  const text = '{{ member.fields.gone }}';
  expect(
    [
      await refusal({ fields: [{ code: 'a', type: 'choice' }] }),
      await refusal({ fields: [{ code: 'a', plans: ['b'] }] }),
      await refusal({ templates: [{ code: 'welcome', subject: 'Hi', text }] }),
    ].map((words) => words.split(' ')[2]),
  ).toEqual(['fields[0].choices', 'fields[0].plans[0]', 'templates[0].text']);
});

test('a template reads names, the day of joining and fields', async () => {
  const text =
    "{{ member.givenName }}, {{ member.joinedOn }}, {{ member.fields['birth-date'] }}, {{ member.fields.boat | default: 'no boat' }}";
  await office.put('config', { ...CONFIG, templates: [{ code: 'welcome', subject: 'Hi', text }] });
  await edit({ fields: { 'birth-date': '1990-12-10' } });
  await office.buy(ADA);
  expect((await office.letters())[0].text).toBe('Ada, 10 March 2027, 10 December 1990, no boat');
});

describe("a member's token", () => {
  test('sees and changes only what it may', async () => {
    await edit({ ...SECRETS, fields: { ...SECRETS.fields, berth: 4 } });
    const ada = await office.tokenOf(ADA);
    expect(
      await ada.patch('members/me', { familyName: 'Lovelace', fields: { boat: 'Wren' } }),
    ).toMatchObject({
      name: 'Ada Lovelace',
      notes: null,
      fields: { berth: 4, boat: 'Wren' },
    });
    for (const body of [
      { notes: '' },
      { number: 9 },
      { joinedOn: '1999-01-01' },
      { fields: { berth: 5 } },
      { fields: { vetting: null } },
    ])
      expect(await ada.refusal('PATCH', 'members/me', body)).toMatch(/^403 not_for_members/);
  });

  test('finds nothing for staff alone in its export or pages, also after a merge', async () => {
    await edit(SECRETS);
    const twin = await office.post('members', {
      name: 'A. King',
      notes: 'Owes more',
      fields: { vetting: 'Hush again' },
    });
    await office.post(`members/${ADA}/merge`, { duplicate: twin.id, reason: 'Owes twice' });
    const ada = await office.tokenOf(ADA);
    const visitor = await signedIn(office, 'member', ADA);
    const seen = [
      await ada.get('members/me'),
      await ada.get('members/me/export'),
      await visitor.get('/account'),
      await visitor.get('/account/people/me'),
    ];
    expect(JSON.stringify(seen)).not.toMatch(/Owes|Hush|etting/);
    expect(JSON.stringify(await office.get(`members/${ADA}/export`))).toMatch(/Owes.*Hush/);
  });

  test('sees no fields of someone whose membership it only pays for', async () => {
    await edit({ fields: { phone: '020 7946 0000' } });
    const gran = await office.member('Gran');
    await office.buy(ADA, 'annual', { payer: gran });
    expect((await (await office.tokenOf(gran)).get(`members/${ADA}`)).fields).toEqual({});
  });
});

test('a merge fills the blanks, and an erasure leaves nothing', async () => {
  await edit({ notes: 'Zelda one', joinedOn: '2001-01-01', fields: { boat: 'Zelda' } });
  const fields = { boat: 'Zelda II', phone: '020 7946 0000' };
  const twin = await office.post('members', {
    name: 'Zelda',
    notes: 'Zelda two',
    joinedOn: '1998-05-01',
    fields,
  });
  const merged = await office.post(`members/${ADA}/merge`, { duplicate: twin.id });
  expect(merged).toMatchObject({
    notes: 'Zelda one\n\nZelda two',
    joinedOn: '1998-05-01',
    fields: { ...fields, boat: 'Zelda' },
  });

  await office.post(`members/${ADA}/erase`);
  for (const table of ['member', 'audit_entry']) {
    const { rows } = await office.database.pool.query(
      `SELECT t::text FROM ${table} t WHERE t::text ~* 'zelda|7946|king|1998-05'`,
    );
    expect(rows).toEqual([]);
  }
});

test('the day of joining is that of the first term that was no mistake, unless it is set', async () => {
  const joined = async () => (await office.get(`members/${ADA}`)).joinedOn;
  expect(await joined()).toBe(null);
  const { id } = await office.post('payments', {
    member: ADA,
    plan: 'annual',
    paidAt: '2020-01-01',
  });
  await office.buy(ADA);
  expect(await joined()).toBe('2020-01-01');
  await office.post(`payments/${id}/void`);
  expect([await joined(), (await edit({ joinedOn: '1998-05-01' })).joinedOn]).toEqual([
    '2027-03-10',
    '1998-05-01',
  ]);
});

test('numbers can be set, new ones continue above the highest, and a slip can be put right', async () => {
  const add = async (body = {}) => office.post('members', { name: 'X', ...body });
  expect([
    (await add({ number: 1042 })).number,
    (await add({ number: 7 })).number,
    (await add()).number,
  ]).toEqual([1042, 7, 1043]);
  expect(await office.refusal('PATCH', `members/${ADA}`, { number: 7 })).toBe(
    '409 number_taken number',
  );
  await edit({ number: 200_000 });
  await edit({ number: 2000 });
  const twin = await add();
  expect(twin.number).toBe(2001);
  await office.post(`members/${ADA}/merge`, { duplicate: twin.id });
  expect([(await edit({ number: 2001 })).number, (await add()).number]).toEqual([2001, 2002]);
});

test.each([
  [{ name: 'Ada King' }, {}, ['Ada King', null, null]],
  [
    { name: 'Dr Ada King' },
    { givenName: 'Ada', familyName: 'King' },
    ['Dr Ada King', 'Ada', 'King'],
  ],
  [
    { name: 'Anna Kingsley' },
    { givenName: 'Ann', familyName: 'King' },
    ['Ann King', 'Ann', 'King'],
  ],
  [{ name: 'Ada King' }, { familyName: 'King' }, ['Ada King', null, 'King']],
  [{ givenName: 'Ada', familyName: 'King' }, { name: 'Ada Byron' }, ['Ada Byron', 'Ada', null]],
  [{ givenName: 'Ada', familyName: 'King' }, { givenName: null }, ['King', null, 'King']],
  [{ givenName: 'Ada', familyName: 'King' }, { name: null }, [null, null, null]],
])('the name %j, edited by %j', async (first, change, expected) => {
  const { id } = await office.post('members', first);
  const { name, givenName, familyName } = await office.patch(`members/${id}`, change);
  expect([name, givenName, familyName]).toEqual(expected);
});

test('staff add a field in the console, fill it in, and are told which value is wrong', async () => {
  await office.post('staff', { email: 'olga@example.org', role: 'owner' });
  const olga = await signedIn(office, 'staff', 'olga@example.org');
  await olga.post('/admin/new-field', {
    label: 'Sail no.',
    type: 'number',
    access: 'read',
    enabled: 'on',
  });
  const path = `/admin/members/${(await edit({ fields: { boat: 'Wren' } })).id}`;
  const form = { givenName: 'Ada', familyName: 'King', email: ADA, reminders: 'on' };
  expect((await olga.post(path, { ...form, 'fields.sail-no': 'x' })).html).toContain(
    'Sail no.: must be a number',
  );
  await olga.post(path, { ...form, 'fields.sail-no': '1234' });
  expect((await office.get(`members/${ADA}`)).fields).toEqual({ boat: 'Wren', 'sail-no': 1234 });
  await olga.post(path, { ...form, 'was:fields.boat': markOf('Wren') });
  expect((await olga.get('/admin/members?field=boat')).html).toContain('Nobody matches');
});

test('a form saves only what was changed in it, and keeps a value from before a change of type', async () => {
  const { id } = await edit({ fields: { boat: 'May 2019' } });
  await office.put('config', { ...CONFIG, fields: [{ code: 'boat', type: 'date' }] });
  await office.post('staff', { email: 'olga@example.org', role: 'owner' });
  const olga = await signedIn(office, 'staff', 'olga@example.org');
  const [, html] = /Edit details(.*?)<\/form>/s.exec((await olga.get(`/admin/members/${id}`)).html);
  expect(html).toMatch(/name="fields.boat"[^>]* type="text"/);
  const form = Object.fromEntries(
    [...html.matchAll(/<input[^>]* name="([^"]+)"[^>]* value="([^"]*)"/g)].map((input) =>
      input.slice(1),
    ),
  );

  await edit({
    email: 'new@example.org',
    familyName: 'Byron',
    fields: { phone: '\u202a020 7946 0000\u202c' },
  });
  await olga.post(`/admin/members/${id}`, { ...form, kind: 'person', notes: 'Rang her' });
  expect(await office.get(`members/${id}`)).toMatchObject({
    ...{ email: 'new@example.org', name: 'Ada Byron', notes: 'Rang her' },
    fields: { phone: '020 7946 0000', boat: 'May 2019' },
  });
  expect((await olga.get('/admin/members?field=boat&value=soon')).html).toMatch(
    /Its value.*must be a day/,
  );
});

test("a merge keeps the earlier day of joining, also one that was never set, and the duplicate's number finds them", async () => {
  await office.buy(ADA, 'annual', { paidAt: '2020-01-05' });
  const twin = await office.post('members', { name: 'A', number: 77, joinedOn: '2027-03-01' });
  expect((await office.post(`members/${ADA}/merge`, { duplicate: twin.id })).joinedOn).toBe(
    '2020-01-05',
  );
  expect(await office.found('search=77')).toEqual(['Ada King']);
});
