// The made-up members that both the import and the floor are given.
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';

const DAY_MS = 86_400_000;
const TODAY = Math.floor(Date.now() / DAY_MS) * DAY_MS;

const BOATS = ['Single', 'Pair', 'Eight'];

const isoDay = (time) => new Date(time).toISOString().slice(0, 10);
const plan = (code, term) => ({ code, name: code, price: 12000, term, grace: 'P30D' });

export const CONFIG = {
  organisation: { name: 'Sample Club', timeZone: 'Europe/London', currency: 'gbp' },
  chapters: ['north', 'south'].map((code) => ({ code, name: code })),
  fields: [
    { code: 'boat', label: 'Boat', type: 'choice', choices: BOATS },
    { code: 'weight', label: 'Weight', type: 'number' },
    { code: 'swims', label: 'Can swim', type: 'yesNo' },
    { code: 'checked', label: 'Checked on', type: 'date' },
    { code: 'next-of-kin', label: 'Next of kin' },
    { code: 'kin-phone', label: 'Their phone', type: 'phone' },
    { code: 'locker', label: 'Locker' },
  ],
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
      // Above those of the members that the run adds by itself.
      number: 10_000 + number,
      email: `member${number}@example.org`,
      name: `Sample Member ${number}`,
      plan: below(5) ? 'annual' : 'student',
      chapter: below(2) ? 'north' : 'south',
      joined: isoDay(end - (365 + below(7000)) * DAY_MS),
      start: new Date(end - 365 * DAY_MS),
      end: new Date(end),
      fields: {
        phone: `01632 ${100_000 + below(900_000)}`,
        address: `${1 + below(200)} Sample Street ${below(5000)}`,
        'birth-date': isoDay(TODAY - (8000 + below(20_000)) * DAY_MS),
        boat: BOATS[below(3)],
        weight: 50 + below(50),
        swims: below(9) > 0,
        checked: isoDay(TODAY - below(1000) * DAY_MS),
        'next-of-kin': `Sample Relative ${below(count)}`,
        'kin-phone': `07700 ${100_000 + below(900_000)}`,
        locker: `L${below(1000)}`,
      },
    };
  }
}

export async function writeMembers(path, count) {
  const written = (value) => String(value).replace(/^(\d{4})-(\d\d)-(\d\d)$/, '$3/$2/$1');
  const own = CONFIG.fields.map(({ label }) => label);
  function* lines() {
    yield `Member number,Email,Name,Plan,Chapter,Joined,Expires,Phone,Address,Date of birth,${own}\r\n`;
    for (const { number, email, name, plan, chapter, joined, end, fields } of members(count)) {
      const cells = [
        number,
        email,
        name,
        plan,
        chapter,
        joined,
        isoDay(end),
        ...Object.values(fields),
      ];
      yield `${cells.map(written)}\r\n`;
    }
  }
  await pipeline(lines, createWriteStream(path));
}
