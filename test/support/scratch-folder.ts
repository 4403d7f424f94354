import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { closeLater } from './cleanup.js';

export async function scratchFolder() {
  const path = await mkdtemp(join(tmpdir(), 'tenure-test-'));
  closeLater(() => rm(path, { recursive: true, force: true }));
  return path;
}
