// Calls a release's activities as its workflows would. Temporal's test server starts at the real
// time and only goes forward, and the club needs a past.
import { MockActivityEnvironment } from '@temporalio/testing';

/** `activities` is asked anew each time, since the stories change the mailer and the hooks. */
export function standInForWorkflows(pool, activities: () => any) {
  const timers = new Map<string, { at: number; wake: () => Promise<unknown> }>();
  const call = (name: string, ...args): Promise<any> =>
    new MockActivityEnvironment().run(activities()[name], ...args);

  async function term(id: string) {
    const { steps, revision } = await call('advanceTerm', id, new Date().toISOString());
    const sleepTo = ([step, ...rest]) => {
      if (!step) return timers.delete(id);
      const wake = async () => {
        if (step.kind === 'transition') return term(id);
        await call('sendPlanned', step.messageId, revision);
        sleepTo(rest);
      };
      timers.set(id, { at: Date.parse(step.at), wake });
    };
    sleepTo(steps);
  }

  async function memberGroups(id: string) {
    const { wakeAt } = await call('settleGroups', id, 0);
    if (wakeAt) timers.set(id, { at: Date.parse(wakeAt), wake: () => memberGroups(id) });
    else timers.delete(id);
  }

  const topics = {
    term,
    'member-groups': memberGroups,
    message: (id) => call('sendNotice', id),
    'sign-in': (id) => call('sendSignIn', id),
    'stripe-event': (id) => call('applyStripeEvent', id),
    async webhook(id) {
      if (await call('attemptWebhook', id, { last: false }))
        await call('attemptWebhook', id, { last: true });
    },
    async import(id) {
      while (!(await call('importSome', id)).finished);
    },
    async 'crowd-groups'(crowd) {
      for (let after = 0; after !== null;) after = await call('sweepGroups', crowd, after);
    },
  };

  return {
    /** Takes one row from the outbox, and gives whether there was any. */
    async relay() {
      const { rows } = await pool.query(`
        DELETE FROM outbox WHERE id = (SELECT min(id) FROM outbox WHERE available_at <= now())
        RETURNING topic, subject_id`);
      for (const { topic, subject_id } of rows) await topics[topic](subject_id);
      return rows.length > 0;
    },
    nextTimer: () => [...timers.values()].sort((a, b) => a.at - b.at)[0],
  };
}
