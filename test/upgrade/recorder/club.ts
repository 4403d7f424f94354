// A release's API and activities on one clock, with the fakes for Stripe and Resend.
import { jest } from '@jest/globals';
import { ADMIN_KEY, Api, log, serve, WEBHOOK_SECRET } from '../../support/api.js';
import { closeLater } from '../../support/cleanup.js';
import { newDatabaseUrl } from '../../support/database.js';
import { RESEND_KEY, startResend } from '../../support/resend-fake.js';
import { startStripe, STRIPE_KEY } from '../../support/stripe/fake.js';
import { PUBLIC_URL, type Manifest } from '../recordings.js';
import type { Release } from './release.js';
import { standInForWorkflows } from './workflows.js';

export const RESEND_WEBHOOK_SECRET = `whsec_${btoa('a made-up secret')}`;

export type Club = Awaited<ReturnType<typeof openClubOf>>;

/** Yields the day or the instant that it waits for. A day means 17:00 UTC. */
export type Story = (club: Club) => AsyncGenerator<string | number>;

const REAL = `hrtime nextTick performance queueMicrotask setImmediate clearImmediate setInterval
  clearInterval setTimeout clearTimeout`.split(/\s+/);

/** Holds no answer to today's schemas, which an old release need not meet. */
class ReleasedApi extends Api {
  override checkAnswer() {}
}

export async function openClubOf({ load }: Release) {
  // The gateways read the process's clock, so that is the one to set.
  jest.useFakeTimers({ doNotFake: REAL as any, now: 0 });
  closeLater(() => jest.useRealTimers());
  const url = await newDatabaseUrl('template0');
  const database = (await load('connect'))(url, () => {});
  closeLater(() => database.close());
  await (
    await load('migrate')
  )(database, url);

  const [stripe, resend] = [await startStripe(), await startResend()];
  const ledger = new (await load('Ledger'))(database);
  const shared = {
    ledger,
    log,
    publicUrl: PUBLIC_URL,
    allowPrivateWebhooks: true,
    stripe: (await load('connectStripe'))({ secretKey: STRIPE_KEY, apiUrl: stripe.url }),
  };
  const app = (await load('createApp'))({
    ...shared,
    adminKey: ADMIN_KEY,
    stripeWebhookSecrets: [WEBHOOK_SECRET],
    resendWebhookSecret: RESEND_WEBHOOK_SECRET,
    probes: {},
  });
  const api = new ReleasedApi(await serve(() => app));
  const worker = { ...shared, mailer: null, hooks: {} };
  const createActivities = await load('createActivities');
  const workflows = standInForWorkflows(database.pool, () => createActivities(worker));

  async function settle() {
    do {
      for (const event of stripe.news()) expect((await api.deliver(event)).status).toBe(200);
    } while (await workflows.relay());
  }

  async function passTimeTo(instant: number) {
    const set = (at: number) => {
      jest.setSystemTime(Math.max(at, Date.now()));
      stripe.clock = null;
    };
    for (let timer; (timer = workflows.nextTimer())?.at <= instant;) {
      set(timer.at);
      await timer.wake();
      await settle();
    }
    set(instant);
  }

  const buy = async (member: string, plan = 'annual', details = {}) =>
    (await api.post('payments', { member, plan, ...details })).term;
  async function member(handle: string, details = {}) {
    const name = handle.replaceAll('-', ' ').replace(/^./, (first) => first.toUpperCase());
    return (await api.post('members', { email: `${handle}@example.org`, name, ...details })).email;
  }

  const club = Object.assign(api, {
    database,
    stripe,
    resend,
    settle,
    passTimeTo,
    member,
    buy,
    callers: { admin: { authorization: `Bearer ${ADMIN_KEY}` }, anyone: {} } as Manifest['callers'],
    /** Pages that callers other than the admin could open, as [caller, path]. */
    pages: [] as [string, string][],
    /** Adds a member, and gives the term that they buy. */
    joins: async (handle: string, plan?: string, details?) =>
      buy(await member(handle), plan, details),
    renew: async ({ id }, details = {}) => (await api.post(`terms/${id}/renew`, details)).term,
    /** Adds a member, and gives the seat that they take. */
    async seat({ id }, handle: string, plan = 'guest') {
      const [{ code }] = await api.list(`seats?term=${id}&status=created&plan=${plan}`);
      return api.post('seats/claim', { code, member: await member(handle) });
    },
    async configure(edit: (config) => unknown) {
      const config = await api.get('config');
      edit(config);
      await api.put('config', config);
    },
    async sendMail() {
      const settings = { apiKey: RESEND_KEY, baseUrl: resend.url, from: 'club@example.org' };
      worker.mailer = (await load('createMailer'))({
        ...settings,
        perSecond: 1000,
        timeoutMs: 9000,
      });
    },
    async useHooks(hooks) {
      const recordHooks = await load('recordHooks');
      worker.hooks = hooks;
      await ledger.write('worker', (change) => recordHooks(change, hooks));
    },
    async signInLink(request): Promise<string> {
      const issueLink = await load('issueLink');
      return ledger.write('command', (change) => issueLink(change, request));
    },
  });
  return club;
}

/** Tells all the stories side by side, in order of time. */
export async function tell(club: Club, stories: Record<string, Story>) {
  const waiting = Object.entries(stories).map(([name, story]) => ({
    name,
    steps: story(club),
    at: 0,
  }));
  while (waiting.length > 0) {
    const [story] = waiting.sort((a, b) => a.at - b.at);
    await club.passTimeTo(story.at);
    const { done, value } = await story.steps.next().catch((error) => {
      throw new Error(`${story.name}, on ${new Date().toISOString()}: ${error.message}`);
    });
    await club.settle();
    if (done) waiting.shift();
    else if (typeof value === 'number') story.at = value;
    else story.at = Date.parse(value.includes('T') ? value : `${value}T17:00:00Z`);
  }
}
