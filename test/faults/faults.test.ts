// `npm run test:faults` runs this at full size. FAULT_SEED and FAULT_OPERATIONS choose another run.
import { ADMIN_KEY, WEBHOOK_SECRET } from '../support/api.js';
import { tenure } from '../support/command.js';
import { eventually } from '../support/eventually.js';
import { RESEND_KEY } from '../support/resend-fake.js';
import { STRIPE_KEY } from '../support/stripe/fake.js';
import { breachesOf, ofAnnouncements, ofWorkflows, settle } from './check.js';
import { startCluster } from './cluster.js';
import { CONFIG, Crowd, LIVES } from './crowd.js';
import { blowsOf, calmFakes, upsetFakes, type Tally } from './havoc.js';

const SEED = process.env.FAULT_SEED ?? '1';
const OPERATIONS = Number(process.env.FAULT_OPERATIONS ?? 60);
const ROUNDS = Math.ceil(OPERATIONS / 250);
const PATIENCE_MS = 180_000 + OPERATIONS * 400;

test(
  `${OPERATIONS} operations keep every promise through the faults of seed ${SEED}`,
  async () => {
    const cluster = await startCluster();
    const { db, mail, stripe } = cluster;
    await cluster.doors[0].put('config', CONFIG);
    const crowd = new Crowd(cluster, SEED);
    const tally: Tally = {};

    upsetFakes(cluster, SEED, tally);
    const blows = blowsOf(cluster, SEED, ROUNDS, tally);
    // Each blow gets its share of the crowd, so that it falls on work that is under way.
    for (const [index, blow] of blows.entries()) {
      const share = (OPERATIONS * (index + 1)) / blows.length;
      await Promise.all([
        blow(),
        index % 2 === 1 && crowd.announce(),
        crowd.arrive(() => crowd.operations < share, 400),
      ]);
    }
    await eventually(() => expect(Object.keys(tally)).toHaveLength(13), PATIENCE_MS);
    calmFakes(cluster);
    await settle(cluster, PATIENCE_MS);
    expect(await breachesOf(cluster, crowd.people)).toEqual([]);

    // The store is lost with work of every kind in it, and mail that went but was never confirmed.
    mail.fault = () => 'lose-reply';
    stripe.fault = () => 500;
    const [delivered, everyone] = [
      mail.delivered.length,
      crowd.people.length + Object.keys(LIVES).length,
    ];
    await Promise.all([crowd.arrive(() => crowd.people.length < everyone), crowd.announce()]);
    await eventually(async () => {
      expect(await db.outbox.count()).toBe(0);
      expect(mail.delivered.length).toBeGreaterThan(delivered);
    });
    await cluster.wipeTemporal();
    calmFakes(cluster);
    await eventually(async () => expect(await ofWorkflows(cluster)).not.toEqual([]));

    const reconciled = await tenure(['reconcile'], cluster.settings);
    expect(reconciled).toMatchObject({ code: 0, stdout: expect.stringContaining('missing') });
    await settle(cluster, PATIENCE_MS);
    expect(await breachesOf(cluster, crowd.people)).toEqual([]);

    expect(ofAnnouncements(cluster, crowd.announced)).toEqual([]);
    expect(mail.requests.some(({ size }) => size > 1)).toBe(true);

    const parts = [...cluster.apis, ...cluster.workers];
    expect(parts.map((part) => part.isAlive())).toEqual([true, true, true, true]);
    const logs = parts.flatMap(({ runs }) => runs.map(({ output }) => output.stderr)).join('');
    const { password } = new URL(cluster.settings.DATABASE_URL);
    const secrets = [ADMIN_KEY, WEBHOOK_SECRET, STRIPE_KEY, RESEND_KEY, password, '@example.org'];
    expect(secrets.filter((secret) => logs.includes(secret))).toEqual([]);

    const states = await db.message.groupBy({ by: ['state'], _count: true });
    const lines = [
      `${crowd.operations} operations, ${await db.payment.count()} payments, ${await db.stripeEvent.count()} Stripe events`,
      `Messages: ${states.map(({ state, _count }) => `${_count} ${state}`).join(', ')}`,
      ...Object.entries(tally)
        .map(([what, times]) => `${what}: ${times}`)
        .sort(),
    ];
    process.stdout.write(`${lines.join('\n')}\n${reconciled.stdout}`);
  },
  4 * PATIENCE_MS,
);
