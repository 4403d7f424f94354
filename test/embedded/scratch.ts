import { mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const cleanUps: (() => unknown)[] = [];

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

export function afterTest(cleanUp: () => unknown): void {
  cleanUps.push(cleanUp);
}

/** A folder that only its owner can enter, which for root is the hard case. */
export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'tenure-embedded-')));
  afterTest(() => {
    for (const name of readdirSync(folder)) removeRelocated(join(folder, name, 'postgres'));
    rmSync(folder, { recursive: true, force: true });
  });
  return folder;
}

export function stoppedAfterTest<Server extends { stop(): Promise<void> }>(server: Server): Server {
  afterTest(() => server.stop());
  return server;
}

function removeRelocated(entry: string): void {
  try {
    rmSync(realpathSync(entry), { recursive: true });
  } catch {
    // Not a data folder, or one that never had a database.
  }
}
