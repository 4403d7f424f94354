// Runs before anything is installed or compiled, so it may use nothing but Node itself.
import { spawn } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const GENERATED = 'prisma/generated';
const STAMP = 'dist/.built-from';
const LOCK = '.tenure-set-up';
const HEARTBEAT_MS = 1_000;
const SILENCE_MS = 30_000;

function readJson(path) {
  return JSON.parse(fs.readFileSync(path, 'utf8'));
}

function checkNode() {
  const wanted = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(wanted, 'en', { numeric: true }) >= 0) return;
  throw new Error(`Tenure needs Node ${wanted} or later, and this is ${process.versions.node}.`);
}

// npm writes its record last, so an interrupted install has none.
function isInstalled() {
  const record = 'node_modules/.package-lock.json';
  if (!fs.existsSync(record)) return false;
  const wanted = readJson('package-lock.json').packages;
  const present = readJson(record).packages;
  const paths = Object.keys({ ...wanted, ...present }).filter(Boolean);
  return paths.every((path) => {
    const [want, have] = [wanted[path], present[path]];
    // The lock file lists the optional packages of every platform.
    if (!have) return want.optional;
    return (
      want &&
      want.version === have.version &&
      (!want.integrity || want.integrity === have.integrity)
    );
  });
}

function filesUnder(path) {
  const found = fs.statSync(path, { throwIfNoEntry: false });
  if (!found || path === GENERATED) return [];
  if (!found.isDirectory()) return [path];
  const names = fs.readdirSync(path).filter((name) => !name.startsWith('.'));
  return names.sort().flatMap((name) => filesUnder(join(path, name)));
}

// By content: a checkout or a copy changes file times either way.
function fingerprint() {
  const inputs = [
    'package.json',
    'package-lock.json',
    'tsconfig.json',
    ...readJson('tsconfig.json').include,
  ];
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesUnder))
    hash.update(`\0${file}\0`).update(fs.readFileSync(file));
  return hash.digest('hex');
}

function stampFor(sources) {
  return `${sources} generated=${fs.existsSync(GENERATED)}\n`;
}

function isBuilt() {
  return fs.existsSync(STAMP) && fs.readFileSync(STAMP, 'utf8') === stampFor(fingerprint());
}

// As process/show-progress.ts does, which is not compiled yet.
async function showProgress(doing, work) {
  const { stdout } = process;
  const start = Date.now();
  const tick = () => {
    const line = `${doing}... ${Math.round((Date.now() - start) / 1000)} s`;
    stdout.write(stdout.isTTY ? `\r${line}` : `${line}\n`);
  };
  stdout.write(stdout.isTTY ? `${doing}...` : `${doing}...\n`);
  const timer = setInterval(tick, stdout.isTTY ? 1000 : 10_000);
  try {
    return await work;
  } finally {
    clearInterval(timer);
    if (stdout.isTTY) stdout.write('\n');
  }
}

async function npm(doing, args) {
  const child = spawn('npm', args, {
    env: { ...process.env, CHECKPOINT_DISABLE: '1', TENURE_SETTING_UP: '1' },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = [];
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => output.push(chunk));
  const [code] = await showProgress(doing, once(child, 'close'));
  if (code !== 0)
    throw new Error(`${Buffer.concat(output)}\nSet-up stopped: npm ${args.join(' ')} failed.`);
}

function isAbandoned(claim) {
  try {
    process.kill(Number.parseInt(claim, 10), 0);
  } catch (error) {
    if (error.code !== 'EPERM') return true;
  }
  // The pid may have passed to another process; only the real holder keeps touching its claim.
  const touched = fs.statSync(join(LOCK, 'held', claim), { throwIfNoEntry: false });
  return !touched || Date.now() - touched.mtimeMs > SILENCE_MS;
}

// A rename replaces only an empty folder, and a dead claim is removed by name: one run wins.
function tryLock(claim) {
  const [mine, held] = [join(LOCK, claim), join(LOCK, 'held')];
  fs.mkdirSync(mine, { recursive: true });
  fs.writeFileSync(join(mine, claim), '');
  try {
    fs.renameSync(mine, held);
    return true;
  } catch (error) {
    fs.rmSync(mine, { recursive: true });
    if (error.code !== 'ENOTEMPTY' && error.code !== 'EEXIST') throw error;
  }
  for (const dead of fs.readdirSync(held).filter(isAbandoned))
    fs.rmSync(join(held, dead), { force: true });
  return false;
}

async function alone(work) {
  const claim = `${process.pid}-${randomUUID()}`;
  for (let tries = 1; !tryLock(claim); tries++) {
    if (tries === 5) console.log('Waiting for another set-up in this folder...');
    await sleep(200);
  }
  const file = join(LOCK, 'held', claim);
  const heartbeat = setInterval(
    () => fs.utimes(file, new Date(), new Date(), () => {}),
    HEARTBEAT_MS,
  );
  try {
    await work();
  } finally {
    clearInterval(heartbeat);
    fs.rmSync(file, { force: true });
  }
}

async function installAndBuild() {
  if (!isInstalled())
    await npm('Installing packages', ['ci', '--include=dev', '--no-audit', '--loglevel=error']);
  if (isBuilt()) return;
  // Taken first, so that an edit made during the build causes another.
  const sources = fingerprint();
  fs.rmSync(STAMP, { force: true });
  await npm('Building', ['run', 'build']);
  fs.writeFileSync(STAMP, stampFor(sources));
}

try {
  process.chdir(fileURLToPath(new URL('..', import.meta.url)));
  checkNode();
  // npm runs this file again, as `prepare`, at the end of the install that it starts.
  const nested = process.env.TENURE_SETTING_UP;
  if (!nested && (!isInstalled() || !isBuilt())) await alone(installAndBuild);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
