import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A built checkout of a release. Its code is found by name, since files move between releases. */
export function releaseAt(root: string) {
  const git = (...args: string[]) => execFileSync('git', args, { cwd: root }).toString().trim();
  if (git('status', '--porcelain', '--untracked-files=no'))
    throw new Error(`${root} has changes that are not committed, so it is no release.`);
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const modules = readdirSync(join(root, 'dist'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.js'))
    .map((name) => join(root, 'dist', name))
    .map((path) => ({ path, source: readFileSync(path, 'utf8') }));

  function moduleOf(name: string) {
    const declares = new RegExp(`^export (async function|function|class) ${name}\\b`, 'm');
    const found = modules.filter(({ source }) => declares.test(source));
    if (found.length !== 1)
      throw new Error(`${found.length} modules export ${name}, and one must.`);
    return found[0];
  }

  return {
    root,
    name: version.replace(/\.0$/, ''),
    commit: git('rev-parse', 'HEAD'),
    moduleOf,
    load: async (name: string) => (await import(moduleOf(name).path))[name],
  };
}

export type Release = ReturnType<typeof releaseAt>;
