import { SEASONS, csv, notesOf, openDesk } from './desk.js';

const YEAR = 'annual,2027-12-31';
const HEADER = 'Name,Email,Plan,Expires';
const plain = (...rows: string[]) => csv(HEADER, ...rows);
const numbered = (...rows: string[]) => csv(`Member No,${HEADER}`, ...rows);

describe('two people stay two', () => {
  test('with a word, a zero or a shared label in place of a number', async () => {
    const desk = await openDesk();
    const labels = ['new', 'new', '0', '0', 'F-1', 'F-1', '12.1', '1.21', 'TBC'];
    const rows = labels.map((label, at) => `${label},John Name${'abcdefghi'[at]},,${YEAR}`);
    await desk.takeOnce(numbered(...rows));
    await desk.takeOnce(numbered(`TBC,John Young,,${YEAR}`));
    expect(await desk.people()).toHaveLength(10);
  });

  test('when a relative comes with their number, though a short form is the same person', async () => {
    const desk = await openDesk();
    await desk.take(numbered('10,John Smith,smith@example.org,life,', `11,Al Fox,,${YEAR}`));
    await desk.take(numbered(`20,Robert Lee,,${YEAR}`));
    const report = await desk.takeOnce(
      numbered(
        `10,Mary Smith,smith@example.org,${YEAR}`,
        `11,Bea Fox,,${YEAR}`,
        `20,Bob Lee,,${YEAR}`,
      ),
    );
    expect(notesOf(report)).toMatchObject({ 'number-taken': [2, 3], renamed: [4] });
    expect(await desk.people()).toEqual([
      '10 John Smith smith@example.org',
      '11 Al Fox',
      '20 Bob Lee',
      '21 Mary Smith via John Smith',
      '22 Bea Fox',
    ]);
  });

  test('where a particle, a birth date or the household shows that the surname stands first', async () => {
    const desk = await openDesk();
    const list = (...rows: string[]) =>
      csv('Name,Email,Born,Plan,Expires', ...rows.map((row) => `${row},${YEAR}`));
    await desk.take(
      list(
        'De Vries Jan,v@example.org,',
        'Jansen Piet,j@example.org,2012-03-01',
        'Bakker Tom,b@example.org,',
        'Bakker Eva,b@example.org,',
      ),
    );
    const report = await desk.takeOnce(
      list(
        'De Vries Kees,v@example.org,',
        'Jansen Els,j@example.org,2015-07-09',
        'Bakker Lot,b@example.org,',
      ),
    );
    expect(notesOf(report).household).toEqual([2, 3, 4]);
    expect(await desk.people()).toHaveLength(7);
  });

  test('where one first name is half of the other', async () => {
    const desk = await openDesk();
    const rows = ['José,García,g', 'José Luis,García,g', 'Marie,Dupont,d', 'Marie-Claire,Dupont,d'];
    await desk.takeOnce(
      csv(
        'First name,Last name,Email,Plan,Expires',
        ...rows.map((row) => `${row}@example.org,${YEAR}`),
      ),
    );
    expect(await desk.people()).toHaveLength(4);
  });

  test('as namesakes with no email, who are known again by their homes', async () => {
    const desk = await openDesk();
    const list = (...rows: string[]) =>
      csv(`${HEADER},Address,Phone`, ...rows.map((row) => `John Smith,,${row}`));
    await desk.take(list(`${YEAR},1 High St,01234 111111`));
    await desk.takeOnce(list('annual,2027-06-30,9 Low Rd,07777 222222'));
    await desk.takeOnce(list('annual,2028-06-30,9 Low Road,', `${YEAR},1 High Street,`));
    expect(await desk.people()).toEqual(['1 John Smith', '2 John Smith']);
    const [, second] = await desk.list('members');
    const terms = await desk.list('terms');
    expect(terms.find(({ lastDay }) => lastDay === '2028-06-30').member).toBe(second.id);
  });
});

async function statesAfter(file: string, query = '') {
  const desk = await openDesk(SEASONS);
  await desk.takeOnce(file, query);
  return (await desk.roster()).map((line) => line.replace(/^\S+@\S+ /, '').replace(/:.* /, ' '));
}

