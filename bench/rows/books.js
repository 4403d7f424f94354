import { median, quantile, say, whole } from '../rig/figures.js';
import { openSeeder } from '../rig/seed.js';
import { openTenure } from '../rig/tenure.js';

const PAYMENTS = 40;

async function timed(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** The first and the last member have a short term, so a right answer has read them all. */
async function openClub(rig, members) {
  const tenure = await openTenure(rig);
  await (await openSeeder(tenure)).addPaid(members);
  await tenure.rows(
    `UPDATE term SET ends_at = starts_at + interval '1 day'
     WHERE member_id IN (md5('member1')::uuid, md5('member${members}')::uuid)`,
  );
  await tenure.rows('VACUUM ANALYZE');
  async function check() {
    const { data } = await tenure.call('GET', 'books');
    if (data.length !== 2) throw new Error(`The check gave ${data.length} findings, not 2.`);
  }
  return { ...tenure, members, check };
}

async function timePayments({ call }) {
  const times = [];
  while (times.length < PAYMENTS) {
    const { id } = await call('POST', 'members', { name: 'Sample Payer' });
    times.push(await timed(() => call('POST', 'payments', { member: id, plan: 'annual' })));
  }
  return times;
}

async function timePaymentsDuringCheck(club) {
  let paying = true;
  const checking = async () => {
    while (paying) await club.check();
  };
  const payments = timePayments(club).finally(() => (paying = false));
  return (await Promise.all([payments, checking()]))[0];
}

export async function measure(rig, { sized, rounds }) {
  const clubs = [await openClub(rig, sized(10_000)), await openClub(rig, 10 * sized(10_000))];
  const times = clubs.map(() => []);
  // The smaller club gets as many members to warm up on as the larger.
  for (let turn = 0; turn < 10; turn += 1) await clubs[0].check();
  await clubs[1].check();
  for (let round = 0; round < rounds; round += 1)
    for (const [index, { check }] of clubs.entries()) times[index].push(await timed(check));
  for (const [index, { members }] of clubs.entries())
    say(
      `${whole(members)} members: ${whole(median(times[index]))} ms (${times[index].map(whole).join('; ')})`,
    );

  const waits = { idle: [], 'during the check': [] };
  await timePayments(clubs[1]);
  for (let round = 0; round < rounds; round += 1) {
    waits.idle.push(...(await timePayments(clubs[1])));
    waits['during the check'].push(...(await timePaymentsDuringCheck(clubs[1])));
  }
  const [idle, busy] = Object.entries(waits).map(([name, each]) => {
    say(
      `a payment, ${name}: median ${whole(median(each))} ms, slowest ${whole(quantile(each, 1))} ms`,
    );
    return median(each);
  });
  const [some, many] = times.map(median);
  return [
    { what: 'times the time, with ten times the members', value: many / some, atMost: 12 },
    { what: 'times the wait for a payment', value: busy / idle, atMost: 2 },
  ];
}
