import { SEAT_CONFIG, seatsOf } from '../seats/plans.js';
import { eventually } from '../support/eventually.js';
import { openOffice } from '../support/office.js';
import { serveApi } from '../support/api.js';

let club, ada;

beforeEach(async () => {
  club = await openOffice(SEAT_CONFIG);
  club.on('2027-03-10');
  ada = await club.member('Ada');
});

const keyWith = async (...scopes) =>
  club.as((await club.post('keys', { name: 'Test', scopes })).key);

async function staff(role: string, more = {}) {
  const { id } = await club.post('staff', { email: `${role}@example.org`, role, ...more });
  return club.as((await club.post(`staff/${id}/tokens`)).token);
}

test('a key starts with nothing, is shown once, is stored hashed and can be revoked', async () => {
  const make = async () =>
    (await club.call('POST', 'keys', { name: 'Site' }, { 'idempotency-key': 'a' })).body;
  const { id, key } = await make();
  expect(await make()).toMatchObject({ id, key: null });
  const { rows } = await club.database.pool.query(
    'SELECT t::text FROM credential t UNION ALL SELECT t::text FROM idempotency_key t UNION ALL SELECT t::text FROM audit_entry t',
  );
  expect(JSON.stringify([rows, await club.list('keys')])).not.toContain(key);

  const otherProcess = await serveApi({ ledger: club.ledger });
  const check = (api) => api.as(key).refusal('GET', `members/${ada}/access`);
  expect(await check(club)).toBe('403 scope_required');
  await club.patch(`keys/${id}`, { scopes: ['access:read'] });
  expect([await check(club), await check(otherProcess)]).toEqual(['200', '200']);
  await club.delete(`keys/${id}`);
  expect(await check(club)).toBe('401 key_invalid');
  await eventually(async () => expect(await check(otherProcess)).toBe('401 key_invalid'));
});

test('nobody but an owner gives more than they have', async () => {
  const narrow = await keyWith('keys:manage', 'staff:manage', 'access:read');
  expect(await narrow.refusal('POST', 'keys', { name: 'More', scopes: ['terms:write'] })).toBe(
    '403 scope_not_held',
  );
  expect(await narrow.refusal('POST', 'staff', { email: 'me@example.org', role: 'owner' })).toBe(
    '403 scope_not_held',
  );
  expect(await narrow.refusal('POST', 'keys', { name: 'Same', scopes: ['access:read'] })).toBe(
    '201',
  );
  const owner = await staff('owner');
  expect(await narrow.refusal('POST', 'staff/owner@example.org/tokens')).toBe('403 scope_not_held');
  expect(await owner.refusal('DELETE', 'staff/owner@example.org')).toBe('409 last_owner');
});

test('managing grants is a permission of its own, off even for an owner', async () => {
  const owner = await staff('owner');
  const config = await owner.get('config');
  const permitted = config.groups.map((group) => ({ ...group, permissions: ['everything'] }));
  for (const edit of [{ grants: [] }, { groups: permitted }])
    expect(await owner.refusal('PUT', 'config', { ...config, ...edit })).toBe('403 scope_required');
  expect(await owner.refusal('PUT', 'grants/web/vip', {})).toBe('403 scope_required');
  expect(await owner.refusal('PUT', 'config', { ...config, chapters: [] })).toBe('200');
  await club.patch('staff/owner@example.org', { managesGrants: true });
  expect(await owner.refusal('PUT', 'grants/web/vip', {})).toBe('200');
});

test('read-only staff read but see no codes, staff work, and a change of role applies at once', async () => {
  const [reader, worker] = [await staff('read-only'), await staff('staff')];
  const { term } = await worker.post('payments', { member: ada, plan: 'couple' });
  expect((await club.list(`audit?term=${term.id}`))[0].actor).toMatch(/^staff:/);
  expect(await reader.list('seats')).toMatchObject([{ code: null, link: null }]);
  expect(await reader.refusal('POST', `terms/${term.id}/cancel`)).toBe('403 scope_required');
  expect(await worker.refusal('GET', 'keys')).toBe('403 scope_required');
  await club.patch('staff/staff@example.org', { role: 'read-only' });
  expect(await worker.refusal('POST', `terms/${term.id}/cancel`)).toBe('403 scope_required');
  await club.delete('staff/staff@example.org');
  expect(await worker.refusal('GET', 'terms')).toBe('401 key_invalid');
});

test("a chapter's staff work in it, and see only its part of a member who is in two", async () => {
  const north = await staff('staff', { chapters: ['north'] });
  const { term } = await north.post('payments', { member: ada, plan: 'annual', chapter: 'north' });
  const other = await club.buy(ada, 'premium', { chapter: 'south' });
  for (const path of [
    'terms',
    'payments',
    'messages',
    `audit?member=${ada}`,
    `members/${ada}/access`,
  ]) {
    const seen = JSON.stringify(await north.get(path));
    expect([path, seen.includes(term.id), seen.includes(other.id)]).toEqual([path, true, false]);
  }
  expect([
    await north.refusal('POST', 'payments', { member: ada, plan: 'annual' }),
    await north.refusal('PATCH', `terms/${term.id}`, { chapter: 'south' }),
    await north.refusal('PATCH', `terms/${term.id}`, { chapter: null }),
    await north.refusal('POST', `members/${ada}/tokens`),
  ]).toEqual(Array(4).fill('403 outside_chapters'));
  expect(await north.refusal('POST', `terms/${term.id}/extend`, { months: 1 })).toBe('200');
});

test("a manager gets no quote that would tell of the holder's other memberships", async () => {
  const child = await club.member('Kit');
  await club.buy(child, 'couple', { payer: ada });
  await club.buy(child, 'premium');
  const me = await seatsOf(club).as(ada);
  const quote = (plan: string) => me.refusal('GET', `plans/${plan}/quote?member=${child}`);
  expect(await quote('couple')).toBe('200');
  expect(await quote('annual')).toBe('200');
  expect(await quote('premium')).toBe('403 not_yours');
});

test('a token reaches what its member holds or manages, until it expires or is revoked', async () => {
  const [child, eve] = [await club.member('Kit'), await club.member('Eve')];
  const term = await club.buy(child, 'couple', { payer: ada });
  await club.buy(eve);
  const me = await seatsOf(club).as(ada);
  expect((await me.list('terms')).map(({ id }) => id)).toEqual([term.id]);
  expect((await me.list('seats'))[0].code).toHaveLength(32);
  expect((await me.get('members/me')).email).toBe(ada);
  for (const name of [eve, 'nobody@example.org'])
    expect(await me.refusal('GET', `members/${name}`)).toBe('403 not_yours');
  expect(await me.refusal('POST', `terms/${term.id}/extend`, { months: 1 })).toBe(
    '403 not_for_members',
  );

  club.on('2027-03-11');
  expect(await me.refusal('GET', 'terms')).toBe('401 key_invalid');
  expect(await club.refusal('POST', `members/${ada}/tokens`, { expiresIn: 'P1Y' })).toBe(
    '400 invalid_request expiresIn',
  );
  const again = await seatsOf(club).as(ada);
  expect(await again.delete('members/me/tokens')).toEqual({ revoked: 1 });
  expect(await again.refusal('GET', 'terms')).toBe('401 key_invalid');
});
