import { setTimeout } from 'node:timers/promises';
import { Client, Connection } from '@temporalio/client';
import { checkoutCompleted, deliver, notOurs, pay } from '../rig/events.js';
import { median, say, until, whole } from '../rig/figures.js';
import { installRelease } from '../rig/install.js';
import { openMailbox } from '../rig/mailbox.js';
import { openTenure } from '../rig/tenure.js';
import { insertSameRows } from '../rivals/same-rows.js';

const CONNECTIONS = 32;
const IDLE_PROBES = 15;

/** Posts the events, and gives for each goal in turn the events a second until it was reached. */
async function burst({ url }, count, eventFor, goals) {
  // Stripe signs its events on cores of its own.
  const events = Array.from({ length: count }, (_, number) => eventFor(number));
  const began = performance.now();
  let next = 0;
  const post = async () => {
    while (next < count) await deliver(url, events[next++]);
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, post));
  const rates = {};
  for (const [name, isReached] of Object.entries(goals)) {
    await until(name, 60 + count, isReached, 100);
    rates[name] = (1000 * count) / (performance.now() - began);
  }
  return rates;
}

async function timeIdle(tenure) {
  const times = [];
  while (times.length < IDLE_PROBES) {
    await setTimeout(700);
    const began = performance.now();
    await pay(tenure);
    times.push(performance.now() - began);
  }
  return median(times);
}

async function run(rig, count, release) {
  const mailbox = await openMailbox(rig);
  const tenure = await openTenure(rig, { release, settings: mailbox.settings });
  const address = await rig.temporal();
  await tenure.startWorker(address);
  const connection = await Connection.connect({ address });
  rig.later(() => connection.close());
  // A term's workflow shows its state in the same step in which it sets its timer.
  const asleep = async () =>
    (await new Client({ connection }).workflow.count(`TenureState = 'active'`)).count;

  const sold = await burst(tenure, count, (number) => checkoutCompleted(`pi_${number}`), {
    access: async () => (await tenure.count('term WHERE access_ends_at > now()')) === count,
    rest: async () => mailbox.arrivals.size === count && (await asleep()) === count,
  });
  const idle = await timeIdle(tenure);
  const { settled } = await burst(tenure, count, notOurs, {
    settled: async () => (await tenure.count(`stripe_event WHERE state = 'ignored'`)) === count,
  });
  say(
    `${release ? 'release 0.1' : 'Tenure'}, a second: ${sold.access.toFixed(1)} to access, ` +
      `${sold.rest.toFixed(1)} to rest, ${whole(settled)} not ours; one payment ${whole(idle)} ms`,
  );
  const floor =
    !release && (await insertSameRows(tenure.databaseUrl, (await openTenure(rig)).databaseUrl));
  return { ...sold, idle, settled, floor };
}

export async function measure(rig, { sized }) {
  const count = sized(2000);
  const release = installRelease();
  const ours = await rig.within(() => run(rig, count));
  say(`the same rows by plain inserts: ${whole(ours.floor)} sales a second`);
  say(`Tenure has ${(ours.access / ours.floor).toFixed(2)} of that`);
  const theirs = await rig.within(() => run(rig, count, release));
  const times = (what, name) => ({
    what: `times the release, ${what}`,
    value: ours[name] / theirs[name],
  });
  return [
    { ...times('until all have access', 'access'), atLeast: 5 },
    { ...times('until workflows sleep and welcomes are out', 'rest'), atLeast: 1.5 },
    { ...times('for the wait of one payment', 'idle'), atMost: 1 },
    { ...times('for events that are not ours', 'settled'), atLeast: 20 },
  ];
}
