// One PostgreSQL for the whole run, with a migrated database that each test copies.
// Jest runs this file untransformed, so it uses the build.
import { mkdtemp, statfs } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres } from '../../dist/cli/embedded/postgres.js';
import { findTemporalBinary } from '../../dist/cli/embedded/temporal-binary.js';
import { migrate } from '../../dist/cli/parts/migrate.js';
import { connect } from '../../dist/prisma/database.js';
import { BUNDLE_PATH } from '../../dist/workers/bundle.js';

// Each test makes a database, and in memory that waits for no disk. A container's may be too small.
async function quickFolder() {
  const memory = await statfs('/dev/shm').catch(() => null);
  return memory && memory.bavail * memory.bsize > 4e9 ? '/dev/shm' : tmpdir();
}

export default async function setUp() {
  const dataDir = await mkdtemp(join(await quickFolder(), 'tenure-tests-'));
  const postgres = await startPostgres({ dataDir });
  globalThis.testServer = { dataDir, postgres };

  const database = connect(postgres.url, () => {});
  await migrate(database, postgres.url);
  await database.close();

  process.env.TEST_DATABASE_URL = postgres.url;
  process.env.TEST_BUNDLE = BUNDLE_PATH;
  process.env.TEST_TEMPORAL = await findTemporalBinary('temporal', process.env.TENURE_TEMPORAL_BIN);
  process.env.TEST_TIME_SKIPPER = await findTemporalBinary('temporal-test-server');
}
