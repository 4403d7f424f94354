// One German club, as its visitors, members and staff meet it.
import { PAGES } from '../../pages/index.js';
import { configOf, openBanked, ORGANISATION, pathIn } from '../joining/club.js';
import { plan } from '../support/plans.js';
import { linkFor, signedIn, Visitor } from '../support/visitor.js';
import { englishIn } from './sentences.js';

const PLANS = [
  plan('annual', { name: 'Jahr', track: 'club' }),
  plan('family', {
    name: 'Familie',
    track: 'club',
    price: 30000,
    seats: [{ plan: 'annual', count: 2, price: 500 }],
  }),
  plan('life', { name: 'Ewig', track: 'club', price: 900000, term: { kind: 'lifetime' } }),
  plan('racing', {
    name: 'Rennen',
    approval: true,
    term: { kind: 'fixed', length: 'P1Y', starts: '10-01' },
  }),
];
const german = (more = {}, locale = 'de') =>
  configOf(PLANS, { organisation: { ...ORGANISATION, locale }, fields: [], ...more });
const NAME = "Jo O'Neil {name} <b>";
const spaced = (text: string) => text.replace(/[^\S\n]/g, ' ');
const languageOf = ({ html }) => /<html lang="(\w+)"/.exec(html)[1];

let club;
beforeAll(async () => {
  club = await openBanked(german());
  await club.post('staff', { email: 'owner@example.org', role: 'owner' });
});
beforeEach(async () => {
  club.on('2027-03-10');
  await club.put('config', german());
  await club.letters();
});

test("no member's page has English on it", async () => {
  const jo = await club.person(NAME, { fields: { 'birth-date': '1990-05-01' } });
  const { id: payment, term } = await club.post('payments', {
    member: jo.id,
    plan: 'family',
    method: 'cash',
    paidAt: '2026-03-16',
  });
  club.on('2027-03-23');
  const reminder = await club.reminder(term, 'in-grace');
  const application = await club.post('applications', { plan: 'racing', member: jo.id });
  await club.post(`applications/${application.id}/approve`);
  const [seat] = await club.list(`seats?term=${term.id}`);
  const [member, stranger] = [await signedIn(club, 'member', jo.email), new Visitor(club.url)];
  await stranger.post('/join/racing', { givenName: 'Uta', email: 'uta@example.org', apply: 'yes' });
  const letters = [reminder, ...(await club.letters())].filter(
    ({ to }) => to !== 'owner@example.org',
  );
  for (const { subject, text, html } of letters)
    expect(englishIn(`${subject} ${text} ${html}`, 'de')).toEqual([]);

  const mailed = letters.map(({ text }) => text).join('\n');
  const site = 'https://wiki.example.org';
  await club.post('apps', { name: 'Wiki', site });
  const { clientId } = await club.post('apps', { name: 'Forum', redirectUris: [site] });
  const asked = new URLSearchParams({
    client_id: clientId,
    redirect_uri: site,
    response_type: 'code',
    scope: 'openid',
  });
  const values = {
    '/account/apps/:secret': (await stranger.get(`/oidc/authorize?${asked}`)).to,
    '/account/visit': `/account/visit?to=${site}&state=any`,
    '/card/:secret': (await club.get(`members/${jo.id}/card`)).url,
    '/opt-out/announcements/:secret': pathIn(mailed, 'opt-out').replace(
      'opt-out',
      '$&/announcements',
    ),
    '/join/:plan': '/join/family',
    '/account/people/:member': '/account/people/me',
    '/account/terms/:id': `/account/terms/${term.id}`,
    '/account/payments/:id': `/account/payments/${payment}`,
    '/account/applications/:id': `/account/applications/${application.id}`,
    '/account/activate/:secret': new URL(seat.link).pathname,
    '/account/confirm/:secret': pathIn(mailed, 'confirm'),
    '/account/sign-in/:secret': await linkFor(club, { purpose: 'member', email: jo.email }),
    '/account/new-email/:secret': await linkFor(club, {
      purpose: 'email',
      email: 'neu@example.org',
      memberId: jo.id,
    }),
    '/renew/:secret': pathIn(mailed, 'renew'),
    '/opt-out/:secret': pathIn(mailed, 'opt-out'),
    '/opt-out/announcements/:secret': pathIn(mailed, 'opt-out').replace(
      'out/',
      'out/announcements/',
    ),
  };
  const pages = PAGES.filter(
    ({ method, path }) => method === 'get' && !/^\/(admin|assets)|\.png$/.test(path),
  );
  for (const { path, open } of pages) {
    // A member is sent on from these.
    const leadsOn = /^\/account\/(apps|visit)/.test(path);
    for (const visitor of leadsOn ? [stranger] : open ? [member, stranger] : [member]) {
      const page = await visitor.get(
        values[path] ?? path.replace(/^.*:\w+/, (start) => values[start]),
      );
      expect([path, page.status, languageOf(page), englishIn(page.html, 'de')]).toEqual([
        path,
        200,
        'de',
        [],
      ]);
    }
  }

  expect(englishIn((await stranger.get('/join?language=en')).html, 'de')).toContain(
    'Become a member',
  );
  await stranger.get('/join?language=de');

  const refused = await member.post('/account/people/me', {
    givenName: 'Jo',
    email: jo.email,
    'fields.phone': 'x',
    'fields.birth-date': '1990-02-30',
  });
  expect(refused.html).toContain('Telefon: muss eine Telefonnummer sein');
  expect(refused.html).toContain('Geburtsdatum: muss ein gültiges Datum');
  const dead = await stranger.get('/renew/gone');
  expect(dead.html).toContain('Dieser Link wurde schon benutzt');
  await member.post('/account/reminders');
  const account = await member.get('/account');
  expect(account.html).toContain('Die Erinnerungen sind ausgeschaltet.');
  expect(account.html).toContain("Jo O'Neil {name} &lt;b>");
  for (const { html } of [refused, dead, account]) expect(englishIn(html, 'de')).toEqual([]);
  expect(await club.get(`payments/${payment}/receipt`)).toContain("für Jo O'Neil {name} &lt;b>");
});

