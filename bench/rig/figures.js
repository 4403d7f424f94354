import { execFileSync } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';

export function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

export const median = (values) => quantile(values, 0.5);
export const whole = (value) => Math.round(value).toLocaleString('en');
export const residentMb = (pid) =>
  Number(execFileSync('ps', ['-o', 'rss=', '-p', `${pid}`])) / 1024;
export const say = (line) => console.log(`  ${line}`);

/** Asks until the answer is truthy, and gives it. */
export async function until(what, patienceSeconds, ask, everyMs = 250) {
  const deadline = Date.now() + patienceSeconds * 1000;
  while (Date.now() < deadline) {
    const answer = await ask();
    if (answer) return answer;
    await setTimeout(everyMs);
  }
  throw new Error(`Gave up waiting until ${what}.`);
}

/**
 * Gives each contender's median rate. They take turns, so that noise falls on all alike, after a
 * long round that only warms them up: V8 goes on compiling for some ten seconds.
 */
export async function inTurns(contenders, { rounds, seconds }) {
  const entries = Object.entries(contenders);
  const rates = entries.map(() => []);
  for (const [, run] of entries) await run(2 * seconds);
  for (let round = 0; round < rounds; round += 1)
    for (const [index, [, run]] of entries.entries()) rates[index].push(await run(seconds));
  for (const [index, [name]] of entries.entries())
    say(`${name}: ${whole(median(rates[index]))} a second (${rates[index].map(whole).join('; ')})`);
  return rates.map(median);
}
