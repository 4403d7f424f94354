import { openOffice } from '../support/office.js';
import { SEAT_CONFIG, seatsOf } from './plans.js';

let club, seats, ada;

beforeEach(async () => {
  club = await openOffice(SEAT_CONFIG);
  seats = seatsOf(club);
  club.on('2027-03-10');
  ada = await club.member('Ada');
});

const seatOf = async (member, term) =>
  (await club.list(`seats?member=${member}&term=${term.id}&status=accepted`))[0];

test("copy seats share the term's dates, grace, edits and cancellation", async () => {
  const term = await club.buy(ada, 'family');
  await seats.seat(term, ada);
  club.on('2027-04-01');
  const bob = await seats.seat(term, 'Bob');
  expect(await seats.table(term)).toEqual(['-', 'Ada', 'Bob']);
  expect(await club.hasAccess(bob, '2027-03-20')).toBe(false);
  expect(await club.get(`members/${bob}/access?at=2028-04-01`)).toMatchObject({
    groups: ['members'],
    until: term.cutoffAt,
    reasons: [{ term: term.id, plan: 'annual', seat: (await seatOf(bob, term)).id, inGrace: true }],
  });

  const { cutoffAt } = await club.post(`terms/${term.id}/extend`, { months: 2 });
  expect((await club.get(`members/${bob}/access`)).until).toBe(cutoffAt);
  club.on('2027-06-01');
  await club.post(`terms/${term.id}/cancel`);
  expect([await club.hasAccess(bob), await club.hasAccess(bob, '2027-05-31')]).toEqual([
    false,
    true,
  ]);
  await club.post(`terms/${term.id}/restore`);
  expect(await club.hasAccess(bob)).toBe(true);
});

test('fixed_days seats run from activation, outlast the term, and end if it is cancelled', async () => {
  const term = await club.buy(ada, 'gifts');
  club.on('2027-06-01');
  const bob = await seats.seat(term, 'Bob');
  await club.patch(`terms/${term.id}`, {
    lastDay: '2027-06-05',
    cutoffAt: '2027-06-06T00:00:00+10:00',
  });
  expect([
    await club.hasAccess(bob, '2027-06-30'),
    await club.hasAccess(bob, '2027-07-01'),
  ]).toEqual([true, false]);
  club.on('2027-06-03');
  await club.post(`terms/${term.id}/cancel`);
  expect(await club.hasAccess(bob)).toBe(false);
  await club.post(`terms/${term.id}/restore`);
  club.on('2027-07-02');
  expect(await club.refusal('POST', `seats/${(await seatOf(bob, term)).id}/release`)).toBe(
    '409 seat_used_up',
  );
});

test('of two simultaneous claims one wins, and one person gets one seat', async () => {
  const term = await club.buy(ada, 'family');
  const [bob, cy, di] = await Promise.all(['Bob', 'Cy', 'Di'].map(club.member));
  const [first, second, third] = await seats.free(term);
  const claim = ({ code }, member) => club.refusal('POST', 'seats/claim', { code, member });
  const statuses = async (...claims) =>
    (await Promise.all(claims)).map((each) => each.slice(0, 3)).sort();
  expect(await statuses(claim(first, bob), claim(first, cy))).toEqual(['201', '409']);
  expect(await statuses(claim(second, di), claim(third, di))).toEqual(['201', '422']);
});

test('a person with two seats keeps access when one goes', async () => {
  const [home, work] = [await club.buy(ada, 'family'), await club.buy(ada, 'company')];
  const bob = await seats.seat(home, 'Bob');
  await seats.seat(work, bob);
  await (await seats.as(bob)).post(`seats/${(await seatOf(bob, home)).id}/release`);
  expect(await seats.groups(bob)).toEqual(['members']);
  await club.post(`seats/${(await seatOf(bob, work)).id}/release`);
  expect(await seats.groups(bob)).toEqual([]);
  const outcomes = (await club.list(`audit?member=${bob}`)).filter(({ action }) =>
    action.startsWith('group.'),
  );
  expect(outcomes.map(({ action, term }) => [action, term])).toEqual([
    ['group.added', home.id],
    ['group.already-in', work.id],
    ['group.kept', home.id],
    ['group.removed', work.id],
  ]);
});

