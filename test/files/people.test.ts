import fc from 'fast-check';
import { isSameName } from '../../domain/files/same-person.js';
import { plan } from '../support/plans.js';
import { CONFIG, csv, manyRows, notesOf, openDesk } from './desk.js';

const list = (...rows: string[]) => csv('Member No,Name,Email,Plan,Expires', ...rows);
const YEAR = 'annual,2027-12-31';

test('people who share an email are a household, in one file or over several', async () => {
  const desk = await openDesk();
  const report = await desk.takeOnce(
    list(
      `,Jo Dale,dale@example.org,${YEAR}`,
      ',Max Dale,DALE@example.org,life,',
      ',J. Dale,dale@example.org,annual,2026-12-31',
    ),
  );
  expect(notesOf(report).household).toEqual([3]);
  expect(report.samples[1]).toMatchObject({
    email: null,
    details: { contact: 'dale@example.org' },
  });
  await desk.takeOnce(list(`,Eva Dale,dale@example.org,${YEAR}`));
  await desk.takeOnce(list(',Eva Dale,dale@example.org,annual,2028-12-31'));
  await desk.takeOnce(list(`,Jo Hill,dale@example.org,${YEAR}`));
  expect(await desk.people()).toEqual([
    '1 Jo Hill dale@example.org',
    '2 Max Dale via Jo Hill',
    '3 Eva Dale via Jo Hill',
  ]);
  expect(await desk.terms('dale@example.org')).toEqual([
    '2026-01-01 to 2026-12-31 renewed',
    '2027-01-01 to 2027-12-31 active',
  ]);
});

test('two of a household whom staff have merged stay one', async () => {
  const desk = await openDesk();
  const file = list(`,Bob Dale,dale@example.org,${YEAR}`, `,Robert Dale,dale@example.org,${YEAR}`);
  await desk.take(file);
  const [bob, robert] = await desk.list('members');
  await desk.post(`members/${bob.id}/merge`, { duplicate: robert.id });
  expect((await desk.take(file)).imported).toBe(0);
  expect(await desk.people()).toEqual(['1 Bob Dale dale@example.org']);
});

test('an address is one in Unicode and in punycode', async () => {
  const desk = await openDesk();
  await desk.post('members', { email: 'ute@xn--bcher-kva.example' });
  await desk.takeOnce(list(`,Ute,ute@bücher.example,${YEAR}`));
  expect(await desk.people()).toEqual(['1 Ute ute@xn--bcher-kva.example']);
});

test('a number is kept, tells namesakes apart, and finds someone whose name or email is new', async () => {
  const desk = await openDesk();
  await desk.takeOnce(
    list(
      `,New Comer,,${YEAR}`,
      `007,Tom Lane,,${YEAR}`,
      '31,Tom Lane,,annual,2025-12-31',
      `40,Ida Fox,ida@example.org,${YEAR}`,
      `B-9,Lee Wu,,${YEAR}`,
    ),
  );
  const later = await desk.takeOnce(
    list(
      `31,Tom Lane,tom@example.org,${YEAR}`,
      `40,Ida Hart,hart@example.org,${YEAR}`,
      `12,Tom Lane,,${YEAR}`,
      `B-9,Lee Wu,lee@example.org,${YEAR}`,
    ),
  );
  expect(notesOf(later)['email-changed']).toEqual([3]);
  expect(await desk.people()).toEqual([
    '7 Tom Lane',
    '12 Tom Lane',
    '31 Tom Lane tom@example.org',
    '40 Ida Hart hart@example.org',
    '41 New Comer',
    '42 Lee Wu lee@example.org',
  ]);
  expect((await desk.get('members/lee@example.org')).notes).toBe('Member No: B-9');
  expect((await desk.post('members', { name: 'Next' })).number).toBe(43);
});

test("a number that is a stranger's, or a whole family's, joins nobody", async () => {
  const desk = await openDesk();
  await desk.member('Ada');
  const others = manyRows(600)
    .split('\n')
    .slice(1, -1)
    .map((row) => row.replace(/^(.*?),(.*?),/, ',$2,$1,'));
  const report = await desk.take(
    list(`1,Bo Reed,,${YEAR}`, `5,Cy Reed,,${YEAR}`, ...others, `5,Di Reed,,${YEAR}`),
  );
  expect(notesOf(report)['number-taken']).toEqual([2, 604]);
  expect((await desk.people()).filter((who) => !who.includes('Member'))).toEqual([
    '1 Ada ada@example.org',
    '5 Cy Reed',
    '6 Bo Reed',
    '607 Di Reed',
  ]);
});

test('a number that was taken is given by the same file once it is free', async () => {
  const desk = await openDesk();
  const ada = await desk.member('Ada');
  const file = list(`1,Bo Reed,bo@example.org,${YEAR}`);
  await desk.take(file);
  await desk.patch(`members/${ada}`, { number: 50 });
  await desk.takeOnce(file);
  expect(await desk.people()).toEqual(['1 Bo Reed bo@example.org', '50 Ada ada@example.org']);
});

