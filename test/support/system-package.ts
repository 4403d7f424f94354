import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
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
  if (onPath(name)) return onPath(name);
  if (process.getuid() !== 0 || !onPath('apt-get'))
    throw new Error(`The tests need ${name}. ${advice}`);
  const install = `apt-get update && apt-get install -y --no-install-recommends ${debianPackage}`;
  // Two test files may ask at once.
  execFileSync('flock', ['/tmp/tenure-apt.lock', 'sh', '-c', install], {
    stdio: 'ignore',
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
  return onPath(name);
}
