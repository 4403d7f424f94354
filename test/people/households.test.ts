import { markOf } from '../../pages/frame/inputs.js';
import { signedIn, Visitor } from '../support/visitor.js';
import { openPeople } from './club.js';

const PAT = 'pat@example.org';

let office, pat;
beforeEach(async () => {
  office = await openPeople();
  await office.member('Pat');
  pat = await office.tokenOf(PAT);
});

const child = (name = 'Mia') => office.post('members', { name, contact: PAT });
const linkIn = ({ text }) => new URL(/http\S+/.exec(text)[0]).pathname;

test('a contact gets the mail of someone with no email, and acts for them', async () => {
  const mia = await child();
  const term = await office.buy(mia.id);
  expect(await office.letters()).toMatchObject([
    { to: PAT, text: expect.stringContaining("Mia's annual membership") },
  ]);
  expect((await pat.list('terms')).map(({ id }) => id)).toEqual([term.id]);
  await pat.patch(`members/${mia.id}`, { fields: { 'birth-date': '2015-06-01' } });
  await office.pays({ plan: 'annual', member: mia.id }, pat);
  expect(await office.terms(mia.id)).toHaveLength(2);

  await office.patch(`members/${mia.id}`, { contact: null });
  expect(await pat.refusal('GET', `terms/${term.id}`)).toBe('403 not_yours');
});

test('a parent adds a child and a partner, and seats them by name', async () => {
  const term = await office.buy(PAT, 'family');
  const [first, second] = await office.list('seats');
  const mia = await pat.post('members', { givenName: 'Mia', familyName: 'Reed' });
  expect((await pat.post('members', { name: 'mia reed' })).id).toBe(mia.id);
  await pat.post(`seats/${first.id}/assign`, { member: mia.id });
  const stranger = await office.member('Stan');
  expect(await pat.refusal('POST', `seats/${second.id}/assign`, { member: stranger })).toBe(
    '403 not_yours',
  );

  const visitor = await signedIn(office, 'member', PAT);
  await visitor.post(`/account/terms/${term.id}/seat`, { seat: second.id, name: 'Sam Reed' });
  const household = await office.list(`members?contact=${PAT}`);
  expect(household.map(({ name }) => name)).toEqual(['Mia Reed', 'Sam Reed']);
  for (const { id } of household) expect(await office.hasAccess(id)).toBe(true);
});

test("a member's token makes nobody with an email, and joins no other household", async () => {
  const stan = await office.member('Stan');
  expect([
    await pat.refusal('POST', 'members', { name: 'X', email: 'x@example.org' }),
    await pat.refusal('POST', 'members', { name: 'X', contact: stan }),
    await pat.refusal('PATCH', `members/${stan}`, { name: 'X' }),
    await pat.refusal('PATCH', `members/${stan}`, { contact: PAT }),
  ]).toEqual(['403 not_for_members email', '403 not_yours', '403 not_yours', '403 not_yours']);
});

test("a name is only ever someone of one's own household, and nothing that was typed is dropped", async () => {
  const others = await office.post('members', { name: 'Mia', contact: await office.member('Ola') });
  await office.buy(others.id, 'annual', { payer: PAT });
  const names = [];
  for (const name of ['Mia', 'Bình', 'Bính'])
    names.push((await pat.post('members', { name })).contact);
  expect(names).toEqual(Array(3).fill((await pat.get('members/me')).id));
  for (const person of [{ name: 'MIA', fields: { boat: 'Wren' } }, { name: 'Pat' }])
    expect(await pat.refusal('POST', 'members', person)).toBe('422 already_in_household name');
});

test('a contact removes someone whom they added by mistake, but nobody of whom the club has records', async () => {
  const [slip, known] = [await pat.post('members', { name: 'Mai' }), await child()];
  const visitor = await signedIn(office, 'member', PAT);
  for (const { id } of [slip, known]) await visitor.post(`/account/people/${id}/remove`);
  expect(await office.found(`contact=${PAT}`)).toEqual(['Mia']);
});

test('a parent who has resigned still gets the mail, and pays as themselves', async () => {
  const mia = await child();
  await office.post(`members/${PAT}/leave`, { reason: 'resigned' });
  const { customer } = await office.pays({ plan: 'annual', member: mia.id, autoRenew: true });
  expect((await office.letters()).map(({ to }) => to)).toEqual([PAT]);
  expect((await pat.post('members/me/billing-portal')).url).toContain(customer);
});

test('someone who has died gets no seat or checkout, and becomes no contact', async () => {
  await office.buy(PAT, 'family');
  const [mia, stan] = [await child(), await office.member('Stan')];
  for (const member of [mia.id, stan])
    await office.post(`members/${member}/leave`, { reason: 'deceased' });
  expect([
    await pat.refusal('POST', `seats/${(await office.list('seats'))[0].id}/assign`, {
      member: mia.id,
    }),
    await pat.refusal('POST', 'checkouts', { plan: 'annual', member: mia.id }),
    await office.refusal('POST', 'members', { name: 'X', contact: stan }),
  ]).toEqual(['409 member_left', '409 member_left', '422 contact_left contact']);
});

