// The made-up members that both the import and the floor are given.
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';

const DAY_MS = 86_400_000;
const TODAY = Math.floor(Date.now() / DAY_MS) * DAY_MS;

const plan = (code, term) => ({ code, name: code, price: 12000, term, grace: 'P30D' });

export const CONFIG = {
  organisation: { name: 'Sample Club', timeZone: 'Europe/London', currency: 'gbp' },
  chapters: ['north', 'south'].map((code) => ({ code, name: code })),
  plans: [
    plan('annual', { kind: 'rolling', length: 'P1Y' }),
    plan('student', { kind: 'rolling', length: 'P1Y' }),
    { ...plan('moment', { kind: 'rolling', length: 'PT1S' }), grace: 'P0D', reminders: [] },
  ],
};

/** About a quarter have lapsed, and hardly two share both their dates. The last one has access. */
export function* members(count) {
  let seed = 7;
  const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
  for (let number = 1; number <= count; number += 1) {
    const end = TODAY + (number === count ? 100 : below(530) - 165) * DAY_MS;
    yield {
      email: `member${number}@example.org`,
      name: `Sample Member ${number}`,
      plan: below(5) ? 'annual' : 'student',
      chapter: below(2) ? 'north' : 'south',
      start: new Date(end - (365 + below(7000)) * DAY_MS),
      end: new Date(end),
    };
  }
}

export async function writeMembers(path, count) {
  const day = (date) => date.toISOString().slice(0, 10).split('-').reverse().join('/');
  function* lines() {
    yield 'Email,Name,Plan,Chapter,Joined,Expires\r\n';
    for (const { email, name, plan, chapter, start, end } of members(count))
      yield `${email},${name},${plan},${chapter},${day(start)},${day(end)}\r\n`;
  }
  await pipeline(lines, createWriteStream(path));
}
