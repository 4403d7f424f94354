import iconv from 'iconv-lite';
import { csv, notesOf, openDesk, refusalsOf, sample } from './desk.js';

const CLUB = [
  'ada@example.org Ada Sample: annual 2027-01-01 to 2027-12-31 active',
  'cy@example.org Cy Sample: life 2001-09-14 to life active',
  "rene@example.org René O'Sample: student 2024-03-01 to 2025-02-28 expired",
  'zoe@example.org Zoë Müller-Sample: annual 2026-07-01 to 2027-06-30 active',
];

const untidy = [
  'Harbour Rowing Club, members',
  '',
  ' PAID UNTIL ;type;E-MAIL ADDRESS;Shoe size; last name;First Name;joined',
  '31.12.2027; ANNUAL ; ada@example.org\u00a0;39;Sample;Ada;4/23/19',
  ';;;;;;',
  '30 Jun 2027;annual;zoe@example.org;;Müller-Sample ; Zoë;11/15/21 9:30 AM',
  "45716;Student;mailto:rene@example.org;;O'Sample;René;2024-02-29",
  ';life;cy@example.org;;Sample;Cy;"September 14, 2001"',
  '4;;Total;;;;',
].join('\r\n');

test.each([
  ['clean CSV', sample('club.csv')],
  ['a workbook', sample('club.xlsx')],
  ['untidy CSV in a code page', iconv.encode(untidy, 'windows-1252')],
  ['untidy TSV in UTF-16', iconv.encode(untidy.replaceAll(';', '\t'), 'utf16le', { addBOM: true })],
])("a club's spreadsheet as %s", async (_, file) => {
  const desk = await openDesk();
  expect(await desk.take(file)).toMatchObject({ state: 'done', imported: 4, rejected: [] });
  expect(await desk.roster()).toEqual(CLUB);
  expect((await desk.list('members')).map(({ joinedOn }) => joinedOn)).toEqual([
    '2019-04-23',
    '2021-11-15',
    '2024-02-29',
    '2001-09-14',
  ]);
});

test('ICoTA Members: a term in each chapter, and a status that counts', async () => {
  const desk = await openDesk();
  const report = await desk.take(sample('icota.csv'), 'plan=annual');
  expect(report.layout).toBe('ICoTA Members');
  expect(notesOf(report)).toEqual({ 'start-assumed': [2, 3, 4, 5] });
  expect(await desk.roster()).toEqual([
    'ada@example.org Ada Sample: annual north 2027-01-01 to 2027-12-31 active',
    'bo@example.org Bo Sample: annual north 2026-07-01 to 2027-06-30 active',
    'bo@example.org Bo Sample: annual south 2026-07-01 to 2027-06-30 active',
    'cy@example.org Cy Sample: annual south 2026-01-01 to 2026-12-31 expired',
    'di@example.org Di Sample: annual north 2027-01-01 to 2027-12-31 cancelled',
  ]);
});

test('Paid Memberships Pro: no end with a next payment is not for life', async () => {
  const desk = await openDesk();
  const report = await desk.take(sample('paid-memberships-pro.csv'));
  expect(report.layout).toBe('Paid Memberships Pro');
  expect(refusalsOf(report)).toEqual([expect.stringMatching(/^5: There is no end date/)]);
  expect(await desk.roster()).toEqual([
    'ada@example.org Ada Sample: annual 2027-01-01 to 2027-12-31 active',
    'bo@example.org Bo Sample: annual 2026-05-05 to 2027-05-05 active',
    'cy@example.org Cy Sample: life 2001-09-14 to life active',
  ]);
  expect(await desk.list('terms?member=bo@example.org')).toMatchObject([{ autoRenews: true }]);
});

test('MemberPress: payments in any order become a history', async () => {
  const desk = await openDesk();
  const report = await desk.take(sample('memberpress.csv'));
  expect(report.layout).toBe('MemberPress');
  expect(refusalsOf(report)).toEqual([expect.stringMatching(/^3: The status "failed"/)]);
  expect(await desk.roster()).toEqual([
    'ada@example.org Ada Sample: annual 2026-01-01 to 2026-12-31 renewed',
    'ada@example.org Ada Sample: annual 2027-01-01 to 2027-12-31 active',
    'cy@example.org Cy Sample: annual 2001-09-14 to life active',
  ]);
});

test('Ghost: members and their Stripe customers, and no date is made up', async () => {
  const desk = await openDesk();
  const report = await desk.take(sample('ghost.csv'));
  expect(report.layout).toBe('Ghost');
  expect(notesOf(report)).toEqual({ 'dates-in-stripe': [2], 'no-plan': [3] });
  expect(refusalsOf(report)).toEqual([expect.stringMatching(/^4: There is no end date/)]);
  expect(
    await desk.sql('SELECT s.id, email FROM stripe_customer s JOIN member m ON m.id = member_id'),
  ).toEqual([{ id: 'cus_sampleAda', email: 'ada@example.org' }]);

  await desk.take(sample('ghost.csv'), 'lastDay=2027-12-31');
  expect(await desk.roster()).toEqual([
    'ada@example.org Ada Sample',
    'bo@example.org Bo Sample',
    'cy@example.org Cy Sample: annual 2027-01-01 to 2027-12-31 active',
  ]);
});

