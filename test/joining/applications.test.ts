import { advanceApplication } from '../../ledger/joining/advance-application.js';
import { plan } from '../support/plans.js';
import { signedIn, Visitor } from '../support/visitor.js';
import { configOf, openBanked, pathIn, PLANS } from './club.js';

const COLES = {
  ...{
    givenName: 'Pat',
    familyName: 'Cole',
    email: 'pat@example.org',
    'fields.phone': '0170 1234567',
  },
  ...{ 'family.0.givenName': 'Sam', 'family.0.familyName': 'Cole', 'family.0.plan': 'seat:annual' },
  'family.1.plan': 'seat:annual',
  ...{ 'family.2.givenName': 'Mia', 'family.2.familyName': 'Cole', 'family.2.plan': 'junior' },
  'family.2.fields.birth-date': '2018-05-01',
};

async function confirm(club, visitor) {
  const link = pathIn((await club.letters()).at(-1).text, 'confirm');
  expect((await visitor.get(link)).status).toBe(200);
  return visitor.post(link);
}

const BOAT = { fields: { boat: 'Swift' } };
const CHAPTERS = ['north', 'south'].map((code) => ({ code, name: code }));

/** The state once its workflow has looked at it. */
const advanced = async (club, { id }) =>
  (await club.ledger.write('workflow', (change) => advanceApplication(change, id))).state;

async function fillIn(club, code: string, form: object) {
  await new Visitor(club.url).post(`/join/${code}`, { givenName: 'Ada', ...form });
  const link = pathIn((await club.letters()).at(-1).text, 'confirm');
  return () => new Visitor(club.url).post(link);
}

test('a family applies, confirms, is approved and pays by one transfer', async () => {
  const club = await openBanked();
  await club.post('staff', { email: 'secretary@example.org', role: 'staff' });
  await club.post('staff', { email: 'auditor@example.org', role: 'read-only' });
  const pat = new Visitor(club.url);
  expect((await pat.post('/join/family', COLES)).to).toBe('/join/done/link-sent');
  const [application] = await club.list('applications');
  expect(application).toMatchObject({
    state: 'unconfirmed',
    member: null,
    amount: 34000,
    workflowId: `application/${application.id}`,
  });
  expect(await club.list('members')).toEqual([]);
  expect(await club.refusal('POST', `applications/${application.id}/approve`)).toBe(
    '409 application_unconfirmed',
  );

  const { to } = await confirm(club, pat);
  expect((await pat.get(to)).html).toContain('Please do not pay yet');
  expect((await pat.get(to)).html).not.toContain('IBAN');
  const members = await club.list('members');
  expect(members.map(({ name, contact, fields }) => [name, contact, fields])).toEqual([
    ['Pat Cole', null, { phone: '0170 1234567' }],
    ['Sam Cole', members[0].id, {}],
    ['Mia Cole', members[0].id, { 'birth-date': '2018-05-01' }],
  ]);
  expect((await club.letters()).map(({ to, subject }) => `${to}: ${subject}`)).toEqual([
    'pat@example.org: We have your application to Harbour Rowing Club',
    'secretary@example.org: New application: Pat Cole',
  ]);

  await club.post(`applications/${application.id}/approve`, { reason: 'See you <b>Saturday</b>' });
  const [approval] = await club.letters();
  expect(approval.text).toContain(
    'Amount: €340.00\nTo: Harbour Rowing Club\nIBAN: DE02 1203 0000 0000 2020 51\nReference: RF74 0000 0001',
  );
  expect(approval.html).toContain('See you &#60;b&#62;Saturday');
  expect((await pat.get('/account')).html).toContain('RF74 0000 0001');

  await club.upload([{ on: '2027-03-10', amount: '340.00', text: 'rf7400000001' }]);
  expect(await club.get(`applications/${application.id}`)).toMatchObject({
    state: 'joined',
    amount: 34000,
  });
  for (const { id } of members) expect(await club.hasAccess(id)).toBe(true);

  const [line] = await club.list('statement-lines');
  await club.post(`statement-lines/${line.id}/unmatch`);
  expect(await club.stateOf(application)).toBe('awaiting-payment');
  for (const { id } of members) expect(await club.hasAccess(id)).toBe(false);
  await club.post(`statement-lines/${line.id}/match`, { member: members[0].id });
  expect(await club.stateOf(application)).toBe('joined');
  for (const { id } of members) expect(await club.hasAccess(id)).toBe(true);
  expect(await club.list('books')).toEqual([]);
});

