import { rm } from 'node:fs/promises';

export default async function tearDown() {
  const { dataDir, postgres } = globalThis.testServer;
  await postgres.stop();
  await rm(postgres.location, { recursive: true, force: true });
  await rm(dataDir, { recursive: true, force: true });
}
