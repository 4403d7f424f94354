// What a built checkout offers besides HTTP, each as a flat list of names.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';

const packageOf = (root: string) => JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

const node = async (...args: string[]) =>
  (await promisify(execFile)(process.execPath, args)).stdout;

export function lostNames(kind: string, released: string[], today: string[]) {
  return released.filter((name) => !today.includes(name)).map((name) => `${kind} ${name} is gone`);
}

export async function commandsOf(root: string): Promise<string[]> {
  return JSON.parse(await node('test/upgrade/command-tree.js', root, packageOf(root).bin.tenure));
}

/** Those of `names` that are read. The parser drops a name that it does not know. */
export function settingsAmong(names: string[], readSettings: (environment) => object) {
  return names.filter((name) => name in readSettings({ [name]: '' }));
}

/** What another program can import: values, types, and the members of each. */
export async function exportsOf(root: string): Promise<string[]> {
  const { exports } = packageOf(root);
  const entry = resolve(root, exports['.'].default);
  const script = 'import(process.argv[1]).then((all) => console.log(Object.keys(all).join()))';
  const values = (await node('-e', script, entry)).trim().split(',');
  return [
    ...Object.keys(exports).map((path) => `path ${path}`),
    ...values.map((name) => `value ${name}`),
    ...declaredIn(resolve(root, exports['.'].types)),
  ];
}

export function declaredIn(file: string): string[] {
  const program = ts.createProgram([file], {
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  return checker.getExportsOfModule(module).flatMap((symbol) => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const members = checker.getPropertiesOfType(checker.getDeclaredTypeOfSymbol(target));
    const names = members.map(({ name }) => name).filter((name) => !name.includes('#'));
    return [symbol.name, ...names.map((name) => `${symbol.name}.${name}`)];
  });
}

export function migrationsOf(root: string): Record<string, string> {
  const folder = join(root, 'prisma/migrations');
  const checksum = (name: string) =>
    createHash('sha256')
      .update(readFileSync(join(folder, name, 'migration.sql')))
      .digest('hex');
  return Object.fromEntries(
    readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => [name, checksum(name)]),
  );
}
