// The built product, as separate processes with their default settings.
import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { WEBHOOK_SECRET } from './events.js';

const annual = {
  code: 'annual',
  name: 'Annual',
  price: 12000,
  term: { kind: 'rolling', length: 'P1Y' },
  grace: 'P60D',
};

/** A yearly plan with the four default reminders, which gives a group. */
export function configWith(plan = {}) {
  return {
    organisation: { name: 'Sample Club', timeZone: 'Europe/London', currency: 'usd' },
    groups: [{ code: 'members', name: 'Members', permissions: ['lessons.read'] }],
    plans: [{ ...annual, ...plan }],
    grants: [{ plan: 'annual', group: 'members' }],
  };
}

/** With `release`, it is the command of that checkout, on the tables that it makes. */
export async function openTenure(
  rig,
  { config = configWith(), settings: given = {}, release } = {},
) {
  const database = await rig.database(release && 'template0');
  const command = `${release ?? '..'}/dist/cli/tenure.js`;
  const settings = {
    DATABASE_URL: database.url,
    // The API connects on first use, and no measured request uses Temporal.
    TEMPORAL_ADDRESS: '127.0.0.1:1',
    TENURE_DATA_DIR: rig.folder,
    TENURE_ADMIN_KEY: randomUUID(),
    STRIPE_WEBHOOK_SECRET: WEBHOOK_SECRET,
    LOG_LEVEL: 'error',
    ...given,
  };
  if (release) await promisify(execFile)(process.execPath, [command, 'migrate'], { env: settings });
  const part = (name, more) =>
    rig.serve(command, [name], (port) => ({ ...settings, ...more(port) }));
  const { url, pid } = await part('api', (PORT) => ({ PORT }));

  async function call(method, path, body) {
    const response = await fetch(`${url}/api/v1/${path}`, {
      method,
      headers: { authorization: `Bearer ${settings.TENURE_ADMIN_KEY}` },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response.json();
  }
  await call('PUT', 'config', config);

  return {
    ...database,
    databaseUrl: database.url,
    url,
    pid,
    call,
    startWorker: (TEMPORAL_ADDRESS) =>
      part('worker', (WORKER_HEALTH_PORT) => ({ WORKER_HEALTH_PORT, TEMPORAL_ADDRESS })),
  };
}