test("a stranger's form changes nothing about a member, and tells nothing", async () => {
  const club = await openBanked();
  const ada = await club.person('Ada Lovelace', { fields: { phone: '030 111111' } });
  await club.buy(ada.id);
  await club.letters();
  const before = await club.get(`members/${ada.id}/export`);
  const form = {
    givenName: 'Mallory',
    'fields.phone': '030 999999',
    'family.0.givenName': 'Spy',
    'family.0.plan': 'junior',
  };
  const answers = [];
  for (const email of [ada.email, 'nobody@example.org']) {
    const { status, to, html } = await new Visitor(club.url).post('/join/annual', {
      ...form,
      email,
    });
    answers.push({ status, to, html });
  }
  expect(answers[0]).toEqual(answers[1]);
  expect(await club.get(`members/${ada.id}/export`)).toEqual(before);
  const letters = await club.letters();
  expect(letters.map(({ text }) => text.includes('Mallory'))).toEqual([false, false]);

  // She fills in the form herself, having forgotten that she has paid.
  club.on('2027-03-11');
  const own = new Visitor(club.url);
  await own.post('/join/annual', {
    givenName: 'A.',
    email: ada.email,
    'fields.phone': '030 222222',
  });
  expect((await own.get((await confirm(club, own)).to)).html).toContain(
    'This application is closed',
  );
  expect(await club.get(`members/${ada.id}`)).toMatchObject({
    name: 'Ada Lovelace',
    fields: { phone: '030 111111' },
  });
  expect(await club.letters()).toEqual([]);
});

test('a form that is wrong comes back as it was typed, with each fault named', async () => {
  const club = await openBanked();
  const visitor = new Visitor(club.url);
  const { status, html } = await visitor.post('/join/racing', {
    ...{
      givenName: 'Pat',
      email: 'pat@example.org',
      'fields.phone': 'call me',
      'fields.vetting': 'fine',
    },
    ...{ 'family.1.givenName': 'Sam', 'family.1.plan': 'racing' },
    ...{ 'family.2.givenName': 'sam', 'family.2.plan': 'junior' },
  });
  expect(status).toBe(400);
  expect([...html.matchAll(/<li>(.*?):/g)].map(([, label]) => label)).toEqual([
    'Phone',
    'Family member 2, Boat',
    'Family member 3, Name',
  ]);
  expect(html).toContain('value="call me"');
  expect(html).not.toContain('Vetting');
  expect((await visitor.post('/join/annual', {})).html).toMatch(
    /Given name: is required[^]*Email: is required/,
  );
  expect((await visitor.post('/join/annual', { givenName: 'Pat', more: 'yes' })).html).toContain(
    'Family member 1',
  );

  const pat = { email: 'pat@example.org', name: 'Pat' };
  expect(await club.refusal('POST', 'applications', { ...pat, plan: 'racing' })).toBe(
    '400 invalid_request fields.boat',
  );
  const family = ['A', 'B', 'C'].map((name) => ({ name }));
  expect(await club.refusal('POST', 'applications', { ...pat, plan: 'family', family })).toBe(
    '400 invalid_request family[2].plan',
  );
  expect(await club.refusal('POST', 'applications', { plan: 'annual', email: pat.email })).toBe(
    '422 name_required name',
  );
  expect([await club.list('members'), await club.list('applications')]).toEqual([[], []]);
});

test('the form is limited for each address and for each visitor', async () => {
  const club = await openBanked();
  const visitor = new Visitor(club.url);
  const statuses = [];
  for (let count = 0; count < 61; count += 1) {
    const email = count < 11 ? 'ada@example.org' : `guest${count}@example.org`;
    statuses.push((await visitor.post('/join/annual', { givenName: 'Guest', email })).status);
  }
  expect(statuses).toEqual([...Array(10).fill(303), 429, ...Array(49).fill(303), 429]);
  expect(await club.database.prisma.application.count()).toBe(59);
});

