import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse, stringify } from 'yaml';
import { identify } from '../../cli/embedded/process-identity.js';
import { serve } from '../support/api.js';
import { serverPids, startTenure, tenure } from '../support/command.js';
import { newDatabaseUrl } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { newTemporal } from '../support/live.js';
import { staffOf } from '../support/office.js';
import { annual, configWith } from '../support/plans.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { startStripe, STRIPE_KEY } from '../support/stripe/fake.js';
import { YEARLY } from '../support/stripe/office.js';

const oneLine = (pattern: string) => ({
  code: 1,
  stdout: '',
  stderr: expect.stringMatching(new RegExp(`^[^\\n]*${pattern}[^\\n]*\\n$`)),
});

test('it starts by itself, keeps its data through kill -9, and leaves nothing behind on Ctrl-C', async () => {
  const settings = { TENURE_DATA_DIR: join(await scratchFolder(), 'data') };
  const file = join(await scratchFolder(), 'club.yaml');
  await writeFile(file, stringify(configWith()));
  const first = await startTenure(settings);
  expect(await first.api.get('/readyz')).toEqual({ status: 'ok' });
  expect((await fetch(/Temporal UI +(\S+)/.exec(first.output.stdout)[1])).status).toBe(200);
  expect(await tenure(['start'], settings)).toEqual(oneLine('is in use by process'));

  expect((await tenure(['config', 'apply', file], settings)).stdout).toContain('+ plans.annual');
  const staff = staffOf(first.api);
  const term = await staff.buy(await staff.member('Ada'));
  first.child.kill('SIGKILL');
  await first.ended;

  const second = await startTenure(settings);
  expect(await second.api.get(`terms/${term.id}`)).toEqual(term);
  await eventually(
    async () =>
      expect(await second.api.list('messages?state=captured')).toMatchObject([
        { text: expect.stringContaining('Hello Ada') },
      ]),
    60_000,
  );
  const pids = serverPids(settings.TENURE_DATA_DIR);
  expect(pids.filter(identify)).toHaveLength(2);
  const { code, stdout, stderr } = await second.ctrlC();
  expect([code, pids.filter(identify), (stdout + stderr).includes(second.api.key)]).toEqual([
    0,
    [],
    false,
  ]);

  await writeFile(file, stringify(configWith([{ ...annual, reminders: [] }])));
  expect((await tenure(['config', 'apply', file, '--dry-run'], settings)).stdout).toBe(
    '+ plans.annual.reminders: []\nDry run: 1 change, touching 1 term. Nothing was saved.\n',
  );
  expect(parse((await tenure(['config', 'export'], settings)).stdout).plans).toEqual([
    expect.not.objectContaining({ reminders: [] }),
  ]);
}, 240_000);

test('given a database and a Temporal server it starts neither, and adopts a Stripe account', async () => {
  const stripe = await startStripe();
  stripe.subscribe({ email: 'ada@example.org', price: YEARLY });
  const settings = {
    TENURE_DATA_DIR: await scratchFolder(),
    TENURE_ADMIN_KEY: 'a-key-of-our-own',
    DATABASE_URL: await newDatabaseUrl('template0'),
    TEMPORAL_ADDRESS: (await newTemporal()).address,
    STRIPE_SECRET_KEY: STRIPE_KEY,
    STRIPE_API_URL: stripe.url,
  };
  expect(await tenure(['api'], settings)).toEqual(oneLine('Run "tenure migrate"'));
  const { api } = await startTenure(settings);
  expect(serverPids(settings.TENURE_DATA_DIR)).toEqual([]);

  await api.put('config', configWith([{ ...annual, stripePrices: [YEARLY.id] }]));
  expect((await tenure(['stripe', 'sync', '--all'], settings)).stdout).toContain(
    'Found 1 paid invoice',
  );
  await eventually(async () =>
    expect(await api.list('terms')).toMatchObject([{ autoRenews: true }]),
  );
  expect((await tenure(['stripe', 'sync'], settings)).stdout).toMatch(/Found \d+ new events/);
}, 180_000);

test('a busy port, a bad setting or a server that is not there gets one clear line', async () => {
  const TENURE_DATA_DIR = await scratchFolder();
  const { port } = new URL(await serve(() => (request) => request.socket.destroy()));
  const start = (settings) => tenure(['start'], { TENURE_DATA_DIR, ...settings });

  expect(await start({ PORT: port })).toEqual(oneLine(`Port ${port} on 127.0.0.1 is in use`));
  expect(await start({ PORT: 'eighty' })).toEqual(oneLine('PORT must be a number'));
  expect(await start({ RESEND_API_KEY: 're_secret' })).toEqual(oneLine('MAIL_FROM must be set'));
  const TEMPORAL_ADDRESS = `127.0.0.1:${port}`;
  expect(await start({ DATABASE_URL: await newDatabaseUrl(), TEMPORAL_ADDRESS })).toEqual(
    oneLine('Temporal at .* does not answer'),
  );
  const refused = await start({
    DATABASE_URL: (await newDatabaseUrl()).replace(/:[^:@]+@/, ':hunter2@'),
    TEMPORAL_ADDRESS,
  });
  expect(refused).toEqual(oneLine('The database at DATABASE_URL does not answer'));
  expect(refused.stderr).not.toContain('hunter2');
}, 180_000);