test('a release ends the seat on prepaid terms too, and issues new codes', async () => {
  const term = await club.buy(ada, 'family');
  const [{ code, id }] = await seats.free(term);
  const bob = await seats.seat(term, 'Bob');
  const next = await club.buy(ada, 'family');
  await seats.seat(term, 'Cy');
  expect(await seats.table(next)).toEqual(['-', 'Bob', 'Cy']);

  club.on('2027-05-01');
  await (await seats.as(ada)).post(`seats/${id}/release`);
  expect([await seats.table(term), await seats.table(next)]).toEqual([
    ['-', '-', 'Cy'],
    ['-', '-', 'Cy'],
  ]);
  const during = await Promise.all(
    ['2027-04-30', '2027-05-02', '2028-06-01'].map((at) => club.hasAccess(bob, at)),
  );
  expect(during).toEqual([true, false, false]);
  expect(await club.refusal('POST', 'seats/claim', { code, member: bob })).toBe(
    '409 seat_not_free',
  );
});

test.each([
  ['early', 'family', '2028-01-01', {}, ['-', '-', 'Bob']],
  ['in grace', 'family', '2028-04-01', {}, ['-', '-', 'Bob']],
  ['after a gap', 'family', '2028-05-20', {}, ['-', '-', '-']],
  ['within seatRenewalGap', 'patient', '2028-05-20', {}, ['-', 'Bob']],
  ['past seatRenewalGap', 'patient', '2028-06-20', {}, ['-', '-']],
  [
    'with keep_requests_unactivated',
    'family',
    '2028-01-01',
    { metadata: { keep_requests_unactivated: '1' } },
    ['-', '-', '-'],
  ],
])('renewing %s', async (_, plan, day, details, table) => {
  await seats.seat(await club.buy(ada, plan), 'Bob');
  club.on(day);
  expect(await seats.table(await club.buy(ada, plan, details))).toEqual(table);
});

test('people follow a change of plan, and the past keeps the old groups', async () => {
  const term = await club.buy(ada, 'family');
  const bob = await seats.seat(term, 'Bob');
  club.on('2027-04-01');
  const cy = await seats.seat(term, 'Cy');
  club.on('2027-06-01');
  await club.post(`terms/${term.id}/change-plan`, { plan: 'grand' });
  expect([await seats.groups(bob, '2027-05-01'), await seats.groups(bob)]).toEqual([
    ['members'],
    ['members', 'vip'],
  ]);
  club.on('2027-07-01');
  await club.post(`terms/${term.id}/change-plan`, { plan: 'couple', when: 'now' });
  expect([await seats.table(term), await seats.groups(bob), await seats.groups(cy)]).toEqual([
    ['Bob'],
    ['members'],
    [],
  ]);
});

test('seats are added and taken away in mid-term, and a renewal repeats the number', async () => {
  const term = await club.buy(ada, 'company', { quantity: 2 });
  await seats.seat(term, 'Bob');
  await seats.seat(term, 'Cy');
  await club.put(`terms/${term.id}/seats`, { count: 5, amount: 3000 });
  expect(await club.refusal('PUT', `terms/${term.id}/seats`, { count: 1 })).toBe(
    '422 seats_in_use count',
  );
  await club.put(`terms/${term.id}/seats`, { count: 3 });
  const renewal = await club.post(`terms/${term.id}/renew`);
  expect(await seats.table(renewal.term)).toEqual(['-', 'Bob', 'Cy']);
  expect((await club.list('payments')).map(({ amount, flag }) => [amount, flag])).toEqual([
    [2000, null],
    [3000, null],
    [3000, null],
  ]);

  const family = await club.buy(ada, 'family');
  await club.put(`terms/${family.id}/seats`, { count: 4 });
  expect(await seats.free(family)).toHaveLength(4);
});

