// `tenure start` in a process of its own, used over HTTP as anyone would use it.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { CONFIG } from './members.js';

const TENURE = fileURLToPath(new URL('../../dist/cli/tenure.js', import.meta.url));
const PROBES = 9;

export async function product({ url, dataDir, file, count }) {
  const { call, json, peakMb, stop } = await start(url, dataDir);
  try {
    await json('PUT', 'config', CONFIG);
    const idle = await probe(json);

    const began = performance.now();
    const { id } = await (await call('POST', 'imports', createReadStream(file))).json();
    const payments = [];
    let report;
    do {
      await setTimeout(250);
      payments.push((await pay(json, 'annual')).ms);
      [report] = (await json('GET', 'imports')).data;
    } while (report.state === 'running');
    const { active } = await json('GET', `members/member${count}@example.org/access`);
    const seconds = (performance.now() - began) / 1000;
    if (!active || report.imported !== count) throw new Error(JSON.stringify(report));
    const importMb = await peakMb();

    // By now the relay is starting the imported terms' workflows as fast as it may.
    await setTimeout(Math.min(count, 20_000));
    const busy = await probe(json);
    const { workflows, finishedAt } = await json('GET', `imports/${id}`);
    const perSecond = (workflows.started * 1000) / (Date.now() - Date.parse(finishedAt));

    const exportBegan = performance.now();
    let lines = 0;
    for await (const chunk of (await call('GET', 'exports/members.csv')).body)
      lines += chunk.filter((byte) => byte === 10).length;
    if (lines <= count) throw new Error(`The export has ${lines} lines.`);
    return {
      seconds,
      importMb,
      paymentIdleMs: idle.paymentMs,
      paymentInBatchesMs: median(payments),
      paymentInStartsMs: busy.paymentMs,
      cutoffIdleMs: idle.lateMs,
      cutoffInStartsMs: busy.lateMs,
      workflowsPerSecond: perSecond,
      exportSeconds: (performance.now() - exportBegan) / 1000,
      overallMb: await peakMb(),
    };
  } finally {
    await stop();
  }
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

async function pay(json, plan) {
  const { id } = await json('POST', 'members', { name: 'Sample Payer' });
  const began = performance.now();
  const { term } = await json('POST', 'payments', { member: id, plan });
  return { term, ms: performance.now() - began };
}

/** Buys terms of one second, and sees how late each one's workflow records its cutoff. */
async function probe(json) {
  const [payments, delays] = [[], []];
  while (payments.length < PROBES) {
    const { term, ms } = await pay(json, 'moment');
    let entry;
    while (!entry) {
      await setTimeout(200);
      const { data } = await json('GET', `audit?term=${term.id}`);
      entry = data.find(({ action }) => action === 'term.expired');
    }
    payments.push(ms);
    delays.push(Date.parse(entry.at) - Date.parse(term.cutoffAt));
  }
  return { paymentMs: median(payments), lateMs: median(delays) };
}

async function start(url, dataDir) {
  const listener = createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const { port } = listener.address();
  await once(listener.close(), 'close');

  const key = randomUUID();
  const { PATH, HOME, TENURE_TEMPORAL_BIN } = process.env;
  const settings = {
    PORT: port,
    DATABASE_URL: url,
    TENURE_DATA_DIR: dataDir,
    TENURE_ADMIN_KEY: key,
  };
  const child = spawn(process.execPath, [TENURE, 'start'], {
    env: { PATH, HOME, TENURE_TEMPORAL_BIN, LOG_LEVEL: 'error', ...settings },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const exited = once(child, 'exit');
  const origin = `http://127.0.0.1:${port}`;
  while (!(await fetch(`${origin}/readyz`).catch(() => null))?.ok) {
    if (child.exitCode !== null) throw new Error('Tenure did not start.');
    await setTimeout(200);
  }

  const call = async (method, path, body) => {
    const headers = { authorization: `Bearer ${key}` };
    const response = await fetch(`${origin}/api/v1/${path}`, {
      method,
      headers,
      body,
      duplex: 'half',
    });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response;
  };
  return {
    call,
    json: async (method, path, body) => (await call(method, path, JSON.stringify(body))).json(),
    /** The kernel's own high-water mark of resident memory. Linux only. */
    async peakMb() {
      const status = await readFile(`/proc/${child.pid}/status`, 'utf8').catch(() => '');
      return Number(/VmHWM:\s+(\d+)/.exec(status)?.[1]) / 1024;
    },
    stop: () => (child.kill(), exited),
  };
}
