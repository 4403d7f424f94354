import { parse } from 'csv-parse/sync';
import { CONFIG, csv, notesOf, openDesk } from './desk.js';

const FIELDS = [
  { code: 'boat', label: 'Boat', type: 'choice', choices: ['Single', 'Eight'] },
  { code: 'weight', label: 'Weight', type: 'number' },
  { code: 'swims', label: 'Can swim', type: 'yesNo' },
  { code: 'checked', label: 'Checked on', type: 'date' },
  { code: 'remarks', label: 'Notes', type: 'longText' },
];
const config = { ...CONFIG, fields: FIELDS } as any;
const ADA = 'members/ada@example.org';

test.each([
  ['First name,Name', 'Will,Williams', 'Will Williams'],
  ['First name,Name', 'Ann,Ann Reed', 'Ann Reed'],
  ['Name,Surname', 'Leeann,Lee', 'Leeann Lee'],
  ['First Name(s),Surname', 'Ann,Reed', 'Ann Reed'],
  ['First,Middle name,Last', 'Ann,May,Reed', 'Ann May Reed'],
  ['Vorname,Name', 'Jörg,Kern', 'Jörg Kern'],
  ['Nom,Prénom', 'Petit,Léa', 'Léa Petit'],
  ['Nombre,Primer apellido,Segundo apellido', 'Ana,Ruiz,Gil', 'Ana Ruiz Gil'],
  ['Voornaam,Tussenvoegsel,Achternaam', 'Jan,van der,Berg', 'Jan van der Berg'],
  ['First name,Surname', '-,Reed', 'Reed'],
  ['Name', '#REF!', null],
])('%s: %s is %s', async (header, cells, name) => {
  const desk = await openDesk();
  await desk.take(csv(`Email,${header}`, `ada@example.org,${cells}`), 'membersOnly=true');
  expect((await desk.get(ADA)).name).toBe(name);
});

test('each value has its field, and one that fits none goes into the notes', async () => {
  const desk = await openDesk(config);
  const file = csv(
    'Name,Email,Tel,Address,Town,Postcode,DOB,Member since,Notes,boat,Weight,Can swim,Checked on',
    'Ada,ada@example.org; ada@example.net,+44 1632 960001,1 Quay,Leith,EH6,25/03/71,1998,Has a key,single,"61,5",Y,02/03/2026',
    'Bo,none,ask Ada,,,,1905-07-23,founder,,Raft,,n/a,',
  );
  const report = await desk.takeOnce(file, 'membersOnly=true');
  const [ada, bo] = await desk.list('members');
  const fields = {
    phone: '+44 1632 960001',
    address: '1 Quay\nLeith\nEH6',
    'birth-date': '1971-03-25',
    boat: 'Single',
    weight: 61.5,
    swims: true,
    checked: '2026-03-02',
  };
  expect(ada).toMatchObject({
    fields,
    joinedOn: '1998-01-01',
    notes: 'Has a key\nEmail: ada@example.net',
  });
  expect(report.samples[0].details.fields).toEqual(fields);
  expect(bo).toMatchObject({
    email: null,
    notes: 'Tel: ask Ada\nDOB: 1905-07-23\nboat: Raft\nMember since: founder',
  });
  expect(notesOf(report)).toMatchObject({
    'value-in-notes': [3],
    'joined-roughly': [2],
    'more-emails': [2],
  });

  await desk.patch(ADA, { fields: { address: 'Moved' } });
  await desk.take(file.replace('960001', '960002'), 'membersOnly=true');
  expect((await desk.get(ADA)).fields).toMatchObject({
    phone: '+44 1632 960002',
    address: 'Moved',
  });
});

test('other columns become fields when asked, by someone who may change the configuration', async () => {
  const desk = await openDesk();
  const file = csv('Email,Locker,Story,Blank,Password', 'ada@example.org,007,"Two\nlines",,secret');
  const asked = 'membersOnly=true&keepColumns=true';
  const preview = await desk.take(file, `${asked}&dryRun=true`);
  expect((await desk.get('config')).fields).toEqual([]);

  const clerk = desk.as(
    (await desk.post('keys', { name: 'clerk', scopes: ['imports:write'] })).key,
  );
  expect(await clerk.refusal('POST', `imports?${asked}`, file)).toBe('403 scope_required');
  expect(await clerk.refusal('POST', 'imports?mapping={keep: [Locker]}', file)).toBe(
    '403 scope_required',
  );
  expect(await clerk.refusal('POST', `imports/${preview.id}/repeat`)).toBe('403 scope_required');

  await desk.takeOnce(file, asked);
  expect((await desk.get('config')).fields).toEqual([
    { code: 'locker', label: 'Locker', type: 'text' },
    { code: 'story', label: 'Story', type: 'longText' },
  ]);
  expect((await desk.get(ADA)).fields).toEqual({ locker: '007', story: 'Two\nlines' });
});

