import { readAccess } from '../../ledger/access/read-access.js';
import { openOffice } from '../support/office.js';
import { groupConfig, outcomesOf } from './config.js';

let club, ada;

beforeEach(async () => {
  club = await openOffice(groupConfig());
  club.on('2027-03-10');
  ada = await club.member('Ada');
});

const access = (query = '') => club.get(`members/${ada}/access?${query}`);

test('with no grants nobody gets a group, and a pair is unique', async () => {
  await club.put('config', groupConfig([]));
  await club.buy(ada);
  expect(await access()).toMatchObject({ active: true, groups: [], permissions: [] });
  const twice = groupConfig(Array(2).fill({ plan: 'annual', group: 'members' }));
  expect(await club.refusal('PUT', 'config', twice)).toBe('400 invalid_config grants[1]');
});

test('in this group, can do this, until when and why, across a switch and a renewal', async () => {
  const term = await club.buy(ada, 'gold');
  club.on('2027-06-01');
  await club.post(`terms/${term.id}/change-plan`, { plan: 'annual', when: 'now' });
  const next = await club.buy(ada);
  expect(await access('at=2027-04-01&group=vip')).toMatchObject({
    allowed: true,
    allowedUntil: '2027-06-01T02:00:00.000Z',
    reasons: [{ term: term.id, plan: 'gold', groups: ['members', 'vip'] }],
  });
  expect(await access('at=2027-04-01&permission=lessons.read')).toMatchObject({
    allowed: true,
    allowedUntil: next.cutoffAt,
  });
  expect(await access('permission=lounge.enter')).toMatchObject({
    allowed: false,
    allowedUntil: null,
    groups: ['members'],
  });
  expect(await club.refusal('GET', `members/${ada}/access?group=vpi`)).toBe('404 group_not_found');
});

test('the batch form answers in order, with null for a stranger', async () => {
  await club.buy(ada, 'gold');
  const { id } = await club.post('members', { name: 'Bob' });
  const { data } = await club.post('access', {
    members: [id, 'nobody@example.org', 'ADA@example.org'],
    group: 'vip',
  });
  expect(data.map(({ access }) => access && access.allowed)).toEqual([false, null, true]);
  expect(await club.refusal('POST', 'access', { members: Array(501).fill(ada) })).toBe(
    '400 invalid_request members',
  );
});

test('a check takes one statement, for one member or many', async () => {
  await club.buy(ada);
  let statements = 0;
  club.database.pool.on('acquire', () => (statements += 1));
  await access('group=members');
  await club.post('access', { members: [ada, 'nobody@example.org'] });
  expect(statements).toBe(2);
});

test('checks that share a statement each get their own answer', async () => {
  const { member: id } = await club.buy(ada, 'summer');
  const bob = await club.member('Bob');
  const asked = [
    [ada, '2027-06-01'],
    [id.toUpperCase(), '2027-03-20'],
    [ada, '2027-03-20'],
    [bob, '2027-03-20'],
    ['nobody', '2027-03-20'],
  ];
  const check = ([member, at]: string[]) =>
    readAccess(club.ledger, member, { at: new Date(at) }).then(
      ({ reasons }) => reasons.length,
      ({ code }) => code,
    );
  expect(await Promise.all(asked.map(check))).toEqual([0, 1, 1, 0, 'member_not_found']);
});

test('a grant can leave out grace or trials', async () => {
  const term = await club.buy(ada, 'gold');
  await club.put('grants/gold/vip', { grace: false });
  expect(await access('group=vip')).toMatchObject({
    allowedUntil: term.endsAt,
    until: term.cutoffAt,
  });
  expect((await access('at=2028-03-10')).groups).toEqual(['members']);
  await club.database.prisma.term.updateMany({ data: { trial: true } });
  await club.put('grants/gold/members', { trials: false });
  expect((await access()).groups).toEqual(['vip']);
});

test('a change of grant is previewed, then reaches existing members', async () => {
  const bob = await club.member('Bob');
  for (const [member, plan] of [
    [ada, 'annual'],
    [bob, 'annual'],
    [bob, 'summer'],
  ])
    await club.buy(member, plan);
  const names = async (group) =>
    (await club.list(`groups/${group}/members?limit=1`)).map(({ name }) => name);

  expect(
    (await club.put('grants/annual/members?dryRun=true', { enabled: false })).affected,
  ).toMatchObject([{ group: 'members', change: 'lose', count: 1, members: [{ name: 'Ada' }] }]);
  expect(await names('members')).toEqual(['Ada', 'Bob']);
  await club.put('grants/annual/members', { enabled: false, name: 'Paused' });
  expect(await names('members')).toEqual(['Bob']);

  expect((await club.put('grants/annual/vip?dryRun=true', {})).affected).toMatchObject([
    { change: 'gain', count: 2 },
  ]);
  await club.put('grants/annual/vip', {});
  expect(await names('vip')).toEqual(['Ada', 'Bob']);
  await club.delete('grants/annual/vip');
  expect(await names('vip')).toEqual([]);
  expect(await club.refusal('DELETE', 'grants/annual/vip')).toBe('404 grant_not_found');
});

test('no expiry removes a group that staff assigned', async () => {
  await club.buy(ada, 'gold');
  club.on('2029-01-01');
  const { id } = await club.post('assignments', { member: ada, group: 'vip' });
  expect(await access('at=2099-01-01&group=vip')).toMatchObject({
    active: false,
    allowed: true,
    allowedUntil: null,
    reasons: [{ assignment: id, groups: ['vip'] }],
  });
  expect(await club.refusal('PUT', 'config', { ...groupConfig([]), groups: [] })).toBe(
    '422 group_in_use groups',
  );
  club.on('2029-02-01');
  await club.delete(`assignments/${id}`);
  expect([(await access()).groups, (await access('at=2029-01-15')).groups]).toEqual([[], ['vip']]);
  expect(await outcomesOf(club, `member=${ada}`)).toEqual([
    'assigned vip',
    'added vip',
    'unassigned vip',
    'removed vip',
  ]);
});
