import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { claimDataFolder } from '../../cli/embedded/data-folder.js';
import { scratchFolder } from './scratch.js';

test('a new folder is private, and one that exists keeps its permissions', async () => {
  const [fresh, shared] = [join(scratchFolder(), 'a/b'), scratchFolder()];
  chmodSync(shared, 0o750);
  await claimDataFolder(fresh);
  await claimDataFolder(shared);

  expect([fresh, shared].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o750]);
});

test('a folder is refused until its holder lets go', async () => {
  const dir = scratchFolder();
  const first = await claimDataFolder(dir);
  await expect(claimDataFolder(dir)).rejects.toThrow(`${dir} is in use by process ${process.pid}.`);

  await first.release();
  await (await claimDataFolder(dir)).release();
  expect(readdirSync(dir)).toEqual([]);
});

test('one of many starts takes over from a holder whose pid has been used again', async () => {
  const dir = scratchFolder();
  await claimDataFolder(dir);
  const [claim = ''] = readdirSync(join(dir, 'lock'));
  renameSync(join(dir, 'lock', claim), join(dir, 'lock', claim.replace('@', '@earlier')));

  const starts = await Promise.allSettled(Array.from({ length: 20 }, () => claimDataFolder(dir)));

  const refusals = starts.flatMap((start) =>
    start.status === 'rejected' ? String(start.reason) : [],
  );
  expect(refusals).toEqual(Array(19).fill(expect.stringContaining('is in use')));
});

test('a copy of a folder in use is free', async () => {
  const [original, copy] = [scratchFolder(), join(scratchFolder(), 'copy')];
  await claimDataFolder(original);
  cpSync(original, copy, { recursive: true });

  expect((await claimDataFolder(copy)).path).toBe(copy);
});

test.each(['file', 'file/below'])('%s is refused in one line', async (name) => {
  const dir = scratchFolder();
  writeFileSync(join(dir, 'file'), '');

  await expect(claimDataFolder(join(dir, name))).rejects.toThrow(
    /^The data folder .* is a file.*$/,
  );
});

// Root can write anywhere.
(process.getuid?.() === 0 ? test.skip : test)(
  'a read-only folder is refused in one line',
  async () => {
    const dir = join(scratchFolder(), 'data');
    mkdirSync(dir, { mode: 0o500 });

    await expect(claimDataFolder(dir)).rejects.toThrow(/^The data folder .* cannot be written.*$/);
  },
);
