// The worker's mail activities on an office, with no Temporal: a test says when each is tried.
import { MockActivityEnvironment } from '@temporalio/testing';
import { DefaultLogger } from '@temporalio/worker';
import { mailActivities } from '../../activities/mail.js';
import { recordMailer } from '../../ledger/messages/mail-gate.js';
import { log } from '../support/api.js';
import { openOffice } from '../support/office.js';
import { configWith } from '../support/plans.js';

export async function openMailWorker(mailer, config = configWith()) {
  const office = await openOffice(config, { sendsMail: true });
  // Requests are timed by the real clock, so the office's must not be behind it.
  office.on('2055-03-01');
  const { prisma } = office.database;
  let activities;

  /** What a try gives, or the seconds after which Temporal is to try again. */
  const attempt = (name: string, ...args): Promise<any> =>
    new MockActivityEnvironment(undefined, { logger: new DefaultLogger('ERROR', () => {}) })
      .run(activities[name], ...args)
      .then(
        (result) => result ?? 'done',
        (error) =>
          error.type === 'MailNotSent'
            ? `again in ${(error.nextRetryDelay ?? 1000) / 1000}`
            : Promise.reject(error),
      );

  const room = Object.assign(office, {
    attempt,
    /** As a worker that has just started, which remembers nothing. */
    async restart(next = mailer) {
      await recordMailer(await office.ledger.read(), next);
      activities = mailActivities({
        ledger: office.ledger,
        log,
        mailer: next,
        stripe: null,
        publicUrl: office.url,
      });
    },
    /** Tries every message that is due, all at once. */
    async sendDue(where = {}) {
      const due = await prisma.message.findMany({
        where: {
          state: 'scheduled',
          dueAt: { lte: office.ledger.now() },
          announcementId: null,
          NOT: { key: { startsWith: 'sign-in' } },
          ...where,
        },
        orderBy: { number: 'asc' },
      });
      return Promise.all(
        due.map(({ id, planned }) =>
          planned ? attempt('sendPlanned', id, 1000) : attempt('sendNotice', id),
        ),
      );
    },
    /** Closes the gate for a moment, as an earlier request would, so that what is due waits together. */
    holdGate: (seconds = 1.5) =>
      office.database.pool.query(
        `UPDATE mail_gate SET next_at = clock_timestamp() + $1 * interval '1 second'`,
        [seconds],
      ),
    /** Members whose first reminder is due, with their welcomes out of the way. */
    async withRemindersDue(...emails: string[]) {
      const terms = [];
      for (const email of emails)
        terms.push(await office.buy((await office.post('members', { email })).id));
      await prisma.message.deleteMany({ where: { planned: false } });
      office.on('2056-02-02');
      return terms;
    },
    /** "sent", or "failed rejected", for each message of a template. */
    async states(template: string) {
      const messages = await prisma.message.findMany({
        where: { template },
        orderBy: { number: 'asc' },
      });
      return messages.map(({ state, reason }) => [state, reason].filter(Boolean).join(' '));
    },
  });
  await room.restart();
  return room;
}

export const addresses = (count: number) =>
  Array.from({ length: count }, (_, at) => `m${at}@example.org`);
