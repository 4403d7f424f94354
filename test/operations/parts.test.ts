// `tenure api` and `tenure worker` as they run in production, and the commands that look after them.
import { withPort } from '../../cli/embedded/ports.js';
import { registerAttributes } from '../../gateways/temporal/search-attributes.js';
import { ATTRIBUTES } from '../../workflows/term/attributes.js';
import { Api } from '../support/api.js';
import { launch, tenure } from '../support/command.js';
import { newDatabase, newDatabaseUrl } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { newTemporal } from '../support/live.js';
import { openOffice, staffOf } from '../support/office.js';
import { configWith } from '../support/plans.js';
import { RESEND_KEY, startResend } from '../support/resend-fake.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { startStripe, STRIPE_KEY } from '../support/stripe/fake.js';
import { guard, makeCertificates } from './guarded-temporal.js';
import { lineTo } from './line.js';

const API_KEY = 'a-key-to-temporal';
const ADMIN_KEY = 'an-admin-key-that-is-long-enough';

async function startPart(command: string, settings) {
  const part = launch([command], settings);
  const lines = () =>
    part.output.stderr
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  const logged = (msg: RegExp) =>
    eventually(() => {
      const line = lines().find((each) => msg.test(each.msg));
      if (!line) throw new Error(`Not in the log: ${msg}\n${part.output.stderr}`);
      return line;
    }, 60_000);
  return { ...part, lines, logged, started: await logged(/is running/) };
}

const complaints = ({ stdout }) =>
  [...stdout.matchAll(/^(FAILED|warning) +(.+?) {2,}.*\n {25}\S/gm)].map(
    ([, level, subject]) => `${level} ${subject}`,
  );

test('behind an API key or mutual TLS, a worker runs, logs its ids, drains on SIGTERM and reports an outage', async () => {
  const [database, temporal] = [await newDatabase(), await newTemporal()];
  const [resend, stripe, pem] = [
    await startResend(),
    await startStripe(),
    await makeCertificates(),
  ];
  const common = {
    DATABASE_URL: database.url,
    TENURE_DATA_DIR: await scratchFolder(),
    TENURE_ADMIN_KEY: ADMIN_KEY,
    TEMPORAL_TLS_SERVER_CA_CERT_PATH: pem.authority.crt,
    PUBLIC_URL: 'https://club.example.org',
    ...{
      STRIPE_SECRET_KEY: STRIPE_KEY,
      STRIPE_API_URL: stripe.url,
      STRIPE_WEBHOOK_SECRET: 'whsec_1',
    },
    ...{ RESEND_API_KEY: RESEND_KEY, RESEND_BASE_URL: resend.url, MAIL_FROM: 'club@example.org' },
  };
  const byKey = {
    ...common,
    TEMPORAL_ADDRESS: await guard(temporal.address, pem, API_KEY),
    TEMPORAL_API_KEY: API_KEY,
  };
  const unproven = { ...common, TEMPORAL_ADDRESS: await guard(temporal.address, pem) };
  const byCertificate = {
    ...unproven,
    TEMPORAL_TLS_CLIENT_CERT_PATH: pem.client.crt,
    TEMPORAL_TLS_CLIENT_KEY_PATH: pem.client.key,
  };

  const [wrongKey, noCertificate, noAttributes] = await Promise.all([
    tenure(['doctor'], { ...byKey, TEMPORAL_API_KEY: 'another' }),
    tenure(['doctor'], unproven),
    tenure(['worker'], byKey),
  ]);
  expect([wrongKey, noCertificate].map(complaints)).toEqual([
    ['FAILED Temporal'],
    ['FAILED Temporal'],
  ]);
  expect(noAttributes).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^Create these .* TenureMember \(Keyword\).*\n$/),
  });
  await registerAttributes(temporal, Object.values(ATTRIBUTES));

  const [server, worker] = await Promise.all([startPart('api', byKey), startPart('worker', byKey)]);
  const api = new Api(`http://127.0.0.1:${server.started.port}`, ADMIN_KEY);
  await api.put('config', configWith());
  await worker.logged(/were reconciled/);
  expect(await api.get('/readyz')).toEqual({ status: 'ok' });
  const examined = await tenure(['doctor'], byCertificate);
  expect([examined.code, complaints(examined)]).toEqual([0, []]);

  // A row lock keeps a request and an activity under way while both are told to stop.
  const member = await staffOf(api).member('Ada');
  const blocker = await database.pool.connect();
  await blocker.query('BEGIN; SELECT FROM mail_gate FOR UPDATE');
  const term = await staffOf(api).buy(member);
  const blocked = (count: number) =>
    eventually(async () => {
      const { rowCount } = await database.pool.query(
        `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`,
      );
      expect(rowCount).toBe(count);
    });
  const { workflowId } = await worker.logged(/term was brought up to date/);
  await blocked(1);
  await blocker.query('SELECT FROM member FOR NO KEY UPDATE');
  const edit = api.call(
    'POST',
    `terms/${term.id}/extend`,
    { months: 1 },
    { 'x-request-id': 'r-1' },
  );
  await blocked(2);
  for (const { child } of [server, worker]) child.kill('SIGTERM');
  await Promise.all([server.logged(/Stopping/), worker.logged(/Stopping/)]);
  await blocker.query('COMMIT');
  blocker.release();

  expect((await edit).status).toBe(200);
  expect([(await server.ended).code, (await worker.ended).code]).toEqual([0, 0]);
  expect(await database.prisma.message.count({ where: { state: 'sent' } })).toBe(1);
  const ids = { termId: term.id, workflowId: term.workflowId };
  expect(workflowId).toBe(term.workflowId);
  expect(worker.lines()).toContainEqual(expect.objectContaining(ids));
  expect(server.lines()).toContainEqual(
    expect.objectContaining({ ...ids, requestId: 'r-1', route: '/api/v1/terms/:id/extend' }),
  );
  expect(server.output.stderr + worker.output.stderr).not.toMatch(
    new RegExp([API_KEY, ADMIN_KEY, member].join('|')),
  );

  const { port: temporalPort } = new URL(`https://${byCertificate.TEMPORAL_ADDRESS}`);
  const lines = [await lineTo(temporalPort), await lineTo(new URL(database.url).port)];
  const healthPort = await withPort([], async (port) => port);
  const next = await startPart('worker', {
    ...byCertificate,
    TEMPORAL_ADDRESS: `localhost:${lines[0].port}`,
    DATABASE_URL: Object.assign(new URL(database.url), { port: lines[1].port }).href,
    WORKER_HEALTH_PORT: `${healthPort}`,
  });
  expect(await next.logged(/term was brought up to date/)).toMatchObject(ids);

  const health = async () => (await fetch(`http://127.0.0.1:${healthPort}`)).status;
  const isWell = () => eventually(async () => expect(await health()).toBe(200));
  await isWell();
  for (const line of lines) {
    line.cut();
    expect(await health()).toBe(503);
    line.mend();
    await isWell();
  }
}, 240_000);