test('with no number, a birth date tells namesakes apart, and an email is added only on evidence', async () => {
  const desk = await openDesk();
  const people = (...rows: string[]) => csv('Name,Email,Born,Plan,Expires', ...rows);
  await desk.takeOnce(
    people(
      `Tom Lane,,1950-01-02,${YEAR}`,
      `Tom Lane,,1985-03-04,${YEAR}`,
      `Una Oak,,,${YEAR}`,
      `Val Ash,,,${YEAR}`,
    ),
  );
  await desk.takeOnce(
    people(`Una Oak,una@example.org,,${YEAR}`, 'Val Ash,val@example.org,,annual,2027-06-30'),
  );
  expect(await desk.people()).toEqual([
    '1 Tom Lane',
    '2 Tom Lane',
    '3 Una Oak una@example.org',
    '4 Val Ash',
    '5 Val Ash val@example.org',
  ]);
});

test('a junior has their own term, and their mail goes to the parent', async () => {
  const desk = await openDesk({ ...CONFIG, plans: [...CONFIG.plans, plan('junior')] });
  const report = await desk.takeOnce(
    csv(
      'Name,Email,Parent email,Plan,Expires',
      'Kit Dale,,jo@example.org,junior,2027-12-31',
      'Lou Dale,,jo@example.org,junior,2027-12-31',
      'Mo Hill,,hill@example.org,junior,2027-12-31',
      `Nat Hill,hill@example.org,,${YEAR}`,
      `Oz Hill,,hill@example.org,${YEAR}`,
    ),
  );
  expect(notesOf(report)).toMatchObject({ 'contact-added': [2], 'own-term': [6] });
  expect(await desk.people()).toEqual([
    '1 Kit Dale via jo@example.org',
    '2 Lou Dale via jo@example.org',
    '3 Mo Hill via Nat Hill',
    '4 Nat Hill hill@example.org',
    '5 jo@example.org',
    '6 Oz Hill via Nat Hill',
  ]);
  expect(report.effects.terms).toBe(5);
});

test('a family with one email takes a seat each', async () => {
  const desk = await openDesk();
  const rows = ['1,Jo Dale,', '2,Kit Dale,1', '3,Lou Dale,1', '4,Max Dale,1'];
  const report = await desk.takeOnce(
    csv(
      'Membership ID,Name,Parent,Email,Plan,Expires',
      ...rows.map((row) => `${row},dale@example.org,family,2027-12-31`),
    ),
  );
  expect([report.effects.seats, report.rejected.map(({ line }) => line)]).toEqual([2, [5]]);
  expect(await desk.people()).toEqual([
    '1 Jo Dale dale@example.org',
    '2 Kit Dale via Jo Dale',
    '3 Lou Dale via Jo Dale',
  ]);
});

test('erasing one of a household reaches their stored rows', async () => {
  const desk = await openDesk();
  const file = list(`,Jo Dale,dale@example.org,${YEAR}`, `,Max Dale,dale@example.org,${YEAR}`);
  await desk.take(file, 'dryRun=true');
  await desk.take(file);
  await desk.post(`members/${(await desk.list('members'))[1].id}/erase`);
  expect(await desk.sql('SELECT line FROM import_row WHERE line > 1')).toEqual([
    { line: 2 },
    { line: 2 },
  ]);
});

test.each([
  ['Ann Reed', 'REED, Ann', true],
  ['Ann Reed', 'Dr Ann M. Reed', true],
  ['Zoë O’Neil', "Zoe O'Neil", true],
  ['Ann Reed', 'Anna Reed', false],
  ['Mr J Reed', 'Mrs J Reed', false],
  ['Tom Lane', 'Tom Lane Jr', false],
  ['Ann Reed', 'Mary Ann Reed', false],
])('%s and %s: one name is %s', (a, b, same) =>
  expect([isSameName(a, b), isSameName(b, a)]).toEqual([same, same]),
);

test('however households are shuffled over two files, each person is one member', async () => {
  const desk = await openDesk();
  let run = 0;
  const person = fc.tuple(
    fc.constantFrom('Al', 'Bea', 'Col', 'Dot'),
    fc.constantFrom('Ash', 'Elm'),
  );
  const file = fc.array(person, { minLength: 1, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(file, file, async (...files) => {
      const domain = `run${(run += 1)}.example`;
      for (const people of files)
        await desk.take(
          list(
            ...people.map(([given, family]) => `,${given} ${family},${family}@${domain},${YEAR}`),
          ),
        );
      const stored = await desk.sql(`
        SELECT m.name FROM member m JOIN member c ON c.id = coalesce(m.contact_id, m.id) JOIN term ON member_id = m.id
        WHERE c.email LIKE '%@${domain}' ORDER BY 1`);
      expect(stored.map(({ name }) => name)).toEqual(
        [...new Set(files.flat().map((name) => name.join(' ')))].sort(),
      );
    }),
    { seed: 7, numRuns: 15 },
  );
});
