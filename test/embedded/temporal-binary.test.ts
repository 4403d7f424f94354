import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findTemporalBinary } from '../../cli/embedded/temporal-binary.js';
import { afterTest, scratchFolder } from './scratch.js';

const python = spawnSync('python3', ['-c', 'import pip, sys; print(sys.executable)'], {
  encoding: 'utf8',
}).stdout?.trim();

let home: string;

beforeEach(() => {
  home = scratchFolder();
  mkdirSync(join(home, 'bin'));
  const before = process.env;
  afterTest(() => (process.env = before));
  process.env = {
    HOME: home,
    PATH: join(home, 'bin'),
    XDG_CACHE_HOME: join(home, 'cache'),
    PIP_CONFIG_FILE: '/dev/null',
    PIP_NO_INDEX: '1',
    PIP_FIND_LINKS: home,
  };
});

function executable(path: string): string {
  writeFileSync(path, '#!/bin/sh\n', { mode: 0o755 });
  return path;
}

function cacheFolder(): string {
  return join(home, 'cache/tenure', ...readdirSync(join(home, 'cache/tenure')));
}

test('the setting beats PATH, which beats the cache, and with none it says how to install', async () => {
  await expect(findTemporalBinary('temporal')).rejects.toThrow(
    /^Could not .* Install the Temporal CLI.*$/,
  );

  const cached = executable(join(cacheFolder(), 'temporal'));
  expect(await findTemporalBinary('temporal')).toBe(cached);

  const installed = executable(join(home, 'bin/temporal'));
  expect(await findTemporalBinary('temporal')).toBe(installed);

  const chosen = executable(join(home, 'chosen'));
  expect(await findTemporalBinary('temporal', chosen)).toBe(chosen);
});

test('a wrong setting is an error, even with a binary on PATH', async () => {
  executable(join(home, 'bin/temporal'));

  await expect(findTemporalBinary('temporal', home)).rejects.toThrow(
    `TENURE_TEMPORAL_BIN is ${home}, which is not an executable file.`,
  );
});

(python ? test : test.skip)(
  'a wheel with the wrong hash stops the start and is not kept',
  async () => {
    symlinkSync(python, join(home, 'bin/python3'));
    const pins = readFileSync(
      new URL('../../cli/embedded/temporal-wheels.txt', import.meta.url),
      'utf8',
    );
    for (const [, name = '', version] of pins.matchAll(/^(\S+)==(\S+)/gm)) {
      writeFileSync(
        join(home, `${name.replaceAll('-', '_')}-${version}-py3-none-any.whl`),
        'altered',
      );
    }

    await expect(findTemporalBinary('temporal')).rejects.toThrow('does not match the hashes');
    expect(readdirSync(cacheFolder())).toEqual([]);
  },
);
