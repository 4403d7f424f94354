// What else can happen to a person or to the club while an application is open.
import { advanceApplication } from '../../ledger/joining/advance-application.js';
import { plan } from '../support/plans.js';
import { signedIn, Visitor } from '../support/visitor.js';
import { configOf, openBanked, pathIn, PLANS } from './club.js';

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
