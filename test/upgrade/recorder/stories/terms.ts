// Histories of sound terms. Each member's address says what happened to them.
import type { Club } from '../club.js';

export async function* kindsOfPlan(club: Club) {
  yield '2025-03-10';
  await club.joins('lapsed', 'annual', { reference: 'cheque 104', metadata: { batch: '7' } });
  await club.joins('for-life', 'life');
  await club.joins('archived-plan', 'retired');
  await club.configure(
    ({ plans }) => (plans.find(({ code }) => code === 'retired').archived = true),
  );
  yield '2025-06-01';
  await club.joins('in-grace', 'annual', { chapter: 'north' });
  yield '2025-06-20';
  await club.joins('ending-soon');
  yield '2025-10-05';
  await club.joins('rolled-over', 'rollover');
  await club.joins('not-rolled-over', 'rollover', { strict: true });
  await club.joins('fixed-rolled-over', 'prorated');
  await club.joins('own-length', 'annual', { durationDays: 400, amount: 13000 });
  yield '2026-01-31';
  await club.renew(await club.renew(await club.joins('month-ends', 'monthly')));
  yield '2026-04-02';
  await club.renew(await club.joins('calendar-years', 'calendar'));
  await club.renew(await club.joins('quarters', 'quarter'));
  await club.joins('prorated', 'prorated');
  await club.joins('season', 'summer');
  yield '2026-06-14T21:34:56.789Z';
  await club.renew(await club.joins('exact-length', 'pass'));
}

export async function* renewals(club: Club) {
  yield '2024-09-10';
  const late = await club.joins('renewed-after-gap');
  yield '2025-02-10';
  const inGrace = [
    await club.joins('renewed-in-grace'),
    await club.joins('after-end-in-grace', 'after-end'),
  ];
  const early = await club.joins('from-payment-early', 'from-payment');
  const backDated = await club.joins('back-dated-renewal');
  await club.renew(await club.renew(await club.joins('queued-renewals')));
  await club.buy((await club.joins('annual-then-life')).member, 'life');
  yield '2025-12-01';
  await club.renew(early);
  await club.renew(late);
  yield '2026-02-25';
  for (const term of inGrace) await club.renew(term);
  yield '2026-04-01';
  await club.renew(backDated, { paidAt: '2026-03-01' });
  const second = await club.joins('back-dated-before-another');
  await club.buy(second.member, 'annual', { paidAt: '2026-03-02' });
}

export async function* edits(club: Club) {
  yield '2025-09-01';
  const changes = {
    'edited-start': { firstDay: '2025-08-15' },
    'edited-end': { lastDay: '2026-10-15', reason: 'Injured' },
    'edited-cutoff': { cutoffAt: '2026-12-01T05:00:00Z' },
    'edited-instants': { startsAt: '2025-09-01T12:30:00Z', endsAt: '2026-08-20T08:15:00Z' },
  };
  const edited = [];
  for (const [handle, change] of Object.entries(changes)) {
    const term = await club.joins(handle);
    await club.renew(term);
    edited.push([term, change]);
  }
  const extended = await club.joins('extended');
  await club.renew(await club.renew(extended));
  const pushed = await club.joins('edited-then-pushed');
  const behind = await club.renew(pushed);
  const detached = await club.renew(await club.joins('renewal-set-later'));
  const moved = await club.joins('moved-chapter', 'annual', { chapter: 'north' });
  yield '2025-11-03';
  for (const [{ id }, change] of edited) await club.patch(`terms/${id}`, change);
  await club.post(`terms/${extended.id}/extend`, { months: 3, reason: 'Boathouse closed' });
  await club.patch(`terms/${behind.id}`, {
    lastDay: '2027-10-31',
    cutoffAt: '2028-01-15T05:00:00Z',
  });
  await club.post(`terms/${pushed.id}/extend`, { months: 1 });
  await club.patch(`terms/${detached.id}`, { firstDay: '2027-01-01', lastDay: '2027-12-31' });
  await club.patch(`terms/${moved.id}`, { chapter: 'south', notes: 'Moved house, "for good"' });
}

export async function* cancellations(club: Club) {
  yield '2025-04-01';
  const gone = await club.joins('cancelled-at-end-and-gone');
  yield '2025-10-01';
  const now = await club.joins('cancelled-now');
  const atEnd = await club.joins('cancelled-at-end');
  const restored = await club.joins('restored');
  const withQueue = await club.joins('cancelled-with-queue');
  await club.renew(withQueue);
  const renewal = await club.renew(await club.joins('renewal-cancelled'));
  yield '2026-01-12';
  for (const { id } of [now, restored, withQueue, renewal])
    await club.post(`terms/${id}/cancel`, { when: 'now', reason: 'Asked to' });
  for (const { id } of [atEnd, gone]) await club.post(`terms/${id}/cancel`, { when: 'at-end' });
  yield '2026-02-02';
  await club.buy(restored.member);
  await club.post(`terms/${restored.id}/restore`, { reason: 'A mistake' });
}

export async function* planChanges(club: Club) {
  const change = ({ id }, plan: string, when: string) =>
    club.post(`terms/${id}/change-plan`, { plan, when });
  yield '2025-08-01';
  const upgraded = await club.joins('upgraded');
  const credited = await club.joins('downgraded-with-credit', 'patron');
  const spent = await club.joins('credit-spent', 'friend');
  const waiting = await club.joins('downgrade-waiting', 'patron');
  const renewed = await club.joins('downgraded-at-renewal', 'patron');
  yield '2026-02-01';
  await change(upgraded, 'patron', 'now');
  for (const term of [credited, spent]) await change(term, 'annual', 'now');
  for (const term of [waiting, renewed]) await change(term, 'annual', 'at-renewal');
  yield '2026-05-01';
  for (const term of [spent, renewed]) await club.renew(term);
}

export async function* termsByHand(club: Club) {
  const add = async (handle: string, details) =>
    club.post('terms', { member: await club.member(handle), plan: 'annual', ...details });
  yield '2026-01-20';
  await club.renew(await add('manual', { source: 'manual', welcome: true, notes: 'Coach' }));
  await add('gift-to-come', { source: 'gift', firstDay: '2026-09-01', lastDay: '2026-12-31' });
  await club.renew(
    await add('legacy', { source: 'legacy', status: 'active', lastDay: '2026-08-31' }),
  );
  await add('legacy-expired', { source: 'legacy', status: 'expired', lastDay: '2026-01-10' });
  await add('legacy-cancelled', { source: 'legacy', status: 'cancelled', lastDay: '2026-03-31' });
  const paid = await club.joins('manual-queued');
  await club.renew(await club.post('terms', { member: paid.member, plan: 'annual' }));
  await club.post(`terms/${paid.id}/extend`, { months: 2 });
  const { member } = await club.joins('manual-beside-paid');
  await club.post('terms', {
    member,
    plan: 'annual',
    firstDay: '2026-06-01',
    lastDay: '2027-05-31',
  });
}

export async function* merging(club: Club) {
  yield '2025-08-15';
  const { member } = await club.joins('merged');
  yield '2026-01-15';
  const duplicate = (await club.joins('merged-duplicate')).member;
  await club.buy(duplicate, 'web');
  yield '2026-03-15';
  await club.post(`members/${member}/merge`, { duplicate, reason: 'One person' });
}

export async function* soldInTheOldZone(club: Club) {
  yield '2024-01-10';
  await club.renew(await club.renew(await club.joins('old-zone')));
}
