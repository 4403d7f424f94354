import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';

export async function sql(url: string, text: string): Promise<unknown[]> {
  const client = new pg.Client(url);
  try {
    await client.connect();
    return (await client.query(text)).rows as unknown[];
  } finally {
    await client.end();
  }
}

export function serverPid(dataDir: string, name: string): number {
  return Number.parseInt(readFileSync(join(dataDir, `${name}.process`), 'utf8'), 10);
}

export function familyOf(pid: number): number[] {
  const table = processes();
  const walk = (parent: number): number[] => [
    parent,
    ...table.filter((each) => each.parent === parent).flatMap((each) => walk(each.pid)),
  ];
  return walk(pid);
}

export function stillRunning(pids: number[]): number[] {
  return processes()
    .map(({ pid }) => pid)
    .filter((pid) => pids.includes(pid));
}

function processes(): { pid: number; parent: number }[] {
  return execFileSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid=', '-o', 'stat='], {
    encoding: 'utf8',
  })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state?.startsWith('Z'))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}