test('anything else is read through a mapping', async () => {
  const desk = await openDesk();
  const file = csv(
    'Posta;Socio;Quota;Sede;Scadenza;Stato',
    'ada@example.org;Ada;Plein tarif;Nord;31/12/2027;à jour',
  );
  expect((await desk.take(file)).error.code).toBe('header_not_found');
  const mapping = {
    columns: {
      email: 'Posta',
      name: 'socio',
      plan: 'Quota',
      chapter: 'Sede',
      end: 'Scadenza',
      status: 'Stato',
    },
    plans: { 'plein tarif': 'annual' },
    chapters: { Nord: 'north' },
    statuses: { 'à jour': 'active' },
  };
  await desk.take(file, `mapping=${encodeURIComponent(JSON.stringify(mapping))}`);
  expect(await desk.roster()).toEqual([
    'ada@example.org Ada: annual north 2027-01-01 to 2027-12-31 active',
  ]);
});

test.each([
  ['woo-memberships.csv', 'WooCommerce Memberships'],
  ['woo-subscriptions.csv', 'WooCommerce Subscriptions'],
  ['stripe.csv', 'Stripe subscriptions'],
  ['patreon.csv', 'Patreon'],
])('%s: only paid time gives access', async (file, layout) => {
  const desk = await openDesk();
  expect(await desk.takeOnce(sample(file), 'plan=annual')).toMatchObject({ layout, rejected: [] });
  expect(await desk.roster()).toEqual([
    'ada@example.org Ada Sample: annual 2027-01-01 to 2027-12-31 active',
    'bo@example.org Bo Sample',
    'cy@example.org Cy Sample: annual 2027-01-01 to 2027-12-31 cancelled',
  ]);
  expect((await desk.get('members/ada@example.org')).joinedOn).toBe('2020-04-23');
});

test('Substack and Mailchimp: readers come without a term, and keep their mail stops', async () => {
  const desk = await openDesk();
  const stops = async () => (await desk.list('members')).map(({ mailStop }) => mailStop);
  expect((await desk.takeOnce(sample('substack.csv'), 'plan=annual')).layout).toBe('Substack');
  expect(await stops()).toEqual(['opted-out', null]);
  expect((await desk.takeOnce(sample('mailchimp.csv'))).layout).toBe('Mailchimp');
  expect(await stops()).toEqual(['opted-out', 'bounced']);
  expect(await desk.roster()).toEqual([
    'ada@example.org Ada Sample: annual 2027-01-01 to 2027-12-31 active',
    'bo@example.org Bo Sample',
  ]);
});

test.each([
  'Mitgliedsnr.;Vorname;Nachname;E-Mail;Beitragsart;Eintritt;Gültig bis;Telefon',
  "N° adhérent;Prénom;Nom;Courriel;Formule;Date d'adhésion;Date de fin;Téléphone",
  'Nº de socio;Nombre;Apellidos;Correo electrónico;Tipo de socio;Fecha de alta;Vencimiento;Teléfono',
  'Lidnummer;Voornaam;Achternaam;E-mailadres;Lidmaatschap;Lid sinds;Geldig t/m;Telefoon',
])('%s', async (header) => {
  const desk = await openDesk();
  await desk.take(csv(header, '12;Zoë;Kern;zoe@example.org;Annual;01.03.2011;31.12.2027;030 5550'));
  expect(await desk.roster()).toEqual([
    'zoe@example.org Zoë Kern: annual 2027-01-01 to 2027-12-31 active',
  ]);
  expect(await desk.list('members')).toMatchObject([
    { number: 12, joinedOn: '2011-03-01', fields: { phone: '030 5550' } },
  ]);
});

test('quotes that are written with a backslash are quotes', async () => {
  const desk = await openDesk();
  await desk.take(
    csv('email,name', '"ada@example.org","Ada \\"Bow\\", Sample"'),
    'membersOnly=true',
  );
  expect(await desk.roster()).toEqual(['ada@example.org Ada "Bow", Sample']);
});

test("Substack's list of subscribers and PMPro's file of users: a subscription is not for life", async () => {
  const desk = await openDesk();
  const substack = csv(
    'Email,Name,Stripe plan,Start date,Paid upgrade date,Type,Expiration date',
    'ada@example.org,Ada,Yearly,2020-04-23,2021-01-01,Yearly Subscriber,2027-12-31',
    'bo@example.org,Bo,,2020-04-23,,Free,',
  );
  await desk.takeOnce(substack, 'plan=annual');
  const users = csv(
    'user_email,membership_id,membership_cycle_period,membership_enddate',
    'cy@example.org,2,year,',
  );
  const report = await desk.takeOnce(users, 'mapping={plans: {"2": life}}');
  expect(notesOf(report)).toEqual({ 'recurring-undated': [2] });
  expect(await desk.roster()).toEqual([
    'ada@example.org Ada: annual 2027-01-01 to 2027-12-31 active',
    'bo@example.org Bo',
    'cy@example.org',
  ]);
});
