import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client, Connection } from '@temporalio/client';
import { findTemporalBinary } from '../../cli/embedded/temporal-binary.js';
import { startTemporal, type EmbeddedTemporal } from '../../cli/embedded/temporal.js';
import { familyOf, serverPid, stillRunning } from './probes.js';
import { afterTest, scratchFolder, stoppedAfterTest } from './scratch.js';

const namespace = 'club';

async function start(dataDir: string): Promise<EmbeddedTemporal & { client: Client }> {
  const binary = await findTemporalBinary('temporal', process.env.TENURE_TEMPORAL_BIN);
  const server = stoppedAfterTest(await startTemporal({ dataDir, namespace, binary }));
  const connection = await Connection.connect({ address: server.address });
  afterTest(() => connection.close());
  return { ...server, client: new Client({ connection, namespace }) };
}

test('two start at once, and each keeps its own workflows across a crash', async () => {
  const [dataDir, otherDir] = [join(scratchFolder(), 'what? #1'), scratchFolder()];
  const [first, other] = await Promise.all([start(dataDir), start(otherDir)]);
  const { config } = await first.client.workflowService.describeNamespace({ namespace });
  expect(Number(config?.workflowExecutionRetentionTtl?.seconds) / 86_400).toBe(30);
  expect((await fetch(first.uiUrl)).status).toBe(200);
  await first.client.workflow.start('term', { taskQueue: 'terms', workflowId: 'ada' });
  await expect(other.client.workflow.getHandle('ada').describe()).rejects.toThrow('not found');

  process.kill(serverPid(dataDir, 'temporal'), 'SIGKILL');
  expect((await first.died).message).toMatch(/^Temporal stopped unexpectedly/);
  const second = await start(dataDir);
  expect((await second.client.workflow.getHandle('ada').describe()).status.name).toBe('RUNNING');

  const family = [dataDir, otherDir].flatMap((dir) => familyOf(serverPid(dir, 'temporal')));
  await Promise.all([second.stop(), other.stop()]);
  expect(stillRunning(family)).toEqual([]);
});

test("a binary that fails is quoted in one line, and never saw Tenure's environment", async () => {
  const dataDir = scratchFolder();
  const binary = join(dataDir, 'broken');
  writeFileSync(
    binary,
    '#!/bin/sh\necho "Error: key is ${STRIPE_SECRET_KEY:-unset}"\necho usage\nexit 1',
    { mode: 0o755 },
  );
  process.env.STRIPE_SECRET_KEY = 'sk_test_private';
  afterTest(() => delete process.env.STRIPE_SECRET_KEY);

  await expect(startTemporal({ dataDir, namespace, binary })).rejects.toThrow(
    `Temporal did not start: Error: key is unset. See ${join(dataDir, 'temporal.log')}.`,
  );
});
