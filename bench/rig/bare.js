// The least that a durable timer can be: workflows with one timer and one activity.
import { Client, Connection } from '@temporalio/client';
import { until } from './figures.js';

export async function openBare(rig, address) {
  const database = await rig.database('template0');
  await database.rows('CREATE TABLE woken (due timestamptz NOT NULL, at timestamptz NOT NULL)');
  await rig.rival('bare-worker', { DATABASE_URL: database.url, TEMPORAL_ADDRESS: address });
  const connection = await Connection.connect({ address });
  rig.later(() => connection.close());
  const client = new Client({ connection });
  let started = 0;

  /** Starts one workflow for each time, and waits until they sleep. */
  async function addAsleep(times) {
    const left = [...times];
    const start = async () => {
      while (left.length > 0) {
        const workflowId = `bare/${(started += 1)}`;
        await client.workflow.start('bare', {
          workflowId,
          taskQueue: 'bare',
          args: [left.shift()],
        });
      }
    };
    await Promise.all(Array.from({ length: 8 }, start));
    const last = client.workflow.getHandle(`bare/${started}`);
    await until('the workflows sleep', 600, async () => (await last.describe()).historyLength > 4);
  }
  return { ...database, addAsleep };
}
