import { openClub } from '../support/club.js';
import { eventually } from '../support/eventually.js';
import { SEAT_CONFIG, seatsOf } from './plans.js';

test('a family invites, renews with fewer seats, and is told who is left out', async () => {
  const club = await openClub(SEAT_CONFIG);
  const seats = seatsOf(club);
  const story = async (member) =>
    (await club.list(`audit?member=${member}`))
      .map(({ action }) => action)
      .filter((action) => /^(group|seat)/.test(action));
  await club.on('2055-03-10');
  const ada = await club.member('Ada');
  const term = await club.buy(ada, 'family');
  const { link, code } = await club.post(`seats/${(await seats.free(term))[0].id}/invite`, {
    email: 'bob@example.org',
    name: 'Bob',
  });
  await club.on('2055-03-11');
  const [invitation] = await club.list('messages?template=seat-invitation');
  expect(link).toBe(`${club.url}/account/activate/${code}`);
  expect(invitation).toMatchObject({
    to: 'bob@example.org',
    state: 'captured',
    text: expect.stringContaining(link),
  });
  await club.post('seats/claim', { code, member: 'bob@example.org' });
  await club.on('2055-03-12');
  const cy = await seats.seat(term, 'Cy');
  const di = await seats.seat(await club.buy(ada, 'gifts'), 'Di');

  await club.on('2056-03-05');
  expect(await story(di)).toEqual(['seat.accepted', 'group.added', 'group.removed']);
  expect(await seats.table(await club.buy(ada, 'couple'))).toEqual(['Bob']);
  await club.on('2056-03-11');
  const [notice] = await club.list('messages?template=seats-lost');
  expect(notice).toMatchObject({ to: ada, text: expect.stringContaining('none on it:\n\nCy\n') });
  await eventually(async () =>
    expect(await story(cy)).toEqual(['seat.accepted', 'group.added', 'group.removed']),
  );
  expect(await story('bob@example.org')).toEqual([
    'seat.invited',
    'seat.accepted',
    'group.added',
    'seat.carried-over',
    'group.kept',
    'group.already-in',
  ]);
  expect(await club.list('messages?member=bob@example.org')).toHaveLength(1);
});

test('a company of 10,000 renews in one go, and no history grows with it', async () => {
  const club = await openClub({ ...SEAT_CONFIG, grants: [] } as any);
  await club.on('2055-03-10');
  const term = await club.buy(await club.member('Acme'), 'company', { quantity: 10_000 });
  await club.database.pool.query(
    `WITH people AS (
       INSERT INTO member (id, name, created_at) SELECT id, 'Employee', created_at FROM seat RETURNING id)
     UPDATE seat SET member_id = seat.id, status = 'accepted', accepted_at = created_at, seated_at = created_at
     FROM people WHERE people.id = seat.id`,
  );
  const { term: next } = await club.post(`terms/${term.id}/renew`);
  await club.on('2056-03-11');
  expect(await club.get(`seats/counts?term=${next.id}`)).toEqual({
    paid: 10_000,
    unpaid: 0,
    free: 0,
  });
  const [{ member }] = (await club.get(`seats?term=${next.id}&limit=1`)).data;
  expect((await club.get(`members/${member.id}/access`)).until).toBe(next.cutoffAt);
  const { events } = await club.server.client.workflow.getHandle(next.workflowId).fetchHistory();
  expect(events.length).toBeLessThan(50);
});
