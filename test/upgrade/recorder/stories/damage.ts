// What release 0.1 does wrong to a club's books. An upgrade must carry it over as it is, so that
// staff can be told of it. Every other member's terms are sound.
import type { Club } from '../club.js';

/** The second calendar year is one day long. */
export async function* shortYear(club: Club) {
  yield '2026-02-03';
  const first = await club.joins('short-year', 'calendar');
  await club.renew(first);
  await club.patch(`terms/${first.id}`, { lastDay: '2026-12-30' });
}

/** A year's price buys the hours between the two zones' midnights. */
export async function* fiveHourYear(club: Club) {
  yield '2024-01-10';
  const last = await club.renew(await club.renew(await club.joins('five-hour-year', 'calendar')));
  yield '2026-05-04';
  await club.renew(last);
}

/** A rolling year that follows one sold in the old zone ends a day early. */
export async function* dayShortYear(club: Club) {
  yield '2024-01-10';
  const last = await club.renew(await club.joins('day-short-year'));
  yield '2025-12-20';
  await club.renew(last);
}

/** Six paid months overlap. */
export async function* overlappingRestore(club: Club) {
  yield '2026-02-04';
  const first = await club.joins('overlapping-restore');
  const second = await club.renew(first);
  await club.renew(second);
  await club.post(`terms/${second.id}/cancel`, { when: 'now' });
  await club.post(`terms/${first.id}/extend`, { months: 6 });
  await club.post(`terms/${second.id}/restore`);
}

/** The second year follows the first to before it was paid for. */
export async function* draggedBack(club: Club) {
  yield '2026-05-05';
  const first = await club.joins('dragged-back', 'annual', { paidAt: '2025-07-09' });
  await club.renew(first);
  await club.post(`terms/${first.id}/cancel`, { when: 'now' });
  await club.post(`terms/${first.id}/restore`);
  await club.patch(`terms/${first.id}`, { firstDay: '2023-01-21', lastDay: '2024-01-20' });
}

/** A back-dated payment pushes the guest's seat a year away. */
export async function* unseatedGuest(club: Club) {
  yield '2026-05-06';
  const term = await club.joins('unseated-guest-holder', 'family');
  await club.seat(term, 'unseated-guest');
  await club.buy(term.member, 'family', { paidAt: '2026-04-06' });
}

/** A duplicate's cheaper term ends the family's seats with eleven months paid. */
export async function* cutByMerge(club: Club) {
  yield '2026-03-07';
  const term = await club.joins('cut-by-merge', 'family');
  await club.seat(term, 'cut-by-merge-guest');
  yield '2026-04-07';
  const duplicate = (await club.joins('cut-by-merge-duplicate', 'single')).member;
  await club.post(`members/${term.member}/merge`, { duplicate });
}

/** Moving a renewal to another chapter puts last year's term back in grace. */
export async function* backInGrace(club: Club) {
  yield '2025-06-10';
  const renewal = await club.renew(
    await club.joins('back-in-grace', 'annual', { chapter: 'north' }),
  );
  yield '2026-06-13';
  await club.patch(`terms/${renewal.id}`, { chapter: 'south' });
}

/** The credit is more than was paid. */
export async function* excessCredit(club: Club) {
  yield '2026-05-08';
  const { id } = await club.joins('excess-credit', 'patron', { amount: 10000 });
  await club.post(`terms/${id}/change-plan`, { plan: 'friend', when: 'now' });
}

/** The mistyped payment still counts as revenue. */
export async function* mistypedAmount(club: Club) {
  yield '2026-05-09';
  const { id, member } = await club.joins('mistyped-amount', 'annual', { amount: 120000 });
  await club.post(`terms/${id}/cancel`, { when: 'now' });
  await club.buy(member);
}

/** A renewal on the wrong person is cancelled at its end, so they keep the year. */
export async function* wrongPerson(club: Club) {
  yield '2026-05-10';
  const { id } = await club.renew(await club.joins('wrong-person'));
  await club.post(`terms/${id}/cancel`, { when: 'at-end', reason: 'Not their cheque' });
}
