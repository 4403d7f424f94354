// An announcement through a provider that takes two requests a second, of 100 messages each.
import { setTimeout } from 'node:timers/promises';
import { residentMb, say, until, whole } from '../rig/figures.js';
import { openMailbox } from '../rig/mailbox.js';
import { openSeeder } from '../rig/seed.js';
import { openTenure } from '../rig/tenure.js';

const text = `Dear {{ recipient.name | default: 'member' }},\n\n${'The regatta is on **Saturday**, and the rota is at https://example.org/rota. '.repeat(10)}`;

export async function measure(rig, { sized }) {
  const count = sized(20_000);
  const mailbox = await openMailbox(rig, { perSecond: 2 });
  const tenure = await openTenure(rig, mailbox);
  const { pid } = await tenure.startWorker(await rig.temporal());
  // What a worker does when it starts would otherwise find these members, and give each a workflow.
  await setTimeout(10_000);
  await (await openSeeder(tenure)).add(count);

  const began = Date.now();
  await tenure.call('POST', 'announcements', {
    subject: 'Regatta',
    text,
    audience: { standing: 'active' },
  });
  const peaks = [0, 0, 0, 0];
  await until('all have gone', 60 + count / 20, () => {
    const quarter = Math.min(Math.floor((4 * mailbox.messages) / count), 3);
    peaks[quarter] = Math.max(peaks[quarter], residentMb(pid));
    return mailbox.messages >= count;
  });
  const seconds = (Math.max(...mailbox.arrivals.values()) - began) / 1000;
  if (mailbox.arrivals.size !== mailbox.messages) throw new Error('Someone got two copies.');
  say(
    `${whole(count)} messages in ${seconds.toFixed(1)} s and ${mailbox.requests} requests; ${mailbox.refused} more were refused`,
  );
  say(`The worker's peak memory in each quarter: ${peaks.map(whole).join(', ')} MB`);
  return [
    {
      what: 'of the 200 messages a second that the limit allows',
      value: count / seconds / 200,
      atLeast: 0.75,
    },
    {
      what: "times the first quarter's memory in the last",
      value: peaks[3] / peaks[0],
      atMost: 1.2,
    },
  ];
}