describe('former members get no access', () => {
  test.each([
    [['Verstorbene Mitglieder']],
    [['Antiguos socios']],
    [['Members who have left the club']],
    [['FORMER MEMBERS', 'Seniors']],
  ])('under %s', async (headings) => {
    const file = plain(
      `Al Ash,a@example.org,${YEAR}`,
      '2 resigned in 2026,,,',
      `Bo Box,b@example.org,${YEAR}`,
      ...headings.map((heading) => `${heading},,,`),
      `Cy Cox,c@example.org,${YEAR}`,
      'Current members,,,',
      `Di Dow,d@example.org,${YEAR}`,
    );
    expect(await statesAfter(file)).toEqual([
      'Al Ash active',
      'Bo Box active',
      'Cy Cox cancelled',
      'Di Dow active',
    ]);
  });

  test('under a heading with a sum, while a line that runs on starts and ends nothing', async () => {
    const file = csv(
      `${HEADER},Address,Notes,Fee`,
      ',,,,,left message,',
      `Al Ash,a@example.org,${YEAR}`,
      'Former members,,,,,,60',
      `Bo Box,b@example.org,${YEAR},1 High St`,
      ',,,,Leeds,,',
      `Cy Cox,c@example.org,${YEAR}`,
    );
    expect(await statesAfter(file)).toEqual([
      'Al Ash active',
      'Bo Box cancelled',
      'Cy Cox cancelled',
    ]);
  });

  test('under a title that says so', async () => {
    const desk = await openDesk();
    const stateUnder = async (title: string) =>
      (await desk.take(`${title}\n${plain(`Al Ash,a@example.org,${YEAR}`)}`, 'dryRun=true'))
        .samples[0].terms[0].state;
    expect(await stateUnder('Former members 2026')).toBe('cancelled');
    expect(await stateUnder('Lapsed members in red')).toBe('active');
  });

  test('whichever column says so, in whatever words', async () => {
    const rows = ['Inactive,,', 'left 2026,,', ',yes,', ',,2026-11-01', 'Active,no,00.00.0000'];
    const file = csv(
      `${HEADER},Active,Archived,Date left`,
      ...rows.map((row, at) => `Al Ash,m${at}@example.org,${YEAR},${row}`),
    );
    expect(await statesAfter(file)).toEqual([
      ...Array(4).fill('Al Ash cancelled'),
      'Al Ash active',
    ]);
  });

  test('but a formula that shows day zero is no day of leaving, and its 0 no surname', async () => {
    const file = csv(
      'First name,Last name,Email,Plan,Expires,Date left',
      ...['30/12/1899', '00/01/1900', '1/0/1900'].map(
        (day, at) => `Al,0,m${at}@example.org,${YEAR},${day}`,
      ),
    );
    expect(await statesAfter(file)).toEqual(Array(3).fill('Al active'));
  });

  test('in a column a year, where a sum that is due is not paid', async () => {
    const file = csv(
      'Name,Email,Plan,2027,2026',
      'Al Ash,a@example.org,calendar,30 due,',
      'Bo Box,b@example.org,life,,resigned',
      'Cy Cox,c@example.org,calendar,30 EUR,left',
    );
    expect(await statesAfter(file)).toEqual(['Al Ash', 'Bo Box cancelled', 'Cy Cox active']);
  });
});

test('an opt-out counts in any column and any words', async () => {
  const desk = await openDesk();
  const rows = ['Opted out,,', 'No thanks,,', '✗,,', ',,yes', 'Opted in,no,'];
  const report = await desk.takeOnce(
    csv(
      `${HEADER},Subscribed,Unsubscribed,Opted out`,
      ...rows.map((row, at) => `Al Ash,m${at}@example.org,${YEAR},${row}`),
    ),
  );
  expect(notesOf(report)['mail-stopped']).toEqual([2, 3, 4, 5]);
  expect(report.columns.at(-1).readAs).toBe('opted out of mail');
});

test.each([
  ['Frequency', 'Monthly'],
  ['Zahlweise', 'monatlich'],
])('%s: %s is not for life', async (header, word) => {
  const file = csv(`${HEADER},${header}`, `Al Ash,a@example.org,annual,Never,${word}`);
  expect(await statesAfter(file)).toEqual(['Al Ash']);
});

test("a cash book's lines and a club's sections are nobody", async () => {
  const file = csv(
    'Name,Email,Phone,Amount',
    'Brought forward,,,120',
    'Ladies Doubles,,,',
    'Ann Reed,a@example.org,,30',
    'Vorstand und Beirat,,,',
    'Cash in hand,,,20',
    'Treasurer: Jo Bloggs,,01234 567890,',
  );
  expect(await statesAfter(file, 'plan=annual&lastDay=2027-12-31')).toEqual(['Ann Reed active']);
});

test.each([
  ['Nombre,Apellidos', 'Martín,Martín', 'Martín Martín'],
  ['Nom,Prénom', 'Saint Pierre,Pierre', 'Pierre Saint Pierre'],
  ['Name,First name,Last name', 'Ann Marie Reed OBE,Ann,Reed', 'Ann Marie Reed OBE'],
  ['Name,First name,Last name', '"Reed, Ann",Ann,Reed', 'Ann Reed'],
])('under %s, %s is %s', async (header, cells, name) => {
  const file = csv(`${header},Email,Plan,Expires`, `${cells},a@example.org,${YEAR}`);
  expect(await statesAfter(file)).toEqual([`${name} active`]);
});

test('a town alone replaces no address, and notice of leaving is kept', async () => {
  const desk = await openDesk();
  const list = (row: string) =>
    csv(`${HEADER},Address,Town,Date left`, `Al Ash,a@example.org,${YEAR},${row}`);
  await desk.take(list('1 High St,Leeds,'));
  await desk.takeOnce(list(',Leeds,2027-12-31'));
  expect(await desk.get('members/a@example.org')).toMatchObject({
    fields: { address: '1 High St\nLeeds' },
    notes: 'Date left: 2027-12-31',
  });
  await desk.take(
    csv(`${HEADER},Resigned,Date left`, `Bo Box,b@example.org,${YEAR},moved away,2026-01-01`),
  );
  expect((await desk.get('members/b@example.org')).notes).toBe('Resigned: moved away');
});
