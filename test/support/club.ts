// A club on Temporal's time-skipping server, where a year takes a moment. That server starts at
// the real time and only goes forward, so calendars lie in the 2050s: 2055 has the days of 2027.
import { TestWorkflowEnvironment } from '@temporalio/testing';
import { atLocalTime, dayOf } from '../../domain/calendar.js';
import { INDEXED_AS } from '../../gateways/temporal/search-attributes.js';
import { Ledger } from '../../ledger/records/ledger.js';
import { relayBatch } from '../../workers/relay.js';
import { ATTRIBUTES } from '../../workflows/term/attributes.js';
import { log, serveApi } from './api.js';
import { closeLater } from './cleanup.js';
import { newDatabase } from './database.js';
import { staffOf } from './office.js';
import { configWith } from './plans.js';
import { needRuntime, runWorkers } from './workers.js';

/** `given` goes to both the API and the workers. */
export async function openClub(config = configWith(), given = {}) {
  const { timeZone } = config.organisation;
  const database = await newDatabase();
  needRuntime();
  const server = await TestWorkflowEnvironment.createTimeSkipping({
    server: { executable: { type: 'existing-path', path: process.env.TEST_TIME_SKIPPER } },
  });
  closeLater(() => server.teardown());
  await server.connection.operatorService.addSearchAttributes({
    namespace: 'default',
    searchAttributes: Object.fromEntries(
      Object.values(ATTRIBUTES).map(({ name, type }) => [name, INDEXED_AS[type]]),
    ),
  });

  let now = new Date();
  const ledger = new Ledger(database, () => now);
  const api = await serveApi({ ledger, ...given });
  await api.put('config', config);
  await runWorkers({ database, connection: server.nativeConnection, publicUrl: api.url, ...given });

  /** Passes on the outbox and lets the workflows act. Time skips only once they are idle. */
  async function settle() {
    do {
      while (await relayBatch({ ledger, client: server.client, log }));
      await server.sleep('1 minute');
    } while (await database.prisma.outbox.count());
    now = new Date(await server.currentTimeMs());
  }

  /** Moves to noon of a day, or to an instant. */
  async function skipTo(when: string) {
    const target = when.includes('T') ? new Date(when) : atLocalTime(when, '12:00', timeZone);
    await server.sleep(target.getTime() - (await server.currentTimeMs()));
    now = new Date(await server.currentTimeMs());
  }

  const day = (instant: string) => dayOf(new Date(instant), timeZone);
  return Object.assign(api, staffOf(api), {
    database,
    ledger,
    server,
    settle,
    /** Lets time pass while the outbox stays undelivered. */
    skipTo,
    async on(when: string) {
      await settle();
      await skipTo(when);
      await settle();
    },

    /** Every message that went out and everything that happened to a member's terms, in order. */
    async calendar(member: string) {
      const entries = await api.list(`audit?member=${member}`);
      const messages = await api.list(`messages?member=${member}`);
      const { email } = await api.get(`members/${member}`);
      return [
        ...entries
          .filter(({ action }) => action.startsWith('term.'))
          .map(({ at, action }) => [at, `[${action.slice(5)}]`]),
        ...messages
          .filter(({ sentAt }) => sentAt)
          .map(({ sentAt, template, to }) => [
            sentAt,
            to === email ? template : `${template} to ${to}`,
          ]),
      ]
        .map(([at, what], index) => ({
          minute: at.slice(0, 16),
          line: `${day(at)} ${what}`,
          index,
        }))
        .sort((a, b) => a.minute.localeCompare(b.minute) || a.index - b.index)
        .map(({ line }) => line);
    },

    async workflowStatus(term) {
      return (await server.client.workflow.getHandle(term.workflowId).describe()).status.name;
    },
  });
}
