import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

export function onPath(name: string) {
  return [...process.env.PATH.split(delimiter), '/usr/sbin']
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/** Root on Debian is a container or a build machine, where nobody is there to install it. */
export function needProgram(
  name: string,
  debianPackage: string,
  advice = `Install ${debianPackage}.`,
) {
  if (!onPath(name)) apt(`install -y --no-install-recommends ${debianPackage}`, name, advice);
  return onPath(name);
}

/** Like `needProgram`, but only unpacked, since installing it would start a system service. */
export function needServer(name: string, path: string) {
  const folder = join(tmpdir(), `tenure-${name}`);
  const program = onPath(name) ?? join(folder, path);
  if (!existsSync(program)) {
    mkdirSync(folder, { recursive: true });
    apt(`download ${name} && dpkg -x ${name}_*.deb .`, name, `Install ${name}.`, folder);
  }
  return program;
}

function apt(command: string, name: string, advice: string, cwd?: string) {
  if (process.getuid() !== 0 || !onPath('apt-get'))
    throw new Error(`The tests need ${name}. ${advice}`);
  // Two test files may ask at once.
  execFileSync(
    'flock',
    ['/tmp/tenure-apt.lock', 'sh', '-c', `apt-get update && apt-get ${command}`],
    {
      cwd,
      stdio: 'ignore',
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    },
  );
}
