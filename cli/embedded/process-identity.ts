import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** A pid and when it started. Pids are used again, so a pid alone proves nothing. */
export type ProcessIdentity = `${number}@${string}`;

/** Undefined when no such process is running. */
export function identify(pid: number): ProcessIdentity | undefined {
  try {
    const { state, started } = process.platform === 'linux' ? readProc(pid) : askPs(pid);
    const awaitsReaping = /^[ZX]/.test(state);
    return awaitsReaping ? undefined : `${pid}@${started}`;
  } catch {
    return undefined;
  }
}

export function pidOf(identity: string): number {
  return Number.parseInt(identity, 10);
}

export function isRunning(identity: string): boolean {
  return identify(pidOf(identity)) === identity;
}

function readProc(pid: number): { state: string; started: string } {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  // The command's name comes first, in brackets, and may itself hold spaces and brackets.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
  return { state: fields[0] ?? '', started: `${boot}-${fields[19]}` };
}

function askPs(pid: number): { state: string; started: string } {
  const line = execFileSync('/bin/ps', ['-o', 'stat=', '-o', 'lstart=', '-p', String(pid)], {
    encoding: 'utf8',
    env: { LC_ALL: 'C', TZ: 'UTC' },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [state = '', ...started] = line.trim().split(/[\s:]+/);
  return { state, started: started.join('-') };
}
