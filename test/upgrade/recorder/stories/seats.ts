import type { Club } from '../club.js';

export async function* family(club: Club) {
  yield '2025-04-15';
  const term = await club.joins('family', 'family', { chapter: 'north' });
  await club.seat(term, 'family-partner');
  const leaver = await club.seat(term, 'family-leaver');
  const [free] = await club.list(`seats?term=${term.id}&status=created`);
  const child = await club.post('members', { name: 'Family child' });
  await club.post(`seats/${free.id}/assign`, { member: child.id });
  const manager = await club.member('manager');
  await club.post(`memberships/${term.membership}/managers`, { member: manager });
  yield '2025-09-15';
  await club.post(`seats/${leaver.id}/release`);
  yield '2026-04-01';
  const next = await club.renew(term, { payer: manager });
  yield '2026-06-01';
  const [open] = await club.list(`seats?term=${next.id}&status=created`);
  await club.post(`seats/${open.id}/invite`, { email: 'invited@example.org', name: 'Invited' });
  await club.post('seats/open', { code: (await club.get(`seats/${open.id}`)).code });
}

export async function* shrinkingFamily(club: Club) {
  yield '2025-05-15';
  const term = await club.joins('family-to-couple', 'family');
  await club.seat(term, 'carried-over');
  yield '2025-05-16';
  await club.seat(term, 'left-out');
  yield '2026-05-01';
  await club.buy(term.member, 'couple');
}

export async function* company(club: Club) {
  yield '2026-01-05';
  const holder = await club.member('company', { kind: 'organisation' });
  const seats = [
    { plan: 'guest', count: 2, price: 400 },
    { plan: 'web', count: 2 },
  ];
  const term = await club.buy(holder, 'company', { seats });
  await club.seat(term, 'employee');
  await club.seat(term, 'unpaid-seat', 'web');
  await club.joins('seats-by-quantity', 'company', { quantity: 2 });
  yield '2026-03-05';
  await club.put(`terms/${term.id}/seats`, { plan: 'guest', count: 3, amount: 300 });
}

export async function* gifts(club: Club) {
  yield '2026-02-14';
  const term = await club.joins('gift-giver', 'gifts');
  await club.seat(term, 'gift-used-up', 'web');
  yield '2026-06-05';
  await club.seat(term, 'gift-running', 'web');
}