test('money that comes before approval is kept and flagged, and buys its term on approval', async () => {
  const club = await openBanked();
  const fields = { boat: 'Swift' };
  const [ada, ben, cy] = [
    await club.apply('Ada', 'racing', { fields }),
    await club.apply('Ben', 'racing', { fields }),
    await club.apply('Cy', 'racing', { fields }),
  ];
  expect(await club.post('payments', { member: ada.member, plan: 'racing' })).toMatchObject({
    flag: 'not_approved',
    term: null,
    amount: 24000,
  });
  await club.upload([{ on: '2027-03-10', amount: '240.00', text: ben.paymentReference }]);
  expect(await club.lines()).toEqual(['suggested not-approved']);
  await club.post(`applications/${cy.id}/decline`, { reason: 'The squad is full.' });
  expect((await club.post('payments', { member: cy.member, plan: 'racing' })).flag).toBe(
    'not_approved',
  );
  expect(await club.list('terms')).toEqual([]);
  expect((await club.letters()).find(({ to }) => to === 'cy@example.org').text).toContain(
    'The squad is full.',
  );

  for (const { id, member } of [ada, ben, cy]) {
    expect((await club.post(`applications/${id}/approve`)).state).toBe('joined');
    expect(await club.hasAccess(member)).toBe(true);
  }
  expect((await club.letters()).map(({ subject }) => subject)).toEqual(
    Array(3).fill('Welcome to Harbour Rowing Club'),
  );
  expect(await club.list('attention')).toEqual([]);
  expect(await club.refusal('POST', `applications/${ada.id}/decline`)).toBe(
    '409 application_closed',
  );
});

test('a renewal needs no approval, but a move to such a plan and a return after years do', async () => {
  const club = await openBanked();
  const stateAfter = async (name: string, held: string, paidAt: string) => {
    const { id } = await club.person(name, { fields: { boat: 'Swift' } });
    await club.buy(id, held, { paidAt });
    return (await club.post('applications', { member: id, plan: 'racing' })).state;
  };
  expect(await stateAfter('Ada', 'racing', '2026-04-01')).toBe('awaiting-payment');
  expect(await stateAfter('Ben', 'annual', '2026-04-01')).toBe('awaiting-approval');
  expect(await stateAfter('Cy', 'racing', '2023-04-01')).toBe('awaiting-approval');

  await club.buy('ben@example.org', 'annual');
  expect((await club.list('applications?member=ben@example.org'))[0].state).toBe(
    'awaiting-approval',
  );
});

test('a new application takes the place of the last, and a member reaches only their own', async () => {
  const chapters = ['north', 'south'].map((code) => ({ code, name: code }));
  const club = await openBanked(configOf(PLANS, { chapters }));
  const first = await club.apply('Ada', 'family', { chapter: 'north' });
  const other = await club.apply('Ben', 'annual', { chapter: 'south' });
  const ada = club.as((await club.post(`members/${first.member}/tokens`)).token);
  const second = await ada.post('applications', { plan: 'annual', chapter: 'north' });
  expect((await ada.list('applications')).map(({ state }) => state)).toEqual([
    'withdrawn',
    'awaiting-payment',
  ]);
  for (const [method, path, body] of [
    ['GET', `applications/${other.id}`],
    ['POST', `applications/${other.id}/withdraw`],
    ['POST', `applications/${second.id}/approve`],
    ['POST', 'applications', { plan: 'annual', member: other.member }],
  ] as [string, string, object?][])
    expect((await ada.call(method, path, body)).status).toBe(403);
  expect(
    await ada.refusal('POST', 'applications', { plan: 'annual', fields: { vetting: 'fine' } }),
  ).toBe('400 invalid_request fields.vetting');

  await club.post('staff', { email: 'north@example.org', role: 'staff', chapters: ['north'] });
  const north = await signedIn(club, 'staff', 'north@example.org');
  expect((await north.get('/admin/applications')).html).toMatch(/^(?![^]*Ben)[^]*Ada/);
  expect((await north.post(`/admin/applications/${other.id}/decline`)).status).toBe(403);
  const key = club.as((await club.post('keys', { name: 'Site', scopes: ['members:write'] })).key);
  expect(
    await key.refusal('POST', 'applications', { plan: 'honorary', member: other.member }),
  ).toBe('403 scope_required');
});

test('merging and erasing reach applications, also one that was never confirmed', async () => {
  const club = await openBanked();
  const { id, member, family } = await club.apply('Pat Cole', 'family', {
    family: [{ name: 'Sam Cole' }],
  });
  await club.post(`applications/${id}/approve`, { reason: 'Welcome, Sam Cole' });
  await new Visitor(club.url).post('/join/annual', {
    givenName: 'Pat',
    familyName: 'Cole',
    email: 'pat@example.org',
  });
  await club.letters();
  const survivor = await club.post('members', { name: 'Patricia Cole' });
  await club.post(`members/${survivor.id}/merge`, { duplicate: member });
  expect((await club.get(`members/${survivor.id}/export`)).applications).toMatchObject([
    { id, member: survivor.id },
  ]);

  const stored = async () =>
    JSON.stringify(
      (
        await club.database.pool.query(
          'SELECT a::text FROM application a UNION ALL SELECT p::text FROM applicant p UNION ALL SELECT m::text FROM message m UNION ALL SELECT note FROM audit_entry',
        )
      ).rows,
    );
  expect(await stored()).toContain('Sam Cole');
  await club.post(`members/${family[0].member}/erase`);
  expect(await stored()).not.toContain('Sam');
  await club.post(`members/${survivor.id}/erase`);
  expect(await stored()).not.toMatch(/Cole|pat@/);
  expect(await club.list('applications')).toEqual([]);
});