test('a label that the club has changed stays as it is', async () => {
  await club.put('config', german({ fields: [{ code: 'phone', label: 'Mobil' }] }));
  expect((await new Visitor(club.url).get('/join/annual?language=fr')).html).toMatch(
    /Mobil.*Date de naissance/s,
  );
});

test("a visitor's choice is remembered, and an applicant keeps it", async () => {
  const visitor = new Visitor(club.url);
  expect((await visitor.get('/join')).html).toContain('href="/join?language=es"');
  expect(languageOf(await visitor.get('/join?language=xx'))).toBe('de');
  await visitor.get('/join?language=es');
  expect(languageOf(await visitor.get('/account/sign-in'))).toBe('es');
  await visitor.post('/join/racing', {
    givenName: 'Inés',
    email: 'ines@example.org',
    apply: 'yes',
  });
  const [link] = await club.letters();
  expect(link.subject).toMatch(/^Confirme su solicitud/);

  const elsewhere = new Visitor(club.url);
  expect(languageOf(await elsewhere.get(pathIn(link.text, 'confirm')))).toBe('es');
  await elsewhere.post(pathIn(link.text, 'confirm'));
  expect((await club.get('members/ines@example.org')).locale).toBe('es');
  expect((await club.letters()).map(({ subject }) => subject).sort()).toEqual([
    'Hemos recibido su solicitud a Harbour Rowing Club',
    'New application: Inés',
  ]);
});

test("a member's own locale decides their pages, letters and links", async () => {
  const luc = await club.person('Luc');
  const member = await signedIn(club, 'member', luc.email);
  await member.post('/account/people/me', { givenName: 'Luc', email: luc.email, locale: 'fr' });
  expect((await member.get('/account')).html).toContain('Les coordonnées ont été enregistrées.');
  const term = await club.buy(luc.id);
  expect(spaced((await club.letters())[0].text)).toContain(
    'votre adhésion « Jahr » court du 10 mars 2027 au 9 mars 2028. Nous avons reçu 120,00 € le 10 mars 2027.',
  );
  club.on('2028-03-02');
  const { text, html } = await club.reminder(term, 'renew-now');
  expect(html).toMatch(/lang="fr".*Renouveler l’adhésion.*<img.*Arrêter ces rappels/s);
  for (const kind of ['renew', 'opt-out'])
    expect(languageOf(await new Visitor(club.url).get(pathIn(text, kind)))).toBe('fr');
});

test("a version with no language has the club's words, and the member's formats", async () => {
  const text = '{{ membership }} {{ term.standing }}';
  const templates = [
    { code: 'welcome', subject: 'Alle', text },
    { code: 'welcome', language: 'es', subject: 'Hola', text },
  ];
  await club.put('config', german({ templates }));
  await club.buy((await club.person('Eva', { locale: 'es-MX' })).id);
  await club.buy((await club.person('Tom', { locale: 'en-US' })).id);
  expect((await club.letters()).map(({ subject, text }) => `${subject}: ${text}`)).toEqual([
    'Hola: su membresía «Jahr» es válida hasta el 9 de marzo de 2028',
    'Alle: Ihre Mitgliedschaft „Jahr“ läuft bis zum March 9, 2028',
  ]);
});

test('a locale is checked, and follows a merge, an export and an erasure', async () => {
  await expect(club.put('config', german({}, 'it'))).rejects.toThrow(/organisation\.locale/);
  await expect(club.person('Ida', { locale: 'de_DE' })).rejects.toThrow(/locale/);
  const [ida, twin] = [await club.person('Ida'), await club.person('Twin')];
  const { token } = await club.post(`members/${twin.id}/tokens`);
  expect((await club.as(token).patch('members/me', { locale: 'fr-CH' })).locale).toBe('fr-CH');
  await club.post(`members/${ida.id}/merge`, { duplicate: twin.id });
  expect((await club.get(`members/${ida.id}/export`)).member.locale).toBe('fr-CH');
  expect((await club.post(`members/${ida.id}/erase`)).locale).toBeNull();
  expect(JSON.stringify(await club.list(`audit?member=${ida.id}`))).not.toContain('fr-CH');
});

test("the console is English with the club's formats, and edits each version of a letter", async () => {
  const owner = await signedIn(club, 'staff', 'owner@example.org');
  await club.buy((await club.person('Max')).id);
  expect(spaced((await owner.get('/admin/payments?language=fr')).html)).toMatch(
    /lang="en".*10\.03\.2027.*Paid.*120,00 €/s,
  );

  const path = '/admin/templates/welcome';
  expect((await owner.get(`${path}?language=fr`)).html).toContain('vous souhaite la bienvenue');
  const wording = { language: 'fr', subject: 'Salut', text: '{{ term.standing }}' };
  expect((await owner.post(path, { ...wording, preview: 'yes' })).html).toContain(
    'court jusqu’au 20 juillet 2027',
  );
  await owner.post(path, wording);
  await owner.post(path, { subject: 'Hallo', text: 'Ahoi' });
  expect((await owner.get(`${path}/letter?language=fr`)).html).toContain('Salut');
  await owner.post(`${path}/reset`);
  expect((await club.get('config')).templates).toEqual([{ code: 'welcome', ...wording }]);
});