test('a household has one contact, who has none', async () => {
  const [mia, stan] = [await child(), await office.member('Stan')];
  const refusal = (member, contact) => office.refusal('PATCH', `members/${member}`, { contact });
  expect([
    await refusal(stan, mia.id),
    await refusal(PAT, stan),
    await refusal(stan, stan),
    await refusal(stan, 'no@example.org'),
  ]).toEqual(
    ['contact_has_contact', 'is_a_contact', 'own_contact', 'contact_not_found'].map(
      (code) => `422 ${code} contact`,
    ),
  );
});

test('a household follows its contact through a merge, and is left by an erasure', async () => {
  const [mia, twin] = [await child(), await child('Patricia')];
  await office.post(`members/${twin.id}/merge`, { duplicate: PAT });
  expect([
    await office.get(`members/${twin.id}`),
    await office.get(`members/${mia.id}`),
  ]).toMatchObject([{ email: PAT, contact: null }, { contact: twin.id }]);
  await office.post(`members/${twin.id}/erase`);
  expect(await office.get(`members/${mia.id}`)).toMatchObject({ name: 'Mia', contact: null });
});

test("a chapter's staff cannot take over a household that reaches into another", async () => {
  await office.buy(PAT, 'annual', { chapter: 'north' });
  const mia = await child();
  await office.buy(mia.id, 'annual', { chapter: 'south' });
  await office.post('staff', { email: 'nora@example.org', role: 'staff', chapters: ['north'] });
  const nora = await signedIn(office, 'staff', 'nora@example.org');
  const { id } = await office.get(`members/${PAT}`);
  expect((await nora.get(`/admin/members/${id}`)).html).not.toContain('Mia');
  expect(
    (await nora.post(`/admin/members/${id}`, { name: 'Pat', email: 'nora@example.com' })).status,
  ).toBe(403);
});

test('a member must fill in what is required of them', async () => {
  await office.buy(PAT, 'racing');
  const visitor = await signedIn(office, 'member', PAT);
  const form = {
    givenName: 'Pat',
    email: PAT,
    'was:fields.boat': markOf(''),
    'fields.phone': '020 7946 0000',
  };
  expect((await visitor.post('/account/people/me', form)).html).toContain('Boat: is required');
  expect((await office.get(`members/${PAT}`)).fields).toEqual({});
  await visitor.post('/account/people/me', { ...form, 'fields.boat': 'Wren' });
  expect((await office.get(`members/${PAT}`)).fields).toEqual({
    boat: 'Wren',
    phone: '020 7946 0000',
  });
});

describe("a member's new address", () => {
  const NEW = 'pat@example.com';

  test('counts once its link is opened: the old one is told, sessions end, and Stripe follows', async () => {
    const purchase = await office.pays({ plan: 'annual', member: PAT });
    await office.letters();
    expect((await pat.patch('members/me', { email: NEW })).email).toBe(PAT);
    const [letter] = await office.letters();
    const link = linkIn(letter);
    expect(letter.to).toBe(NEW);
    expect(
      JSON.stringify([
        await pat.list('messages'),
        await pat.get(`messages/${letter.id}`),
        await pat.get('members/me/export'),
      ]),
    ).not.toContain(link);

    const visitor = new Visitor(office.url);
    expect([(await visitor.get(link)).status, (await pat.get('members/me')).email]).toEqual([
      200,
      PAT,
    ]);
    await visitor.post(link);
    await office.hear();
    expect((await visitor.get('/account')).html).toContain(NEW);
    expect([
      (await pat.call('GET', 'members/me')).status,
      (await visitor.post(link)).status,
      purchase.email,
    ]).toEqual([401, 404, NEW]);
    expect(await office.letters()).toMatchObject([{ to: PAT, text: expect.stringContaining(NEW) }]);
  });

  test("that is another member's is refused only to whoever opens the link", async () => {
    const stan = await office.member('Stan');
    await pat.patch('members/me', { email: stan });
    const [letter] = await office.letters();
    expect((await new Visitor(office.url).post(linkIn(letter))).status).toBe(409);
  });

  test('can be given to a partner, who then looks after it alone', async () => {
    const sam = await child('Sam');
    await pat.patch(`members/${sam.id}`, { email: NEW });
    await new Visitor(office.url).post(linkIn((await office.letters())[0]));
    expect(await pat.refusal('PATCH', `members/${sam.id}`, { email: 'other@example.org' })).toBe(
      '403 not_for_members',
    );
    await office.buy(NEW);
    expect((await office.letters()).map(({ to }) => to)).toEqual([NEW]);
    expect((await (await office.tokenOf(NEW)).patch('members/me', { contact: null })).contact).toBe(
      null,
    );
  });

  test('is no way to mail the world, and a link dies with the session that asked for it', async () => {
    for (let count = 0; count < 5; count += 1)
      await pat.patch('members/me', { email: `x${count}@example.org` });
    expect(await pat.refusal('PATCH', 'members/me', { email: NEW })).toBe('429 too_many_links');
    const [letter] = await office.letters();
    await office.patch(`members/${PAT}`, { email: NEW });
    expect((await new Visitor(office.url).post(linkIn(letter))).status).toBe(404);
  });
});
