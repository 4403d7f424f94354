import { openClub } from '../support/club.js';
import { annual, configWith, plan } from '../support/plans.js';

async function adaJoins(config = configWith(), code = 'annual') {
  const club = await openClub(config);
  await club.on('2054-07-21');
  const ada = await club.member('Ada');
  return { club, ada, term: await club.buy(ada, code) };
}

const JOINED = ['2054-07-21 [created]', '2054-07-21 welcome'];

test('a member who never renews is reminded four times, has grace, and is cut off', async () => {
  const { club, ada, term } = await adaJoins();
  await club.on('2056-12-31');

  expect(await club.calendar(ada)).toEqual([
    ...JOINED,
    '2055-06-22 renew-soon',
    '2055-07-13 renew-now',
    '2055-07-21 [expiring]',
    '2055-07-27 in-grace',
    '2055-09-11 last-chance',
    '2055-09-19 [expired]',
    '2055-09-19 expired',
  ]);
  const [first] = await club.list(`messages?template=renew-soon`);
  expect(first.sentAt).toMatch(/^2055-06-21T23:00/);
  expect(await club.workflowStatus(term)).toBe('COMPLETED');
});

test('renewing before the end drops the old reminders, and the next year has its own', async () => {
  const { club, ada, term } = await adaJoins();
  await club.on('2055-07-01');
  await club.buy(ada);
  await club.on('2056-07-01');

  expect(await club.calendar(ada)).toEqual([
    ...JOINED,
    '2055-06-22 renew-soon',
    '2055-07-01 [renewed]',
    '2055-07-01 [created]',
    '2055-07-01 renewal-thanks',
    '2055-07-21 [active]',
    '2056-06-22 renew-soon',
  ]);
  expect(await club.workflowStatus(term)).toBe('COMPLETED');
});

test('renewing in grace continues the term and silences the last chance', async () => {
  const { club, ada } = await adaJoins();
  await club.on('2055-08-15');
  expect((await club.buy(ada)).lastDay).toBe('2056-07-20');
  await club.on('2055-12-31');

  expect(await club.calendar(ada)).toEqual([
    ...JOINED,
    '2055-06-22 renew-soon',
    '2055-07-13 renew-now',
    '2055-07-21 [expiring]',
    '2055-07-27 in-grace',
    '2055-08-15 [renewed]',
    '2055-08-15 [created]',
    '2055-08-15 renewal-thanks',
  ]);
});

test('coming back after the cutoff starts afresh, and stops a message meant to win the member back', async () => {
  const reminders = [{ template: 'renew-now', anchor: 'cutoff', offset: 'P30D' }];
  const { club, ada } = await adaJoins(configWith([{ ...annual, reminders }]));
  const ben = await club.member('Ben');
  await club.buy(ben);
  await club.on('2055-10-01');
  expect((await club.buy(ada)).firstDay).toBe('2055-10-01');
  await club.on('2055-12-31');

  const lapsed = [...JOINED, '2055-07-21 [expiring]', '2055-09-19 [expired]', '2055-09-19 expired'];
  expect(await club.calendar(ben)).toEqual([...lapsed, '2055-10-18 renew-now']);
  expect(await club.calendar(ada)).toEqual([
    ...lapsed,
    '2055-10-01 [renewed]',
    '2055-10-01 [created]',
    '2055-10-01 renewal-thanks',
  ]);
});

test("a reminder is dropped even when the renewal's signal is late", async () => {
  const { club, ada, term } = await adaJoins();
  await club.on('2055-06-20');
  await club.buy(ada);
  await club.skipTo('2055-07-15');

  expect(await club.workflowStatus(term)).toBe('COMPLETED');
  await club.on('2055-12-31');
  expect(await club.calendar(ada)).toEqual([
    ...JOINED,
    '2055-06-20 [renewed]',
    '2055-06-20 [created]',
    '2055-07-15 renewal-thanks',
    '2055-07-21 [active]',
  ]);
});

test('after an outage only the latest overdue reminder goes out, and only if it is still true', async () => {
  const club = await openClub();
  await club.on('2054-07-21');
  const [ada, ben] = [await club.member('Ada'), await club.member('Ben')];
  await club.post('terms', { member: ada, plan: 'annual', lastDay: '2055-07-20' });
  await club.post('terms', { member: ben, plan: 'annual', lastDay: '2055-07-10' });
  await club.skipTo('2055-07-15');
  await club.settle();

  expect(await club.calendar(ada)).toEqual(['2054-07-21 [created]', '2055-07-15 renew-now']);
  expect(await club.calendar(ben)).toEqual(['2054-07-21 [created]', '2055-07-15 [expiring]']);
  const silenced = await club.list(`messages?member=${ben}&state=suppressed`);
  expect(silenced.map(({ template, reason }) => `${template} ${reason}`)).toEqual([
    'renew-soon superseded',
    'renew-now no-longer-true',
  ]);
});

test('two parents both hear about their child, who has no email', async () => {
  const club = await openClub(
    configWith([
      {
        ...annual,
        grace: 'P0D',
        reminders: [{ template: 'renew-now', anchor: 'end', offset: '-P7D' }],
      },
    ]),
  );
  await club.on('2054-07-21');
  const { id: kit } = await club.post('members', { name: 'Kit' });
  const term = await club.buy(kit, 'annual', { payer: await club.member('Ada') });
  await club.on('2055-01-01');
  await club.post(`memberships/${term.membership}/managers`, { member: await club.member('Ben') });
  await club.on('2055-12-31');

  expect((await club.calendar(kit)).sort()).toEqual([
    '2054-07-21 [created]',
    '2054-07-21 welcome to ada@example.org',
    '2055-07-13 renew-now to ada@example.org',
    '2055-07-13 renew-now to ben@example.org',
    '2055-07-21 [expired]',
    '2055-07-21 expired to ada@example.org',
    '2055-07-21 expired to ben@example.org',
  ]);
  expect((await club.list('messages?template=welcome&state=captured'))[0].text).toContain(
    "Kit's Annual membership",
  );
});

test('a lifetime term waits with no timer, and a last day in 9999 breaks none', async () => {
  const { club, ada, term } = await adaJoins(
    configWith([annual, plan('life', { term: { kind: 'lifetime' } })]),
    'life',
  );
  const distant = await club.post('terms', { member: ada, plan: 'annual', lastDay: '9999-12-31' });
  await club.on('2058-01-01');

  const timers = async ({ workflowId }) =>
    (await club.server.client.workflow.getHandle(workflowId).fetchHistory()).events.filter(
      (event) => event.timerStartedEventAttributes,
    );
  expect(await timers(term)).toHaveLength(0);
  expect(await timers(distant)).toHaveLength(1);
  expect([await club.workflowStatus(term), await club.workflowStatus(distant)]).toEqual([
    'RUNNING',
    'RUNNING',
  ]);
  expect(await club.calendar(ada)).toEqual([
    '2054-07-21 [created]',
    '2054-07-21 [created]',
    '2054-07-21 welcome',
  ]);
});
