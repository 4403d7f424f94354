// A yearly term lives its whole life on the time-skipping server, and its history is counted.
import { TestWorkflowEnvironment } from '@temporalio/testing';
import { findTemporalBinary } from '../../dist/cli/embedded/temporal-binary.js';
import { createLog } from '../../dist/gateways/log.js';
import { INDEXED_AS } from '../../dist/gateways/temporal/search-attributes.js';
import { Ledger } from '../../dist/ledger/records/ledger.js';
import { connect } from '../../dist/prisma/database.js';
import { BUNDLE_PATH } from '../../dist/workers/bundle.js';
import { relayBatch } from '../../dist/workers/relay.js';
import { installRuntime } from '../../dist/workers/runtime.js';
import { startWorkers } from '../../dist/workers/workers.js';
import { ATTRIBUTES } from '../../dist/workflows/term/attributes.js';
import { say } from '../rig/figures.js';
import { openTenure } from '../rig/tenure.js';

// Temporal Cloud bills a signal-with-start once, and the local activities of one task once.
// Here each counts by itself, so the sum errs on the high side.
const BILLED = {
  workflowExecutionStartedEventAttributes: 'starts',
  workflowExecutionSignaledEventAttributes: 'signals',
  timerStartedEventAttributes: 'timers',
  activityTaskScheduledEventAttributes: 'activities',
  markerRecordedEventAttributes: 'local activities',
  upsertWorkflowSearchAttributesEventAttributes: 'attribute updates',
};

async function startSkipping(rig, tenure) {
  const log = createLog('error');
  installRuntime(log);
  const path = await findTemporalBinary('temporal-test-server');
  const server = await TestWorkflowEnvironment.createTimeSkipping({
    server: { executable: { type: 'existing-path', path } },
  });
  rig.later(() => server.teardown());
  const types = Object.values(ATTRIBUTES).map(({ name, type }) => [name, INDEXED_AS[type]]);
  await server.connection.operatorService.addSearchAttributes({
    namespace: 'default',
    searchAttributes: Object.fromEntries(types),
  });
  const database = connect(tenure.databaseUrl, () => {});
  rig.later(() => database.close());
  const workers = await startWorkers({
    ...{ database, connection: server.nativeConnection, namespace: 'default', log },
    ...{ bundlePath: BUNDLE_PATH, mailer: null, stripe: null, publicUrl: tenure.url },
  });
  rig.later(() => workers.stop());
  const relay = () => relayBatch({ ledger: new Ledger(database), client: server.client, log });
  return { client: server.client, relay };
}

export async function measure(rig) {
  const tenure = await openTenure(rig);
  const { client, relay } = await startSkipping(rig, tenure);
  const { id } = await tenure.call('POST', 'members', { email: 'ada@example.org' });
  const { term } = await tenure.call('POST', 'payments', { member: id, plan: 'annual' });
  await relay();
  const workflow = client.workflow.getHandle(term.workflowId);
  await workflow.result();
  const sent = await tenure.count(`message WHERE planned AND state = 'captured'`);
  if (sent !== 5) throw new Error(`${sent} messages went out, not four reminders and "expired".`);

  const { events } = await workflow.fetchHistory();
  const counts = Object.entries(BILLED).map(([field, name]) => ({
    name,
    count: events.filter((event) => event[field]).length,
  }));
  say(counts.map(({ name, count }) => `${name} ${count}`).join(', '));
  const value = counts.reduce((sum, { count }) => sum + count, 0);
  return [{ what: 'billable actions', value, atMost: 20 }];
}
