// What goes wrong, and when.
import { setTimeout } from 'node:timers/promises';
import type { Cluster, Part } from './cluster.js';
import { diceOf } from './dice.js';

export type Tally = Record<string, number>;

const count = (tally: Tally, what: string) => (tally[what] = (tally[what] ?? 0) + 1);

/** Each kind of fault comes in turn, so that even a short run meets them all. */
export function upsetFakes({ mail, stripe }: Cluster, seed: string, tally: Tally) {
  function now<Fault>(name: string, share: number, faults: Record<string, Fault>) {
    const dice = diceOf(`${seed}/${name}`);
    const kinds = dice.shuffle(Object.keys(faults));
    let met = 0;
    return () => {
      if (met >= kinds.length && !dice.chance(share)) return undefined;
      const kind = kinds[met++ % kinds.length];
      count(tally, `${name} ${kind}`);
      return faults[kind];
    };
  }
  mail.fault = now('mail', 0.1, {
    fails: { status: 500, name: 'internal_server_error' },
    throttles: { status: 429, name: 'rate_limit_exceeded', retryAfter: 1 },
    hangs: 'hang',
    'loses the reply': 'lose-reply',
    'times out': 'time-out',
  } as const);
  stripe.fault = now('Stripe', 0.15, {
    fails: 500,
    throttles: 429,
    hangs: 'hang',
    'loses the reply': 'lose-reply',
  } as const);
}

export function calmFakes({ mail, stripe }: Cluster) {
  mail.failNext();
  stripe.failNext();
}

/** Gives the blows of a run: in each round, every kind of part is killed once and brought back. */
export function blowsOf(cluster: Cluster, seed: string, rounds: number, tally: Tally) {
  const dice = diceOf(`${seed}/kills`);
  const parts: Record<string, Part[]> = {
    API: cluster.apis,
    worker: cluster.workers,
    Temporal: [cluster.temporal],
    PostgreSQL: [cluster.postgres],
  };
  return Array.from({ length: rounds }, () => dice.shuffle(Object.keys(parts)))
    .flat()
    .map((kind) => {
      const [part, delay] = [dice.pick(parts[kind]), dice.between(200, 1000)];
      const outage = dice.between(200, 3000);
      return async () => {
        await setTimeout(delay);
        await part.kill();
        count(tally, `kill -9 ${kind}`);
        await setTimeout(outage);
        await part.start();
      };
    });
}
