import { openClub } from '../support/club.js';
import { annual, configWith } from '../support/plans.js';

async function adaJoins() {
  const club = await openClub();
  await club.on('2054-07-21');
  const ada = await club.member('Ada');
  const term = await club.buy(ada);
  return { club, term, ada, sinceJoining: async () => (await club.calendar(ada)).slice(2) };
}

test('moving the end moves every timer, and a reminder sent under 14 days before is not repeated', async () => {
  const { club, term, sinceJoining } = await adaJoins();
  await club.on('2055-06-25');
  await club.patch(`terms/${term.id}`, { lastDay: '2055-08-02' });
  await club.on('2056-12-31');

  expect(await sinceJoining()).toEqual([
    '2055-06-22 renew-soon',
    '2055-06-25 [edited]',
    '2055-07-26 renew-now',
    '2055-08-03 [expiring]',
    '2055-08-09 in-grace',
    '2055-09-24 last-chance',
    '2055-10-02 [expired]',
    '2055-10-02 expired',
  ]);
});

test('a sent reminder is armed again when its new day is 14 days on', async () => {
  const { club, term, sinceJoining } = await adaJoins();
  await club.on('2055-06-25');
  await club.patch(`terms/${term.id}`, { lastDay: '2055-08-03' });
  await club.on('2055-08-01');

  expect(await sinceJoining()).toEqual([
    '2055-06-22 renew-soon',
    '2055-06-25 [edited]',
    '2055-07-06 renew-soon',
    '2055-07-27 renew-now',
  ]);
});

test('extending a term that has expired reopens it', async () => {
  const { club, term, ada, sinceJoining } = await adaJoins();
  await club.on('2055-10-01');
  expect(await club.workflowStatus(term)).toBe('COMPLETED');
  await club.post(`terms/${term.id}/extend`, { months: 6 });
  expect(await club.hasAccess(ada)).toBe(true);
  await club.on('2056-12-31');

  expect((await sinceJoining()).slice(6)).toEqual([
    '2055-09-19 expired',
    '2055-10-01 [extended]',
    '2055-12-23 renew-soon',
    '2056-01-13 renew-now',
    '2056-01-21 [expiring]',
    '2056-01-27 in-grace',
    '2056-03-13 last-chance',
    '2056-03-21 [expired]',
    '2056-03-21 expired',
  ]);
});

test('moving the start and the cutoff moves their timers', async () => {
  const { club, term, sinceJoining } = await adaJoins();
  await club.on('2054-07-22');
  await club.patch(`terms/${term.id}`, {
    firstDay: '2054-09-01',
    cutoffAt: '2055-08-10T14:00:00Z',
  });
  await club.on('2056-12-31');

  expect(await sinceJoining()).toEqual([
    '2054-07-22 [edited]',
    '2054-09-01 [active]',
    '2055-06-22 renew-soon',
    '2055-07-13 renew-now',
    '2055-07-21 [expiring]',
    '2055-07-27 in-grace',
    '2055-08-03 last-chance',
    '2055-08-11 [expired]',
    '2055-08-11 expired',
  ]);
});

test('cancelling at the end keeps the paid time and drops grace and reminders', async () => {
  const { club, term, sinceJoining } = await adaJoins();
  await club.on('2055-01-10');
  await club.post(`terms/${term.id}/cancel`, { when: 'at-end' });
  await club.on('2056-12-31');

  expect(await sinceJoining()).toEqual(['2055-01-10 [cancelled]', '2055-07-21 [cancelled]']);
  expect(await club.workflowStatus(term)).toBe('COMPLETED');
});

test('undoing a cancellation brings back the reminders that are still ahead', async () => {
  const { club, term, sinceJoining } = await adaJoins();
  await club.on('2055-01-10');
  await club.post(`terms/${term.id}/cancel`);
  await club.on('2055-07-01');
  expect(await club.workflowStatus(term)).toBe('COMPLETED');
  await club.post(`terms/${term.id}/restore`);
  await club.on('2055-07-22');

  expect(await sinceJoining()).toEqual([
    '2055-01-10 [cancelled]',
    '2055-07-01 [restored]',
    '2055-07-13 renew-now',
    '2055-07-21 [expiring]',
  ]);
});

test('changed reminders reach a running term, with no flood and no repeat', async () => {
  const { club, sinceJoining } = await adaJoins();
  await club.on('2055-06-25');
  const reminders = [
    { template: 'last-chance', anchor: 'end', offset: '-P90D' },
    { template: 'renew-soon', anchor: 'end', offset: '-P21D' },
    { template: 'renew-now', anchor: 'end', offset: '-P2D' },
  ];
  const shorter = { ...annual, reminders, grace: 'P1D', term: { kind: 'rolling', length: 'P1M' } };
  await club.put('config', configWith([shorter]));
  await club.on('2056-12-31');

  expect(await sinceJoining()).toEqual([
    '2055-06-22 renew-soon',
    '2055-07-18 renew-now',
    '2055-07-21 [expiring]',
    '2055-09-19 [expired]',
    '2055-09-19 expired',
  ]);
});

test('a member who opts out gets no more reminders, but is told of the cutoff', async () => {
  const { club, ada, sinceJoining } = await adaJoins();
  await club.on('2055-07-01');
  await club.patch(`members/${ada}`, { mailStop: 'opted-out' });
  await club.on('2056-12-31');

  expect(await sinceJoining()).toEqual([
    '2055-06-22 renew-soon',
    '2055-07-21 [expiring]',
    '2055-09-19 [expired]',
    '2055-09-19 expired',
  ]);
});