test('a sale chooses 5 web and 1 club seat, each at its price', async () => {
  const mix = [
    { plan: 'web', count: 5 },
    { plan: 'premium', count: 1, price: 3000 },
  ];
  expect((await club.get('plans/mixed/quote?seats=web:5,premium:1:3000')).amount).toBe(8500);
  const { amount, term } = await club.post('payments', { member: ada, plan: 'mixed', seats: mix });
  expect(amount).toBe(8500);
  const free = await seats.free(term);
  expect(free.map(({ plan }) => plan)).toEqual([...Array(5).fill('web'), 'premium']);
  for (const { id } of [free[0], free[5]]) await club.post(`seats/${id}/assign`, { member: ada });
  expect(await club.get('seats/counts')).toEqual({ paid: 1, unpaid: 1, free: 4 });
  expect((await club.post(`terms/${term.id}/renew`)).amount).toBe(8500);

  const refusal = (choice) =>
    club.refusal('POST', 'payments', { member: ada, plan: 'mixed', seats: [choice] });
  expect(await refusal({ plan: 'annual', count: 1 })).toBe('422 no_such_seats seats[0].plan');
  expect(await refusal({ plan: 'premium', count: 1 })).toBe(
    '422 seat_price_required seats[0].price',
  );
  expect(await club.refusal('GET', 'plans/mixed/quote?seats=web')).toBe(
    '400 invalid_request seats',
  );
});

test('a quantity that the plan has no use for is flagged', async () => {
  const payment = await club.post('payments', { member: ada, plan: 'family', quantity: 2 });
  expect([payment.flag, await seats.table(payment.term)]).toEqual([
    'quantity_unused',
    ['-', '-', '-'],
  ]);
});

test('a new invitation takes the code from the last person invited, and a flood is refused', async () => {
  const term = await club.buy(ada, 'couple');
  const holder = await seats.as(ada);
  const [{ id }] = await seats.free(term);
  const first = await holder.post(`seats/${id}/invite`, { email: 'guest0@example.org' });
  for (let n = 1; n <= 20; n += 1)
    await holder.post(`seats/${id}/invite`, { email: `guest${n}@example.org` });
  expect(await club.refusal('POST', 'seats/open', { code: first.code })).toBe('404 seat_not_found');
  expect(await holder.refusal('POST', `seats/${id}/invite`, { email: 'more@example.org' })).toBe(
    '429 too_many_invitations',
  );
});

test('who was a member on a day includes seats', async () => {
  const term = await club.buy(ada, 'family');
  club.on('2027-04-01');
  const bob = await seats.seat(term, 'Bob');
  club.on('2027-05-01');
  await club.post(`seats/${(await seatOf(bob, term)).id}/release`);
  const on = async (day) => (await club.list(`members?on=${day}`)).map(({ name }) => name).join();
  expect(
    await Promise.all(['2027-03-31', '2027-04-01', '2027-05-01', '2027-05-02'].map(on)),
  ).toEqual(['Ada', 'Ada,Bob', 'Ada,Bob', 'Ada']);
});

test('merge, export and erasure cover seats, assignments, tokens and staff', async () => {
  const term = await club.buy(ada, 'family');
  const [bob, rob] = [await seats.seat(term, 'Bob'), await seats.seat(term, 'Rob')];
  for (const member of [bob, rob]) await club.post('assignments', { member, group: 'vip' });
  const asRob = await seats.as(rob);
  const { id } = await club.post(`members/${bob}/merge`, { duplicate: rob });
  expect(await seats.table(term)).toEqual(['-', '-', 'Bob']);
  expect(await club.list('assignments')).toMatchObject([{ member: id }]);
  expect(await seats.groups(bob)).toEqual(['members', 'vip']);
  expect(await asRob.refusal('GET', 'members/me')).toBe('401 key_invalid');

  await club.post('staff', { email: bob, role: 'staff' });
  const data = await club.get(`members/${bob}/export`);
  expect([data.seats.length, data.assignments.length, data.tokens.length, data.staff.role]).toEqual(
    [2, 2, 1, 'staff'],
  );
  expect(await club.refusal('POST', `members/${bob}/erase`)).toBe('409 member_is_staff');
  await club.delete(`staff/${bob}`);
  await club.post(`members/${bob}/erase`);
  expect([await seats.table(term), await seats.groups(id)]).toEqual([['-', '-', '-'], []]);
  expect(await asRob.refusal('GET', 'members/me')).toBe('401 key_invalid');
  expect(JSON.stringify(await club.list('audit'))).not.toContain(bob);
});
