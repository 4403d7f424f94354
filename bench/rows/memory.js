import { setTimeout } from 'node:timers/promises';
import { Client, Connection } from '@temporalio/client';
import { median, residentMb, say, until, whole } from '../rig/figures.js';
import { openSeeder } from '../rig/seed.js';
import { openTenure } from '../rig/tenure.js';

export async function measure(rig, { sized }) {
  const [tenure, address] = [await openTenure(rig), await rig.temporal()];
  const { pid } = await tenure.startWorker(address);
  const seeder = await openSeeder(tenure);
  const connection = await Connection.connect({ address });
  rig.later(() => connection.close());
  const { workflow } = new Client({ connection });

  const sizes = [];
  let asleep = 0;
  for (const count of [sized(2000), sized(20_000)]) {
    const began = Date.now();
    await seeder.addAsleep(count - asleep);
    const rate = ((count - asleep) * 1000) / (Date.now() - began);
    asleep = count;
    const running = `ExecutionStatus = 'Running' AND TenureState = 'active'`;
    await until(
      'Temporal lists them',
      300,
      async () => (await workflow.count(running)).count > count,
    );
    const samples = [];
    while (samples.length < 5) samples.push(await setTimeout(1000).then(() => residentMb(pid)));
    sizes.push(median(samples));
    say(`${whole(count)} asleep: ${whole(sizes.at(-1))} MB (started at ${whole(rate)} a second)`);
  }
  return [{ what: 'times the memory', value: sizes[1] / sizes[0], atMost: 1.2 }];
}
