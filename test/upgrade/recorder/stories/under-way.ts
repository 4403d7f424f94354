import type { Club } from '../club.js';

/** What an upgrade finds when the workers were stopped first: rows that no workflow has heard of. */
export async function leaveWorkUnderWay(club: Club) {
  await club.joins('just-paid');
  await club.post('imports?name=waiting.csv', 'Email,Plan\nnot-yet-imported@example.org,annual\n');
  club.stripe.checkout({ email: 'event-waiting@example.org', metadata: { tenure_plan: 'annual' } });
  for (const event of club.stripe.news()) await club.deliver(event);
}
