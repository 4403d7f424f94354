// The console's busiest pages, in a club and in one of ten times its size.
import { median, say, whole } from '../rig/figures.js';
import { openSeeder } from '../rig/seed.js';
import { openTenure } from '../rig/tenure.js';

const PAGES = {
  dashboard: ['/admin', 'Renewal rate'],
  'a page of the list': ['/admin/members', 'Paid until'],
  search: ['/admin/search?q=member77', 'member77'],
};
// Shown, with no target: these read the whole club.
const OTHERS = {
  'those in grace': ['/admin/members?standing=grace', 'Members'],
  'the list by "Paid until"': ['/admin/members?sort=paidUntil', 'Paid until'],
};

async function openConsole(rig, members) {
  const tenure = await openTenure(rig);
  await (await openSeeder(tenure)).addPaid(members);
  await tenure.rows(`UPDATE member SET name = 'Sam ' || initcap(left(md5(number::text), 8))`);
  await tenure.rows('VACUUM ANALYZE');
  await tenure.call('POST', 'staff', { email: 'owner@example.org', role: 'owner' });
  const { token } = await tenure.call('POST', 'staff/owner@example.org/tokens', {});
  return async ([path, expected]) => {
    const began = performance.now();
    const answer = await fetch(tenure.url + path, { headers: { cookie: `tenure_staff=${token}` } });
    if (!(await answer.text()).includes(expected))
      throw new Error(`${path} gave ${answer.status}.`);
    return performance.now() - began;
  };
}

export async function measure(rig, { sized, rounds }) {
  const sizes = [sized(10_000), sized(100_000)];
  const clubs = await Promise.all(sizes.map((members) => openConsole(rig, members)));
  const results = [];
  for (const [name, page] of Object.entries({ ...PAGES, ...OTHERS })) {
    const first = [await clubs[0](page), await clubs[1](page)];
    const times = [[], []];
    for (let turn = 0; turn < rounds * (name in PAGES ? 7 : 1); turn += 1)
      for (const [index, visit] of clubs.entries()) times[index].push(await visit(page));
    const [small, large] = times.map(median);
    say(
      `${name}: ${whole(small)} ms at ${whole(sizes[0])}, ${whole(large)} at ${whole(sizes[1])}; the first time ${first.map(whole).join(' and ')}`,
    );
    if (name in PAGES)
      results.push({ what: `times as long for ${name}`, value: large / small, atMost: 2 });
  }
  return results;
}
