import { readConfig } from '../../domain/config-file/config-file.js';
import { plan } from '../support/plans.js';
import { signedIn, Visitor } from '../support/visitor.js';
import { configOf, openBanked, ORGANISATION, pathIn, PLANS } from './club.js';

const season = (code: string, year: number, more = {}) =>
  plan(code, {
    track: 'season',
    term: { kind: 'season', firstDay: `${year}-04-01`, lastDay: `${year}-09-30` },
    reminders: [{ template: 'renew-now', anchor: 'end', offset: '-P7D' }],
    ...more,
  });

test('only open plans are on /join, and nobody takes one that is for staff or for renewals', async () => {
  const club = await openBanked();
  const stranger = new Visitor(club.url);
  const { html } = await stranger.get('/join');
  expect([...html.matchAll(/href="\/join\/(\w+)"/g)].map(([, code]) => code)).toEqual([
    ...['annual', 'racing', 'family', 'junior', 'friend', 'monthly'],
  ]);

  const [ada, ben] = [await club.person('Ada'), await club.person('Ben')];
  await club.buy(ada.id, 'founder', { paidAt: '2026-04-01' });
  await club.buy(ben.id, 'annual', { paidAt: '2026-04-01' });
  const tokenOf = async ({ id }) => club.as((await club.post(`members/${id}/tokens`)).token);
  for (const code of ['honorary', 'founder']) {
    const form = { givenName: 'Eve', email: 'eve@example.org' };
    expect((await stranger.get(`/join/${code}`)).status).toBe(403);
    expect((await stranger.post(`/join/${code}`, form)).status).toBe(403);
    expect(
      (
        await stranger.post('/join/annual', {
          ...form,
          'family.0.givenName': 'Kit',
          'family.0.plan': code,
        })
      ).status,
    ).toBe(403);
    expect(await (await tokenOf(ben)).refusal('POST', 'applications', { plan: code })).toBe(
      '403 plan_not_on_sale',
    );
  }
  expect(await club.list('applications')).toEqual([]);
  expect(await (await tokenOf(ada)).post('applications', { plan: 'founder' })).toMatchObject({
    amount: 5000,
  });
  expect(await club.apply('Cy', 'honorary')).toMatchObject({ state: 'joined', amount: 0 });
});

test('a payment costs the price of its day, or that of its term where the price says so', async () => {
  const prices = [
    { from: '2028-01-01', price: 13000 },
    { forTermsFrom: '2029-04-01', price: 14000 },
  ];
  const club = await openBanked(
    configOf([plan('annual', { prices }), plan('racing', { price: 24000, track: 'annual' })]),
  );
  club.on('2029-03-20');
  const paid = async (name: string, ...days: string[]) => {
    const { id } = await club.person(name);
    for (const paidAt of days) await club.buy(id, 'annual', { paidAt });
    return club.list(`payments?member=${id}`);
  };
  const amounts = (payments) => payments.map(({ amount }) => amount);
  expect(amounts(await paid('Ada', '2027-12-31', '2028-01-01'))).toEqual([12000, 13000]);
  const renewed = await paid('Ben', '2028-04-01', '2029-03-01');
  expect(amounts(renewed)).toEqual([13000, 14000]);
  const [late] = await paid('Cy', '2029-03-20');
  expect(late.amount).toBe(13000);
  expect((await club.get('plans/annual/quote?at=2029-04-01')).price).toBe(14000);
  expect((await club.get(`terms/${late.term.id}/change-plan?plan=racing`)).amount).toBe(11000);
  expect((await club.get(`terms/${renewed[1].term.id}/change-plan?plan=racing`)).amount).toBe(
    10000,
  );
  expect(await club.list('books')).toEqual([]);
});

test.each([
  ['prices: [{ price: 1 }]', '', 'plans[0].prices[0].from'],
  ['prices: [{ from: 2028-01-01, price: 1 }, { from: 2028-01-01, price: 2 }]', '', 'listed twice'],
  ['sale: hidden', '', 'plans[0].sale'],
  ['', 'bank: { name: Club, iban: DE02120300000000202052 }', 'fails its check'],
  ['', 'bank: { name: Club, sortCode: 20-00-00 }', 'organisation.bank'],
])('a configuration with "%s%s" is refused', (ofPlan, ofClub, why) => {
  expect(() => readConfig(yaml(ofPlan, ofClub))).toThrow(why);
});

const yaml = (ofPlan: string, ofClub: string) =>
  Buffer.from(
    `organisation: { name: Club, timeZone: UTC, currency: gbp, ${ofClub} }\nplans: [{ code: a, name: A, price: 1, term: { kind: lifetime }, ${ofPlan} }]`,
  );

test('an account number keeps its zeros, and an IBAN loses its spaces', () => {
  const bank =
    'bank: { name: Club, sortCode: 040004, account: 00123456, iban: de02 1203 0000 0000 2020 51 }';
  expect(readConfig(yaml('', bank)).organisation.bank).toEqual({
    ...{ name: 'Club', sortCode: '040004', account: '00123456', iban: 'DE02120300000000202051' },
  });
});

