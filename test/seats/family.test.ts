import { openOffice } from '../support/office.js';
import { SEAT_CONFIG, seatsOf } from './plans.js';

let club, seats, ada, bob;

beforeEach(async () => {
  club = await openOffice(SEAT_CONFIG);
  seats = seatsOf(club);
  club.on('2027-03-10');
  [ada, bob] = [await club.member('Ada'), await club.member('Bob')];
});

test('list and activate have the shapes of the REMP family API', async () => {
  await club.buy(ada, 'couple');
  const [holder, guest] = [await seats.as(ada), await seats.as(bob)];
  const [{ code }] = (await holder.get('family/list')).codes;
  expect(code).toMatch(/^[0-9a-f]{32}$/);
  club.on('2027-03-10T02:00:00Z');
  await guest.post('seats/open', { code });
  club.on('2027-03-10T03:00:00Z');
  const activate = () =>
    guest.call('POST', 'family/activate', { code }, { 'idempotency-key': 'a' });
  const subscription = {
    start_at: '2027-03-10T00:00:00+11:00',
    end_at: '2028-03-10T00:00:00+11:00',
    code: 'annual',
    access: ['members'],
  };
  for (const { status, body } of [await activate(), await activate()])
    expect([status, body]).toEqual([201, { code, subscription }]);

  expect(await holder.get('family/list')).toEqual({
    codes: [
      {
        code,
        master_user_id: (await club.get(`members/${ada}`)).number,
        status: 'accepted',
        subscription_type_code: 'annual',
        slave_user_id: (await club.get(`members/${bob}`)).number,
        created_at: '2027-03-10T12:00:00+11:00',
        updated_at: '2027-03-10T14:00:00+11:00',
        opened_at: '2027-03-10T13:00:00+11:00',
        accepted_at: '2027-03-10T14:00:00+11:00',
        canceled_at: null,
        expires_at: '2028-05-09T00:00:00+10:00',
      },
    ],
  });
  expect(await guest.get('family/list')).toEqual({ codes: [] });
  const { rows } = await club.database.pool.query(
    'SELECT k::text FROM idempotency_key k UNION ALL SELECT a::text FROM audit_entry a',
  );
  expect(JSON.stringify(rows)).not.toContain(code);
});

test('activate refuses in the order of the table', async () => {
  const cy = await club.member('Cy');
  const [first, second] = await seats.free(await club.buy(ada, 'gifts'));
  const [copy] = await seats.free(await club.buy(ada, 'couple'));
  const activate = async (member, code) =>
    (await seats.as(member)).refusal('POST', 'family/activate', { code });
  expect(await activate(bob, undefined)).toBe('400 invalid_request');
  expect(await activate(bob, 'nothing')).toBe('404 family_request_not_found');
  await activate(bob, first.code);
  expect(await activate(cy, first.code)).toBe('409 family_request_wrong_status');

  club.on('2027-07-01');
  expect(await activate(bob, second.code)).toBe('400 family_request_one_per_user');
  expect(await activate(ada, second.code)).toBe('400 family_request_self_use_forbidden');
  expect(await activate(cy, second.code)).toBe('400 family_request_expired');
  expect(await activate(cy, first.code)).toBe('400 family_request_expired');
  club.on('2028-06-01');
  expect(await activate(cy, copy.code)).toBe('400 family_request_expired');
});

test("anything but a member's token is 403, in plain JSON", async () => {
  for (const caller of [club.as(null), club.as('wrong'), club]) {
    const { status, headers, body } = await caller.call('GET', 'family/list');
    expect([status, headers.get('content-type'), Object.keys(body)]).toEqual([
      403,
      'application/json; charset=utf-8',
      ['message', 'code'],
    ]);
  }
});

test('after 20 wrong codes a member must wait, on every route and with any token', async () => {
  const [{ code }] = await seats.free(await club.buy(ada, 'family'));
  const guesser = await seats.as(bob);
  for (let n = 0; n < 20; n += 1)
    expect(await guesser.refusal('POST', 'seats/open', { code: `guess${n}` })).toBe(
      '404 seat_not_found',
    );
  expect(await (await seats.as(bob)).refusal('POST', 'family/activate', { code })).toBe(
    '429 too_many_attempts',
  );
  expect((await (await seats.as(ada)).post('family/activate', { code })).code).toBe(code);
});