test('opt-outs and former members stay so, and headings and totals are nobody', async () => {
  const desk = await openDesk();
  const report = await desk.takeOnce(
    csv(
      'Name,Email,Do not email,Date left,Status,Subs',
      'ROWERS,,,,,',
      'Ada Ash,ada@example.org,yes,,Paid up,30',
      'Bo Ash,bo@example.org,no,2026-05-01,,',
      'Cy Ash,cy@example.org,,,Deceased,',
      'Di Ash,,,,,',
      'Former members,,,,,',
      'Ed Ash,ed@example.org,,,,',
      'Total received,,,,,30',
      'Checked by Jo on 3 May,,,,,',
      'Juniors,,,,,12',
    ),
    'plan=annual&lastDay=2027-12-31',
  );
  expect(notesOf(report)['not-a-row']).toEqual([2, 7, 9, 10, 11]);
  const members = await desk.sql(`
    SELECT concat_ws(' ', name, mail_stop, left_reason, recorded_state) AS who
    FROM member JOIN term ON member_id = member.id ORDER BY name`);
  expect(members.map(({ who }) => who)).toEqual([
    'Ada Ash opted-out active',
    'Bo Ash resigned cancelled',
    'Cy Ash deceased cancelled',
    'Di Ash active',
    'Ed Ash cancelled',
  ]);

  await desk.take(
    csv('Email,Unsubscribed', 'ada@example.org,no', 'ed@example.org,2027-01-05'),
    'membersOnly=true',
  );
  const stops = (await desk.list('members')).map(({ mailStop }) => mailStop);
  expect(stops).toEqual(['opted-out', null, null, null, 'opted-out']);
});

test('an export gives an empty installation the same numbers, fields and households', async () => {
  const [desk, elsewhere] = [await openDesk(config), await openDesk(config)];
  const fields = {
    phone: '+44 1632 960001',
    address: '=1 Quay\n Leith',
    'birth-date': '1901-03-04',
    boat: 'Eight',
    weight: -2.5,
    swims: false,
    checked: '2026-03-02',
    remarks: 'none',
  };
  const jo = await desk.post('members', {
    number: 900,
    email: 'jo@example.org',
    name: 'Dr Jo Dale',
    givenName: 'Jo',
    familyName: 'Dale',
    joinedOn: '1970-01-01',
    notes: '-5\n owed',
    fields,
  });
  const ward = await desk.post('members', { number: 20, name: 'Ward' });
  await desk.post('members', { number: 3, name: 'Jo Dale', contact: jo.id });
  await desk.post('members', { number: 4, name: 'Kit', email: 'kit@example.org', contact: jo.id });
  await desk.post('members', { number: 5, name: 'Total', contact: ward.id });
  await desk.buy(jo.id);
  await desk.post(`members/${ward.id}/leave`, { reason: 'resigned' });
  await desk.take(
    csv(
      'Member no,Email',
      ...Array.from({ length: 520 }, (_, at) => `${100 + at},m${at}@example.org`),
    ),
    'membersOnly=true',
  );

  const file = await desk.get('exports/members.csv');
  expect((await elsewhere.take(file)).rejected).toEqual([]);
  const members = (office) =>
    office.sql(
      "SELECT to_jsonb(member) - '{created_at,left_ended,opt_out_token}'::text[] AS member FROM member ORDER BY number",
    );
  expect(await members(elsewhere)).toEqual(await members(desk));
  expect(await elsewhere.get('exports/members.csv')).toBe(file);
  expect((await desk.take(file)).imported).toBe(0);
  expect(parse(file)[0].slice(-8)).toEqual([
    'Phone',
    'Address',
    'Date of birth',
    'Boat',
    'Weight',
    'Can swim',
    'Checked on',
    'Field: remarks',
  ]);
});
