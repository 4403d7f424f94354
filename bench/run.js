// npm run bench -- [row ...] [--scale 0.1] [--rounds 3] [--seconds 5]. docs/performance.md gives the method.
import { cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { installPeers } from './rig/install.js';
import { openRig } from './rig/rig.js';

const ROWS = [
  'burst',
  'webhooks',
  'access',
  'check',
  'lateness',
  'actions',
  'rush',
  'memory',
  'import',
  'books',
  'report',
  'search',
  'console',
  'statements',
  'announcement',
  'reminders',
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    scale: { type: 'string', default: '1' },
    rounds: { type: 'string', default: '3' },
    seconds: { type: 'string', default: '5' },
  },
});
const [scale, rounds, seconds] = [values.scale, values.rounds, values.seconds].map(Number);
if (positionals.some((name) => !ROWS.includes(name)) || !(scale > 0 && rounds > 0 && seconds > 0)) {
  console.error(`The rows are ${ROWS.join(', ')}. --scale, --rounds and --seconds take a number.`);
  process.exit(2);
}
const sized = (full) => Math.max(Math.round(full * scale), 10);

function judge({ what, value, atLeast, atMost }) {
  const met = atLeast === undefined ? value <= atMost : value >= atLeast;
  const target = atLeast === undefined ? `at most ${atMost}` : `at least ${atLeast}`;
  console.log(`  ${met ? 'met   ' : 'MISSED'} ${Number(value.toFixed(2))} ${what} (${target})`);
  if (!met) process.exitCode = 1;
}

installPeers();
const rig = await openRig();
let closing;
const close = () => (closing ??= rig.close());
for (const signal of ['SIGINT', 'SIGTERM'])
  process.once(signal, () => close().finally(() => process.exit(1)));
console.log(`${cpus().length} cores, ${cpus()[0].model}; Node ${process.versions.node}`);
try {
  for (const name of positionals.length > 0 ? positionals : ROWS) {
    console.log(`\n${name} (load average ${loadavg()[0].toFixed(1)})`);
    const { measure } = await import(`./rows/${name}.js`);
    try {
      (await rig.within(() => measure(rig, { sized, rounds, seconds }))).forEach(judge);
    } catch (error) {
      console.log(`  FAILED ${error.stack}`);
      process.exitCode = 1;
    }
  }
} finally {
  await close();
}