test('renewing what they had completes no application for something else, but an upgrade does', async () => {
  const club = await openBanked(configOf(PLANS, { chapters: CHAPTERS }));
  const [ada, ben, cy] = [
    await club.person('Ada', BOAT),
    await club.person('Ben', BOAT),
    await club.person('Cy', BOAT),
  ];
  const north = { chapter: 'north', paidAt: '2026-04-01' };
  await club.buy(ada.id, 'annual', north);
  const term = await club.buy(ben.id, 'annual', north);
  await club.buy(cy.id, 'racing', north);
  club.on('2027-03-11');
  const applications = [];
  for (const [{ id }, chapter] of [
    [ada, 'north'],
    [ben, 'north'],
    [cy, 'south'],
  ])
    applications.push(await club.post('applications', { member: id, plan: 'racing', chapter }));
  await club.buy(ada.id, 'annual', { chapter: 'north' });
  await club.buy(cy.id, 'racing', { chapter: 'north' });
  expect(await club.stateOf(applications[2])).toBe('awaiting-approval');

  for (const { id } of applications) await club.post(`applications/${id}/approve`);
  await club.post(`terms/${term.id}/change-plan`, { plan: 'racing' });
  const states = [];
  for (const each of applications) states.push(await advanced(club, each));
  expect(states).toEqual(['awaiting-payment', 'joined', 'awaiting-payment']);
});

test('voiding a term approves nobody, and leaves nobody to pay for what was free', async () => {
  const club = await openBanked();
  const ada = await club.apply('Ada', 'racing', BOAT);
  const term = await club.post('terms', { member: ada.member, plan: 'racing' });
  await club.post(`terms/${term.id}/void`);
  expect(await club.stateOf(ada)).toBe('awaiting-approval');

  const ben = await club.apply('Ben', 'honorary');
  const [payment] = await club.list(`payments?member=${ben.member}`);
  await club.post(`payments/${payment.id}/void`);
  expect([await advanced(club, ben), await club.hasAccess(ben.member)]).toEqual([
    'withdrawn',
    false,
  ]);
});

test('one application is open for a track, also after a merge or a change of mind', async () => {
  const club = await openBanked();
  const statesOf = async (member: string) =>
    (await club.list(`applications?member=${member}`)).map(({ state }) => state);
  const declined = await club.apply('Ada', 'racing', BOAT);
  await club.post(`applications/${declined.id}/decline`);
  await club.apply('Ada', 'annual');
  await club.post(`applications/${declined.id}/approve`);
  await club.buy(declined.member, 'racing');
  expect(await statesOf(declined.member)).toEqual(['joined', 'withdrawn']);

  const [ben, benny] = [await club.apply('Ben', 'annual'), await club.apply('Benny', 'annual')];
  await club.post(`members/${ben.member}/merge`, { duplicate: benny.member });
  await club.buy(ben.member);
  expect(await statesOf(ben.member)).toEqual(['withdrawn', 'joined']);

  // He has paid, and fills in the form under another address.
  club.on('2027-04-10');
  const again = await club.apply('Benjamin', 'annual');
  await club.post(`members/${ben.member}/merge`, { duplicate: again.member });
  expect(await club.stateOf(again)).toBe('withdrawn');
});

test('nobody is asked to pay after resigning, or for a plan that has become free or is over', async () => {
  const summer = plan('summer', {
    term: { kind: 'season', firstDay: '2027-01-01', lastDay: '2027-03-14' },
  });
  const club = await openBanked(configOf([...PLANS, summer]));
  const all = [
    await club.apply('Ada', 'annual'),
    await club.apply('Ben', 'junior'),
    await club.apply('Cy', 'summer'),
  ];
  await club.letters();
  club.on('2027-03-17');
  await club.post(`members/${all[0].member}/leave`, { reason: 'resigned' });
  const free = PLANS.map((each) => (each.code === 'junior' ? { ...each, price: 0 } : each));
  await club.put('config', configOf([...free, summer]));
  const states = [];
  for (const each of all) states.push(await advanced(club, each));
  expect(states).toEqual(['withdrawn', 'joined', 'lapsed']);
  expect((await club.letters()).map(({ to, subject }) => `${to}: ${subject}`)).toEqual([
    'ben@example.org: Welcome to Harbour Rowing Club',
  ]);
});

