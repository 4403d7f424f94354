// Reminders that fall due at one instant, through a provider that takes two requests a second.
import { say, until, whole } from '../rig/figures.js';
import { openMailbox } from '../rig/mailbox.js';
import { openSeeder } from '../rig/seed.js';
import { configWith, openTenure } from '../rig/tenure.js';

export async function measure(rig, { sized }) {
  const count = sized(2000);
  const mailbox = await openMailbox(rig, { perSecond: 2 });
  const reminders = [{ template: 'renew-now', anchor: 'end', offset: '-PT1H' }];
  const tenure = await openTenure(rig, { config: configWith({ reminders }), ...mailbox });
  await tenure.startWorker(await rig.temporal());
  const due = Date.now() + 10_000 + count * 60;
  await (await openSeeder(tenure)).addAsleep(count, `to_timestamp(${due} / 1000.0 + 3600)`);
  if (Date.now() > due) throw new Error('The workflows were not all asleep in time.');

  await until('all have gone', 200 + count, () => mailbox.messages >= count);
  const seconds = (Math.max(...mailbox.arrivals.values()) - due) / 1000;
  if (mailbox.arrivals.size !== mailbox.messages) throw new Error('Someone got two copies.');
  say(
    `${whole(count)} reminders in ${seconds.toFixed(1)} s and ${mailbox.requests} requests; ${mailbox.refused} more were refused`,
  );
  // Release 0.1 sends one message a request, so the provider's limit is the most that it can do.
  return [
    { what: 'times the two a second of one request each', value: count / seconds / 2, atLeast: 5 },
  ];
}
