import { access, mkdir, mkdtemp, readFile, rm, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException | undefined)?.code ?? '');
}

/** For `.catch()`, where these errors mean that there is nothing to do. */
export function ignore(...codes: string[]): (error: unknown) => undefined {
  return (error) => {
    if (!hasCode(error, ...codes)) throw error;
  };
}

export async function exists(path: string): Promise<boolean> {
  return access(path).then(
    () => true,
    () => false,
  );
}

export async function readIfPresent(path: string): Promise<string | undefined> {
  return (await readFile(path, 'utf8').catch(ignore('ENOENT')))?.trim();
}

/** Survives a move but not a copy: what a copy says about running processes is not about it. */
export async function folderIdentity(path: string): Promise<string> {
  return String((await stat(path, { bigint: true })).ino);
}

export function userCache(): string {
  const usual = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
  return join(process.env.XDG_CACHE_HOME || join(homedir(), usual), 'tenure');
}

/** Work is done aside and renamed into `parent`, so that no other process sees half of it. */
export async function withStaging<T>(
  parent: string,
  work: (staging: string) => Promise<T>,
): Promise<T> {
  await mkdir(parent, { recursive: true });
  const staging = await mkdtemp(join(parent, '.staging-'));
  try {
    return await work(staging);
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}
