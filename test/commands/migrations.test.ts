import { spawnSync } from 'node:child_process';
import { newDatabaseUrl } from '../support/database.js';

test('the migrations make the database that the schema describes', async () => {
  const args =
    'migrate diff --config prisma/prisma.config.ts --from-config-datasource --to-schema prisma/schema'.split(
      ' ',
    );
  const env = { ...process.env, DATABASE_URL: await newDatabaseUrl(), CHECKPOINT_DISABLE: '1' };
  const { stdout } = spawnSync(process.execPath, ['node_modules/prisma/build/index.js', ...args], {
    env,
    encoding: 'utf8',
  });
  expect(stdout.trim()).toBe('No difference detected.');
});