test('a member who fills in the form for a child gets no further year, free or to pay', async () => {
  const club = await openBanked(configOf([...PLANS, plan('pal', { price: 0, track: 'friend' })]));
  const [ada, ben] = [await club.person('Ada'), await club.person('Ben')];
  await club.buy(ada.id, 'friend');
  await club.buy(ben.id, 'annual');
  club.on('2027-03-11');
  const child = { 'family.0.givenName': 'Kit', 'family.0.plan': 'junior' };
  for (const [code, form] of [
    ['friend', { email: ada.email, ...child }],
    ['annual', { email: ben.email, ...child }],
    ['pal', { email: ada.email }],
  ] as const)
    await (
      await fillIn(club, code, form)
    )();
  expect((await club.list('applications')).map(({ state, amount }) => [state, amount])).toEqual([
    ['awaiting-payment', 4000],
    ['awaiting-payment', 4000],
    ['withdrawn', 0],
  ]);
  expect(await club.refusal('POST', 'applications', { email: ada.email, plan: 'friend' })).toBe(
    '409 renewal_not_due',
  );
  expect(await club.terms(ada.id)).toHaveLength(1);
});

test('a link gives no plan that has left sale since, and nothing reopens in a chapter that has gone', async () => {
  const club = await openBanked(configOf(PLANS, { chapters: CHAPTERS }));
  const confirm = await fillIn(club, 'friend', { email: 'ada@example.org', chapter: 'north' });
  const ben = await club.apply('Ben', 'annual', { chapter: 'south' });
  club.on('2027-04-10');
  await advanced(club, ben);
  club.on('2027-03-12');
  const closed = PLANS.map((each) => (each.code === 'friend' ? { ...each, sale: 'staff' } : each));
  await club.put('config', configOf(closed, { chapters: CHAPTERS.slice(0, 1) }));
  expect([(await confirm()).status, await club.list('terms')]).toEqual([403, []]);

  club.on('2027-04-11');
  await club.upload([{ on: '2027-04-01', amount: '120.00', text: ben.paymentReference }]);
  expect(await club.lines()).toEqual(['suggested nothing-due']);
  expect(await club.refusal('POST', `applications/${ben.id}/approve`)).toBe(
    '404 chapter_not_found',
  );
});

test('money that came after a refusal or a lapse is matched when staff approve after all', async () => {
  const club = await openBanked();
  const all = [await club.apply('Ada', 'family'), await club.apply('Ben', 'annual')];
  await club.post(`applications/${all[0].id}/decline`);
  club.on('2027-04-10');
  await advanced(club, all[1]);
  club.on('2027-04-12');
  await club.upload(
    all.map(({ amount, paymentReference: text }) => ({
      ...{ on: '2027-04-12', amount: (amount / 100).toFixed(2), text },
    })),
  );
  expect(await club.lines()).toEqual(['suggested nothing-due', 'suggested lapsed']);
  for (const { id } of all)
    expect((await club.post(`applications/${id}/approve`)).state).toBe('joined');
});

test("a family's cheque is recorded from its application, as a payment for each", async () => {
  const club = await openBanked(configOf(PLANS, { chapters: CHAPTERS }));
  const family = [{ name: 'Sam' }, { name: 'Mia', plan: 'junior' }];
  const { id } = await club.apply('Pat', 'family', { family, chapter: 'south' });
  await club.post(`applications/${id}/approve`);
  await club.post('staff', { email: 'treasurer@example.org', role: 'staff' });
  const treasurer = await signedIn(club, 'staff', 'treasurer@example.org');
  const pay = async (amount: string) =>
    (
      await treasurer.post(`/admin/applications/${id}/pay`, {
        ...{ amount, method: 'cheque', paidAt: '2027-03-09' },
      })
    ).status;
  expect([await pay('30.00'), await pay('330.00'), await pay('330.00')]).toEqual([422, 303, 409]);
  expect(await club.list('payments')).toMatchObject([
    { plan: 'family', amount: 29000, method: 'cheque', term: { chapter: 'south' } },
    { plan: 'junior', amount: 4000, term: { firstDay: '2027-03-09' } },
  ]);
  expect(await club.stateOf({ id })).toBe('joined');
});
