// Builds the Temporal server that docker-compose.yml names, once, and prints the folder that has it.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'yaml';
import { userCache, withStaging } from '../../dist/cli/embedded/files.js';

const MODULE = 'go.temporal.io/server';
const PROGRAMS = { 'temporal-server': 'cmd/server', 'temporal-sql-tool': 'cmd/tools/sql' };

const { services } = parse(readFileSync('docker-compose.yml', 'utf8'), { merge: true });
const [, version] = services.temporal.image.split(':');
const folder = join(userCache(), `temporal-server-${version}-${process.arch}`);

async function build(staging) {
  const env = { ...process.env, CGO_ENABLED: '0', GOFLAGS: '-mod=mod -buildvcs=false' };
  const go = (...args) =>
    execFileSync('go', args, { cwd: staging, env, stdio: ['ignore', 'pipe', 'inherit'] });
  go('mod', 'init', 'scratch');
  go('get', `${MODULE}@v${version}`);
  for (const [name, path] of Object.entries(PROGRAMS)) {
    const lean = ['-tags=disable_grpc_modules', '-gcflags=all=-dwarf=false', '-ldflags=-s -w'];
    go('build', ...lean, '-o', name, `${MODULE}/${path}`);
  }
  // A copy, since Go's own cache may be cleaned, and a writable one, so that it can be deleted.
  const source = String(go('list', '-m', '-f', '{{.Dir}}', MODULE)).trim();
  execFileSync('cp', ['-R', join(source, 'schema'), staging]);
  execFileSync('chmod', ['-R', 'u+w', staging]);
  await rename(staging, folder);
}

if (!existsSync(folder)) {
  console.error(`Building Temporal ${version} into ${folder}. This takes some minutes, once.`);
  await withStaging(userCache(), build).catch((error) => {
    throw error.path === 'go' ? new Error('This test needs Go: https://go.dev/doc/install') : error;
  });
}
console.log(folder);
