// node bench/import/run.js [--rows 10000,100000] [--rounds 3]. docs/import.md gives the method.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { startPostgres } from '../../dist/cli/embedded/postgres.js';
import { migrate } from '../../dist/cli/parts/migrate.js';
import { connect } from '../../dist/prisma/database.js';
import { floor } from './floor.js';
import { writeMembers } from './members.js';
import { median, product } from './product.js';

const { values } = parseArgs({
  options: {
    rows: { type: 'string', default: '10000,100000' },
    rounds: { type: 'string', default: '3' },
  },
});
const sizes = values.rows.split(',').map(Number);
const folder = await mkdtemp(join(tmpdir(), 'tenure-bench-'));
const postgres = await startPostgres({ dataDir: folder });

async function administer(name, work) {
  const url = Object.assign(new URL(postgres.url), { pathname: name }).href;
  const database = connect(url, () => {});
  return work(database, url).finally(() => database.close());
}

/** Each run gets an empty database, and no dirty pages from the run before. */
function inNewDatabase(work) {
  return administer('postgres', async ({ pool }) => {
    await pool.query('CREATE DATABASE bench TEMPLATE tenure');
    await pool.query('CHECKPOINT');
    const result = await administer('bench', (_, url) => work(url));
    await pool.query('DROP DATABASE bench WITH (FORCE)');
    return result;
  });
}

async function measure(count) {
  const dataDir = await mkdtemp(join(folder, 'run-'));
  const file = join(dataDir, 'members.csv');
  await writeMembers(file, count);
  const floorSeconds = await inNewDatabase((url) => floor(url, count));
  const figures = await inNewDatabase((url) => product({ url, dataDir, file, count }));
  const { seconds } = figures;
  console.error(
    `${count} rows: floor ${floorSeconds.toFixed(1)} s, import ${seconds.toFixed(1)} s`,
  );
  return { floorSeconds, timesFloor: seconds / floorSeconds, ...figures };
}

function report(runs) {
  const table = {};
  for (const [count, rounds] of runs) {
    for (const figure of Object.keys(rounds[0])) {
      const middle = median(rounds.map((round) => round[figure]));
      table[figure] = { ...table[figure], [count]: Number(middle.toFixed(1)) };
    }
  }
  console.table(table);
  const [small, large] = [sizes[0], sizes.at(-1)];
  const growth = (figure) => table[figure][large] / table[figure][small];
  const goals = [
    ['times the floor', table.timesFloor[large], 10],
    ['MB at the peak', table.importMb[large], 512],
  ];
  if (large === small * 10) {
    goals.push(['times the time for ten times the rows', growth('seconds'), 12]);
    goals.push(['times the memory for ten times the rows', growth('importMb'), 2]);
  }
  for (const [what, value, most] of goals) {
    console.log(
      `${value <= most ? 'met   ' : 'MISSED'} ${value.toFixed(1)} ${what} (at most ${most})`,
    );
    if (!(value <= most)) process.exitCode = 1;
  }
}

try {
  await administer('tenure', migrate);
  const runs = new Map(sizes.map((count) => [count, []]));
  for (let round = 0; round < Number(values.rounds); round += 1)
    for (const count of sizes) runs.get(count).push(await measure(count));
  report(runs);
} finally {
  await postgres.stop();
  await rm(folder, { recursive: true, force: true });
}
