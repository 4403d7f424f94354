import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from './scratch.js';

const BUILD = `
  const fs = require('node:fs');
  console.log('compiler chatter');
  if (fs.readFileSync('domain/term.ts', 'utf8') === 'broken') process.exit(1);
  for (const folder of ['dist', 'prisma/generated']) fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync('prisma/generated/client.ts', String(Math.random()));
  fs.appendFileSync('builds', process.env.CHECKPOINT_DISABLE);
`;
const INSTALLED_AND_BUILT = 'Installing packages...\nBuilding...\n';

let project: string;
let env: NodeJS.ProcessEnv;

function write(path: string, content: string | object): void {
  mkdirSync(dirname(join(project, path)), { recursive: true });
  writeFileSync(
    join(project, path),
    typeof content === 'string' ? content : JSON.stringify(content),
  );
}

function lockDependencyAt(version: string): void {
  write('tool/package.json', { name: 'tool', version });
  execFileSync('npm', ['install', '--package-lock-only'], { cwd: project, env });
}

const SIGN_OF_LIFE = /^.*\.\.\. \d+ s\n/gm;

/** Without the lines that only a slow machine would add. */
function setUp(): Promise<{ failed: boolean; output: string }> {
  return new Promise((resolve) => {
    execFile(process.execPath, [join(project, 'cli/set-up.js')], { env }, (error, out, err) =>
      resolve({ failed: error !== null, output: (out + err).replace(SIGN_OF_LIFE, '') }),
    );
  });
}

beforeEach(() => {
  project = scratchFolder();
  env = {
    PATH: process.env.PATH,
    HOME: process.env.HOME,
    NODE_ENV: 'production',
    npm_config_cache: join(project, '.npm'),
  };
  write('.npmrc', 'offline=true\naudit=false\nupdate-notifier=false\n');
  write('package.json', {
    type: 'module',
    engines: { node: '>=20.9' },
    scripts: { build: 'node build.cjs' },
    devDependencies: { tool: 'file:tool' },
  });
  write('tsconfig.json', { include: ['absent', 'domain', 'prisma'] });
  write('build.cjs', BUILD);
  write('domain/term.ts', 'first');
  write('cli/set-up.js', '');
  copyFileSync(new URL('../../cli/set-up.js', import.meta.url), join(project, 'cli/set-up.js'));
  lockDependencyAt('1.0.0');
});

test('it does only what has become necessary', async () => {
  expect(await setUp()).toEqual({ failed: false, output: INSTALLED_AND_BUILT });
  expect(await setUp()).toEqual({ failed: false, output: '' });

  write('domain/term.ts', 'second');
  expect((await setUp()).output).toBe('Building...\n');

  rmSync(join(project, 'prisma/generated'), { recursive: true });
  expect((await setUp()).output).toBe('Building...\n');

  const installed = readFileSync(join(project, 'node_modules/.package-lock.json'), 'utf8');
  lockDependencyAt('2.0.0');
  // Locking alone also rewrites npm's record, which pulling a new lock file would not.
  write('node_modules/.package-lock.json', installed);
  expect((await setUp()).output).toBe(INSTALLED_AND_BUILT);
});

test('runs at once build once, even past the lock of a killed run', async () => {
  const deadPid = execFileSync('sh', ['-c', 'echo $$'], { encoding: 'utf8' }).trim();
  write(`.tenure-set-up/held/${deadPid}-killed`, '');

  const runs = await Promise.all([setUp(), setUp(), setUp()]);

  expect(runs.filter((run) => run.failed)).toEqual([]);
  expect(readFileSync(join(project, 'builds'), 'utf8')).toBe('1');
});

test('a failed build shows its output, and is not taken for done', async () => {
  write('domain/term.ts', 'broken');
  const failure = { failed: true, output: expect.stringContaining('compiler chatter') as string };

  expect([await setUp(), await setUp()]).toEqual([failure, failure]);
});

test('a slow step keeps showing that it is alive', async () => {
  write(
    'build.cjs',
    `require('node:fs').mkdirSync('dist'); const wait = () => require('node:fs').existsSync('seen') || setTimeout(wait, 50); wait();`,
  );
  const child = spawn(process.execPath, [join(project, 'cli/set-up.js')], { env });
  let output = '';
  child.stdout.on('data', (text) => {
    if (/^Building.* s$/m.test((output += text))) write('seen', '');
  });
  await once(child, 'close');

  expect(output).toMatch(/^Building\.\.\.\nBuilding\.\.\. 1\d s\n/m);
});

test('an old Node is refused in one line', async () => {
  write('package.json', { type: 'module', engines: { node: '>=100.1' } });

  expect(await setUp()).toEqual({
    failed: true,
    output: `Tenure needs Node 100.1 or later, and this is ${process.versions.node}.\n`,
  });
});