test('no reminder leads to a dead end', async () => {
  const plans = [
    ...PLANS,
    plan('old', { name: 'Old', track: 'club', price: 11000 }),
    plan('alone', { name: 'Alone' }),
    // It is nearest in price, but the club has not approved them for it.
    plan('squad', { track: 'club', price: 11000, approval: true }),
    season('summer', 2027, { name: 'Summer' }),
    season('later', 2029),
    season('next', 2028, { name: 'Next summer', price: 13000 }),
  ];
  const club = await openBanked(configOf(plans));
  const terms = {};
  for (const code of ['old', 'alone', 'summer', 'honorary', 'founder'])
    terms[code] = await club.buy((await club.person(code)).id, code);
  await club.put(
    'config',
    configOf(plans.filter(({ code }) => code !== 'old' && code !== 'alone')),
  );
  const visitor = new Visitor(club.url);
  const linked = async ({ text }) => (await visitor.get(pathIn(text, 'renew'))).html;

  club.on('2027-09-23');
  const summer = await club.reminder(terms['summer'], 'renew-now');
  expect(summer.text).toContain(
    'Summer is not on sale for another term, so your renewal is on Next summer, for €130.00.',
  );
  expect(await linked(summer)).toContain('Renew on Next summer');

  club.on('2028-03-02');
  const old = await club.reminder(terms['old'], 'renew-now');
  expect(old.text).toContain('so your renewal is on Annual, for €120.00.');
  expect(await linked(old)).toContain('Renew on Annual');
  expect(await linked(await club.reminder(terms['founder'], 'renew-now'))).toContain(
    'Renew Founder',
  );
  for (const code of ['alone', 'honorary']) {
    const { text } = await club.reminder(terms[code], 'renew-now');
    expect(text).toContain('please get in touch');
    expect(text).not.toMatch(/\/renew\/|IBAN/);
  }

  const renewed = async (code: string) => (await club.post(`terms/${terms[code].id}/renew`)).plan;
  expect([await renewed('old'), await renewed('summer'), await renewed('honorary')]).toEqual([
    'annual',
    'next',
    'honorary',
  ]);
  expect(await club.refusal('POST', `terms/${terms['alone'].id}/renew`)).toBe(
    '422 plan_archived plan',
  );
});

test('a free plan is joined and renewed without Stripe, and only when that is due', async () => {
  const club = await openBanked();
  const ada = await club.person('Ada');
  const visitor = await signedIn(club, 'member', ada.email);
  await visitor.post('/join/friend');
  const [term] = await club.list('terms');
  expect((await visitor.post('/join/friend')).status).toBe(409);
  expect((await visitor.post(`/account/terms/${term.id}/renew`)).status).toBe(409);

  club.on('2028-03-02');
  const link = pathIn((await club.reminder(term, 'renew-now')).text, 'renew');
  for (let presses = 0; presses < 2; presses += 1)
    expect((await new Visitor(club.url).post(link)).status).toBe(303);
  expect(await club.terms(ada.id)).toEqual([
    '2027-03-10 to 2028-03-09 renewed',
    '2028-03-10 to 2029-03-09 pending',
  ]);
});

test('plans that are made in the console renew one another unless told otherwise', async () => {
  const club = await openBanked(configOf([plan('adult')], { fields: [] }));
  await club.post('staff', { email: 'owner@example.org', role: 'owner' });
  const owner = await signedIn(club, 'staff', 'owner@example.org');
  expect((await owner.get('/admin/new-plan')).html).toMatch(/<option value="adult" selected/);
  await owner.post('/admin/new-plan', { name: 'Life', price: '900', kind: 'lifetime' });
  await owner.post('/admin/new-plan', {
    ...{
      name: 'Locker',
      price: '20',
      kind: 'rolling',
      length: '1 year',
      track: '-',
      sale: 'staff',
      approval: 'on',
    },
    ...{ 'prices.0.price': '25', 'prices.0.goesBy': 'forTermsFrom', 'prices.0.day': '2028-01-01' },
  });
  await owner.post('/admin/club', {
    ...ORGANISATION,
    'bank.name': 'Club',
    'bank.sortCode': '20-00-00',
    'bank.account': '00123456',
  });
  const { plans, organisation } = await club.get('config');
  expect(plans.map(({ track }) => track)).toEqual([undefined, 'adult', undefined]);
  expect(plans[2]).toMatchObject({
    sale: 'staff',
    approval: true,
    prices: [{ forTermsFrom: '2028-01-01', price: 2500 }],
  });
  expect(organisation.bank).toEqual({ name: 'Club', sortCode: '20-00-00', account: '00123456' });

  const ada = await club.member('Ada');
  await club.buy(ada, 'adult');
  await club.buy(ada, 'life');
  const planned = await club.list('messages?state=scheduled');
  expect(planned.map(({ template }) => template)).toEqual(['welcome', 'renewal-thanks']);
});
