import { openOffice } from '../support/office.js';
import { annual, configWith, plan } from '../support/plans.js';

const season = (code, firstDay, lastDay) =>
  plan(code, { term: { kind: 'season', firstDay, lastDay }, track: 'juniors', grace: 'P0D' });

let office;
beforeEach(async () => {
  office = await openOffice(
    configWith([
      annual,
      season('spring', '2027-03-01', '2027-05-31'),
      season('autumn', '2027-09-01', '2027-11-30'),
    ]),
  );
  office.on('2027-01-01');
});

test('an email is one member whatever its case, even when added twice at once', async () => {
  const answers = await Promise.all(
    ['Ada@Example.org', 'ada@example.ORG'].map((email) =>
      office.call('POST', 'members', { email }),
    ),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 409]);
  expect((await office.get('members/ADA@EXAMPLE.ORG')).number).toBe(1);
});

test('an organisation or a child needs no email, but someone needs a name or an email', async () => {
  expect(await office.post('members', { name: 'Acme Ltd', kind: 'organisation' })).toMatchObject({
    kind: 'organisation',
    email: null,
  });
  expect(await office.refusal('POST', 'members', {})).toBe('400 invalid_request name');
  expect(await office.refusal('POST', 'members', { email: 'a@b.org\r\nBcc: c@d.org' })).toBe(
    '400 invalid_request email',
  );
});

test("one parent buys the spring and the other the autumn, on the same child's membership", async () => {
  const [ada, ben] = [
    await office.post('members', { email: 'ada@example.org' }),
    await office.post('members', { email: 'ben@example.org' }),
  ];
  const kit = await office.post('members', { name: 'Kit' });
  const spring = await office.post('payments', {
    member: kit.id,
    plan: 'spring',
    payer: ada.email,
  });
  office.on('2027-01-02');
  const autumn = await office.post('payments', {
    member: kit.id,
    plan: 'autumn',
    payer: ben.email,
  });

  expect([spring, autumn].map(({ member, payer }) => [member, payer])).toEqual([
    [kit.id, ada.id],
    [kit.id, ben.id],
  ]);
  expect(await office.list(`members/${ben.id}/memberships`)).toMatchObject([
    { id: spring.term.membership, member: kit.id, managers: [ada.id, ben.id] },
  ]);
  expect(autumn.term.membership).toBe(spring.term.membership);
  expect(await office.hasAccess(ada.id, '2027-04-01')).toBe(false);
  expect(
    (await office.delete(`memberships/${spring.term.membership}/managers/${ada.id}`)).managers,
  ).toEqual([ben.id]);
});

test('mail follows a changed email, and a taken one is refused', async () => {
  const [ada, ben] = [await office.member('Ada'), await office.member('Ben')];
  await office.buy(ada);
  expect(await office.refusal('PATCH', `members/${ada}`, { email: ben.toUpperCase() })).toBe(
    '409 email_taken email',
  );
  const { id } = await office.patch(`members/${ada}`, { email: 'lovelace@example.org' });

  expect(await office.refusal('GET', `members/${ada}`)).toBe('404 member_not_found');
  expect(new Set((await office.list(`messages?member=${id}`)).map(({ to }) => to))).toEqual(
    new Set(['lovelace@example.org']),
  );
  expect((await office.list(`audit?member=${id}`)).at(-1).changes).toEqual({
    email: { from: ada, to: 'lovelace@example.org' },
  });
});

test('merging two records joins their terms, payments and history, and the old id still answers', async () => {
  const old = await office.post('members', { email: 'old@example.org', name: 'Ada Lovelace' });
  const ada = await office.post('members', { email: 'ada@example.org' });
  await office.buy(old.id);
  await office.buy(old.id, 'spring', { payer: ada.id });
  office.on('2028-01-01');
  await office.buy(ada.id);
  expect(await office.post(`members/${ada.id}/merge`, { duplicate: old.email })).toMatchObject({
    email: ada.email,
    name: 'Ada Lovelace',
  });

  expect(await office.terms(ada.id)).toEqual([
    '2027-01-01 to 2027-12-31 renewed',
    '2027-03-01 to 2027-05-31 expired',
    '2028-01-01 to 2028-12-31 active',
  ]);
  expect(
    (await office.list(`payments?member=${ada.id}`)).map(({ member, payer }) => [member, payer]),
  ).toEqual(Array(3).fill([ada.id, ada.id]));
  expect(
    (await office.list(`members/${ada.id}/memberships`)).map(({ managers }) => managers),
  ).toEqual([[], []]);
  expect(await office.list(`audit?member=${ada.id}&action=member.created`)).toHaveLength(2);
  expect([(await office.get(`members/${old.id}`)).id, await office.hasAccess(old.id)]).toEqual([
    ada.id,
    true,
  ]);
  expect(await office.list('members')).toHaveLength(1);
  expect(await office.refusal('POST', `members/${ada.id}/merge`, { duplicate: old.id })).toBe(
    '422 same_member duplicate',
  );
});

test('an export has all of one person and nothing of another', async () => {
  const [ada, ben] = [await office.member('Ada'), await office.member('Ben')];
  await office.buy(ada);
  await office.buy(ben);
  const data = await office.get(`members/${ada}/export`);
  expect(
    ['memberships', 'terms', 'payments', 'messages', 'audit'].map((part) => data[part].length),
  ).toEqual([1, 1, 1, 6, 3]);
  expect(JSON.stringify(data)).not.toMatch(/\bben\b/i);
});

test('the audit log cannot be rewritten, even by SQL', async () => {
  for (const sql of [
    `UPDATE audit_entry SET actor = 'x'`,
    `UPDATE audit_entry SET note = 'x'`,
    'DELETE FROM audit_entry',
    'TRUNCATE audit_entry',
  ]) {
    await expect(office.database.pool.query(sql)).rejects.toThrow('append-only');
  }
});
