import { openBare } from '../rig/bare.js';
import { median, quantile, say, until, whole } from '../rig/figures.js';
import { openMailbox } from '../rig/mailbox.js';
import { openSeeder } from '../rig/seed.js';
import { configWith, openTenure } from '../rig/tenure.js';

const GAP_MS = 200;

export async function measure(rig, { sized }) {
  const count = sized(200);
  const mailbox = await openMailbox(rig);
  const reminders = [{ template: 'renew-now', anchor: 'end', offset: '-PT1H' }];
  const tenure = await openTenure(rig, { config: configWith({ reminders }), ...mailbox });
  const address = await rig.temporal();
  await tenure.startWorker(address);
  const [bare, seeder] = [await openBare(rig, address), await openSeeder(tenure)];

  // The two kinds fall due in turn, on the same server.
  const first = Date.now() + 5000 + count * 60;
  const dueOf = (number) => first + number * GAP_MS;
  const numbers = Array.from({ length: count }, (_, index) => index + 1);
  await seeder.addAsleep(count, `to_timestamp((${first} + n * ${GAP_MS}) / 1000.0 + 3600)`);
  await bare.addAsleep(numbers.map((number) => dueOf(number + 0.5)));
  if (Date.now() > first) throw new Error('The workflows were not all asleep in time.');

  const done = async () => mailbox.arrivals.size >= count && (await bare.count('woken')) >= count;
  await until('all have woken', 60 + count, done);
  const late = {
    'a reminder, at the mail server': numbers.map(
      (number) => mailbox.arrivals.get(`member${number}@example.org`) - dueOf(number),
    ),
    'a bare timer, at its activity': (await bare.rows('TABLE woken')).map(
      ({ due, at }) => at - due,
    ),
  };
  const [ours, floor] = Object.entries(late).map(([name, times]) => {
    say(`${name}: median ${whole(median(times))} ms, p99 ${whole(quantile(times, 0.99))} ms`);
    return quantile(times, 0.99);
  });
  return [{ what: `ms later at p99, of ${count} each`, value: ours - floor, atMost: 250 }];
}
