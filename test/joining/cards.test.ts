import { plan } from '../support/plans.js';
import { openStripeOffice, YEARLY } from '../support/stripe/office.js';
import { signedIn, Visitor } from '../support/visitor.js';
import { configOf, pathIn, PLANS, withBank } from './club.js';

async function openClub(...more: object[]) {
  const club = withBank(await openStripeOffice(configOf([...PLANS, ...more])));
  club.at('2027-03-10T12:00:00Z');
  return Object.assign(club, {
    async paysAtStripe(buyer = {}) {
      club.stripe.complete([...club.stripe.open.keys()].at(-1), buyer);
      await club.hear();
    },
  });
}

const couple = plan('couple', { price: 20000, seats: [{ plan: 'annual', count: 1 }] });
const FORM = {
  givenName: 'Pat',
  familyName: 'Cole',
  email: 'pat@example.org',
  'fields.phone': '0170 1234567',
  'family.0.givenName': 'Sam',
};

test('card and transfer stand side by side, and a card stays one step', async () => {
  const club = await openClub(couple);
  const visitor = new Visitor(club.url);
  expect((await visitor.get('/join/couple')).html).toMatch(
    /Pay by card[^]*Pay by bank transfer[^]*DE02 1203/,
  );
  await visitor.post('/join/couple', FORM);
  await club.paysAtStripe({ name: 'P COLE' });
  const members = await club.list('members');
  expect(members.map(({ name, email, fields }) => [name, email, fields])).toEqual([
    ['Pat Cole', 'pat@example.org', { phone: '0170 1234567' }],
    ['Sam', null, {}],
  ]);
  for (const { id } of members) expect(await club.hasAccess(id)).toBe(true);
  expect((await club.list('applications'))[0].state).toBe('joined');
  expect((await club.letters()).map(({ subject }) => subject)).toEqual([
    'Welcome to Harbour Rowing Club',
  ]);

  club.at('2028-03-02T12:00:00Z');
  const [term] = await club.list('terms');
  const pat = await signedIn(club, 'member', FORM.email);
  const link = pathIn((await club.reminder(term, 'renew-now')).text, 'renew');
  for (const path of [link, '/account', `/account/terms/${term.id}`])
    expect((await pat.get(path)).html).toMatch(
      /Pay by card[^]*Pay by bank transfer[^]*€200.00[^]*RF74 0000 0001[^]*qr\.png/,
    );
});

test("paying by card with a member's email changes nothing about them until they confirm", async () => {
  const club = await openClub(couple);
  const pat = await club.person('Pat');
  await club.buy(pat.id, 'couple');
  club.at('2027-03-11T12:00:00Z');
  const visitor = new Visitor(club.url);
  await visitor.post('/join/couple', FORM);
  expect(JSON.stringify([...club.stripe.open.values()])).not.toMatch(/2028-03-10 to|tenure_member/);
  await club.paysAtStripe();
  expect(await club.list('members')).toMatchObject([{ name: 'Pat', fields: {} }]);

  const link = (await club.letters()).map(({ text }) => pathIn(text, 'confirm')).find(Boolean);
  await visitor.post(link);
  expect((await club.list('applications'))[0].state).toBe('joined');
  expect(await club.list('seats?status=accepted')).toHaveLength(1);
});

test('no checkout opens before approval, or for a plan that is not on sale to its buyer', async () => {
  const club = await openClub();
  const { id, member } = await club.apply('Ada', 'family');
  const ada = club.as((await club.post(`members/${member}/tokens`)).token);
  for (const [caller, body] of [
    [club, { member }],
    [club, { email: 'new@example.org' }],
    [ada, {}],
  ])
    expect(await caller.refusal('POST', 'checkouts', { plan: 'family', ...body })).toBe(
      '409 approval_required',
    );
  for (const code of ['honorary', 'founder'])
    expect(await ada.refusal('POST', 'checkouts', { plan: code })).toBe('403 plan_not_on_sale');
  expect(club.stripe.open.size).toBe(0);

  await club.post(`applications/${id}/approve`);
  await (await signedIn(club, 'member', 'ada@example.org')).post(`/account/applications/${id}/pay`);
  await club.paysAtStripe();
  expect(await club.stateOf({ id })).toBe('joined');
  await club.pays({ plan: 'family' }, ada);
  expect(await club.money(member)).toEqual(Array(2).fill('2027-03-10 30000 paid'));
});

test("no checkout opens for more free years, a seat's plan, or a chapter that has not approved", async () => {
  const crew = plan('crew', { approval: true, seats: [{ plan: 'honorary', count: 1 }] });
  const club = await openClub();
  const chapters = ['north', 'south'].map((code) => ({ code, name: code }));
  await club.put('config', configOf([...PLANS, crew], { chapters }));
  const { id, member, family } = await club.apply('Ada', 'crew', {
    ...{ chapter: 'north', family: [{ name: 'Kit' }] },
  });
  await club.post(`applications/${id}/approve`);
  await club.buy(member, 'friend');
  const ada = club.as((await club.post(`members/${member}/tokens`)).token);
  const answers = [];
  for (const body of [
    { plan: 'friend' },
    { plan: 'honorary', member: family[0].member },
    { plan: 'crew', chapter: 'south' },
  ])
    answers.push((await ada.call('POST', 'checkouts', body)).body.code);
  expect(answers).toEqual(['renewal_not_due', 'plan_not_on_sale', 'approval_required']);
});

test('a Payment Link or a subscription gives no access before approval, and staff are asked', async () => {
  const club = await openClub(plan('squad', { approval: true, stripePrices: [YEARLY.id] }));
  club.stripe.checkout({ email: 'ada@example.org', metadata: { tenure_plan: 'squad' } });
  club.stripe.subscribe({ email: 'ben@example.org', price: YEARLY });
  await club.hear();
  expect(await club.list('terms')).toEqual([]);
  expect(await club.attention()).toEqual(expect.arrayContaining(['not_approved']));
  const waiting = await club.list('applications?state=awaiting-approval');
  expect(waiting).toHaveLength(2);

  for (const { id } of waiting) await club.post(`applications/${id}/approve`);
  await club.hear();
  for (const each of waiting)
    expect([await club.stateOf(each), await club.hasAccess(each.member)]).toEqual(['joined', true]);
  expect(await club.attention()).toEqual([]);
  expect((await club.letters()).filter(({ text }) => text.includes('please pay'))).toEqual([]);
});

test('a subscription is made at the price of its first charge, and moves to that of its next', async () => {
  const club = await openClub(
    plan('rising', {
      prices: [
        { from: '2027-01-01', price: 13000 },
        { forTermsFrom: '2028-01-01', price: 14000 },
      ],
    }),
  );
  const ada = await club.member('Ada');
  await club.pays({ plan: 'rising', member: ada, autoRenew: true });
  expect(await club.money(ada)).toEqual(['2027-03-10 13000 paid']);
  expect((await club.post('plans/rising/move-subscribers?dryRun=true')).data).toMatchObject([
    { from: 13000, to: 14000 },
  ]);
});
