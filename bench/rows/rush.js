import { setTimeout } from 'node:timers/promises';
import { openBare } from '../rig/bare.js';
import { pay } from '../rig/events.js';
import { median, say, until, whole } from '../rig/figures.js';
import { openMailbox } from '../rig/mailbox.js';
import { openSeeder } from '../rig/seed.js';
import { openTenure } from '../rig/tenure.js';

const SAMPLE = 300;
// A shared machine can slow down after the sample.
const MARGIN = 1.5;
const IDLE_PROBES = 11;
const PAUSE_MS = 2000;
const NEXT_YEAR = Date.now() + 300 * 86_400_000;

/** Puts `count` workflows to sleep until one instant, and waits for it. A sample says how far off it must be. */
async function sleepTogether(count, addAsleep) {
  const began = Date.now();
  const sample = Math.min(SAMPLE, count);
  await addAsleep(sample, NEXT_YEAR);
  const due = Date.now() + Math.ceil(((Date.now() - began) / sample) * count * MARGIN) + 10_000;
  await addAsleep(count, due);
  if (Date.now() > due) throw new Error('The workflows were not all asleep when they fell due.');
  await setTimeout(due - Date.now());
  return due;
}

async function rateOf(name, { count, due, database, from }) {
  const done = async () => (await database.count(from)) >= count;
  await until('all are handled', 60 + count / 5, done, 1000);
  const [{ last }] = await database.rows(`SELECT max(at) AS last FROM ${from}`);
  const seconds = (last - due) / 1000;
  say(`${name}: ${whole(count)} in ${seconds.toFixed(1)} s, ${whole(count / seconds)} a second`);
  return count / seconds;
}

async function bareRush(rig, count) {
  const database = await openBare(rig, await rig.temporal());
  const due = await sleepTogether(count, (some, at) => database.addAsleep(Array(some).fill(at)));
  return rateOf('bare workflows', { count, due, database, from: 'woken' });
}

/** Each probe does what a person would, and ends when what they wait for is there. */
async function probesOf(tenure, { arrivals }) {
  const page = await fetch(`${tenure.url}/account/sign-in`);
  const cookie = page.headers
    .getSetCookie()
    .map((each) => each.split(';')[0])
    .join('; ');
  const [, _token] = /name="_token" value="([^"]+)"/.exec(await page.text());
  let signIns = 0;
  return {
    payment: () => pay(tenure),
    async 'sign-in mail'() {
      const email = `member${(signIns += 1)}@example.org`;
      const answer = await fetch(`${tenure.url}/account/sign-in`, {
        method: 'POST',
        // Each from an address of its own, as members would be, since sign-in limits each address.
        headers: { cookie, 'x-forwarded-for': `127.0.1.${signIns % 250}` },
        body: new URLSearchParams({ email, _token }),
      });
      if (!answer.ok) throw new Error(`Signing in was refused with ${answer.status}.`);
      await until('the sign-in mail arrives', 120, () => arrivals.delete(email), 5);
    },
  };
}

async function timeProbes(probes, goOn) {
  const times = Object.fromEntries(Object.keys(probes).map((name) => [name, []]));
  for (let round = 0; goOn(round); round += 1) {
    for (const [name, probe] of Object.entries(probes)) {
      await setTimeout(PAUSE_MS / 2);
      const began = performance.now();
      if (!goOn(round)) break;
      await probe();
      times[name].push(performance.now() - began);
    }
  }
  return times;
}

async function tenureRush(rig, count) {
  const mailbox = await openMailbox(rig);
  const tenure = await openTenure(rig, { settings: { ...mailbox.settings, TENURE_PROXIES: 1 } });
  await tenure.startWorker(await rig.temporal());
  const probes = await probesOf(tenure, mailbox);
  const seeder = await openSeeder(tenure);
  const due = await sleepTogether(count, (some, at) =>
    seeder.addAsleep(some, `to_timestamp(${at / 1000})`),
  );

  const from = `audit_entry WHERE action = 'term.expiring'`;
  let rushing = true;
  const [rate, busy] = await Promise.all([
    rateOf('Tenure', { count, due, database: tenure, from }).finally(() => (rushing = false)),
    timeProbes(probes, () => rushing),
  ]);
  // Afterwards, so that the idle times are those of warm code.
  await setTimeout(3000);
  return { rate, busy, idle: await timeProbes(probes, (round) => round < IDLE_PROBES) };
}

export async function measure(rig, { sized }) {
  const count = sized(5000);
  const bare = await rig.within(() => bareRush(rig, count));
  const { rate, busy, idle } = await rig.within(() => tenureRush(rig, count));
  const waits = Object.keys(busy).map((name) => {
    const [calm, rushed] = [median(idle[name]), median(busy[name])];
    const worst = `slowest of ${busy[name].length}: ${whole(Math.max(...busy[name]))} ms`;
    say(`${name}: ${whole(calm)} ms idle, ${whole(rushed)} ms in the rush (${worst})`);
    return { what: `times as long for a ${name}`, value: rushed / calm, atMost: 5 };
  });
  const slowest = Math.max(...busy.payment) / median(idle.payment);
  return [
    { what: 'of the bare rate', value: rate / bare, atLeast: 1 },
    ...waits,
    { what: 'times as long for the slowest payment', value: slowest, atMost: 10 },
  ];
}
