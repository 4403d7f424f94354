import { median, say, whole } from '../rig/figures.js';
import { openSeeder } from '../rig/seed.js';
import { openTenure } from '../rig/tenure.js';

const TIMES_A_ROUND = 5;

/** Terms began on 300 different days, and one member in five has lapsed. */
async function openClub(rig, members) {
  const tenure = await openTenure(rig);
  const seeder = await openSeeder(tenure);
  const lapsed = Math.round(members / 5);
  await seeder.addPaid(members - lapsed);
  await seeder.add(lapsed, `now() - (70 + n % 600) * interval '1 day'`);
  await tenure.rows('VACUUM ANALYZE');
  await tenure.call('POST', 'staff', { email: 'treasurer@example.org', role: 'owner' });
  const { token } = await tenure.call('POST', 'staff/treasurer@example.org/tokens', {});

  // The seeder's own sample member has paid too.
  const paid = members - lapsed + 1;
  const expected = [`<b>${whole(paid)}</b>`, `<b>$${whole(paid * 120)}.00</b>`];
  async function timeReport() {
    const began = performance.now();
    const headers = { cookie: `tenure_staff=${token}` };
    const html = await (await fetch(`${tenure.url}/admin/report`, { headers })).text();
    const wrong = expected.find((figure) => !html.includes(figure));
    if (wrong) throw new Error(`The report does not say ${wrong}.`);
    return performance.now() - began;
  }
  return { members, timeReport, times: [] };
}

export async function measure(rig, { sized, rounds }) {
  const clubs = [await openClub(rig, sized(10_000)), await openClub(rig, 10 * sized(10_000))];
  for (let turn = 0; turn < 3; turn += 1) for (const { timeReport } of clubs) await timeReport();
  for (let turn = 0; turn < rounds * TIMES_A_ROUND; turn += 1)
    for (const { timeReport, times } of clubs) times.push(await timeReport());
  const [some, many] = clubs.map(({ members, times }) => {
    say(`${whole(members)} members: ${whole(median(times))} ms (${times.map(whole).join('; ')})`);
    return median(times);
  });
  return [{ what: 'times the time, with ten times the members', value: many / some, atMost: 12 }];
}