test('the doctor names each thing that is wrong, says how to mend it, and shows no key', async () => {
  const office = await openOffice();
  office.on('2020-01-01');
  await office.buy(await office.member('Ada'));
  await office.database.prisma.outbox.updateMany({ data: { createdAt: new Date(0) } });
  const TENURE_DATA_DIR = await scratchFolder();
  const [ailing, unmigrated] = await Promise.all([
    tenure(['doctor'], {
      TENURE_DATA_DIR,
      DATABASE_URL: office.database.url,
      TEMPORAL_ADDRESS: (await newTemporal()).address,
      TENURE_ADMIN_KEY: 'hunter2',
      STRIPE_WEBHOOK_SECRET: 'hunter2',
      ...{ STRIPE_SECRET_KEY: 'sk_test_hunter2', STRIPE_API_URL: (await startStripe()).url },
      ...{ RESEND_API_KEY: 're_hunter2', RESEND_BASE_URL: (await startResend()).url },
      MAIL_FROM: 'club@example.org',
    }),
    tenure(['doctor'], { TENURE_DATA_DIR, DATABASE_URL: await newDatabaseUrl('template0') }),
  ]);

  expect(complaints(ailing)).toEqual([
    ...['FAILED Terms', 'FAILED Outbox', 'FAILED Mail', 'FAILED Temporal', 'FAILED Workers'],
    ...['warning Admin key', 'FAILED Stripe webhooks', 'FAILED Stripe key', 'FAILED Resend key'],
  ]);
  expect([ailing.code, (ailing.stdout + ailing.stderr).includes('hunter2')]).toEqual([1, false]);
  expect(unmigrated.stdout).toMatch(/FAILED +Migrations .*\n +Run "tenure migrate"/);
  expect(unmigrated.stdout).toMatch(/FAILED +Temporal .*\n +Run "tenure start"/);
});
