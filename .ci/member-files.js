// Imports member files that once went wrong into a real `tenure start`. Usage: node member-files.js FOLDER
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startTenure, until } from './start-tenure.js';

const END = '2031-12-31';
/** By the start of a file's name: the members that it adds with their last days, or why it stops. */
const RIGHT = {
  '01': 'Iris Vale',
  '02': `Mia Cole ${END}; Sam Cole ${END}; Pat Cole life`,
  '03': `Peter Petersen ${END}; Will Williams ${END}; Ann Reed ${END}`,
  '04': `John Marsh ${END}; John Marsh 2025-12-31`,
  '05': 'Ann Reed 2031-03-01; Cy Ng 2031-06-01',
  '06': `Ann Reed ${END}; Bo Lee ${END}`,
  '07': 'Ann Reed opted-out',
  '08': 'Ann Reed opted-out 2031-02-28; Bo Lee cancelled; Cy Ng cancelled',
  '09': `Ann Reed ${END}`,
  10: '',
  11: `Ann Reed ${END}`,
  12: 'dates_half_converted',
  13: 'sheet_required',
  14: `ann14@example.org ${END}`,
  15: `Ann Reed ${END}`,
  16: 'Robert "Bob" Lee 2031-04-02',
  '17a': `Olive Oak ${END}`,
  '17b': '',
  20: `Ann Reed ${END}; Bo Lee ${END}; Cy Ng ${END}`,
  21: ['Ed', 'Fay', 'Gus', 'Hal', 'Ida'].map((name) => `${name} Ash ${END}`).join('; '),
  22: 'Ann Reed 2027-03-13; Bo Lee 2027-09-19',
  23: `Ann Reed ${END}; Bo Lee ${END}; Cy Ng 2031-08-31`,
  24: `Jörg Müller ${END}`,
  25: `Élise Durand ${END}`,
  26: `Ute Kern 2031-03-31; Jan Berg 2031-03-31; Eva Alt ${END}`,
  27: 'Ann Reed 2027-03-01',
  28: `Ann Reed ${END}`,
  29: `Mia Cole ${END}; pat29@example.org`,
  30: `Ann Reed ${END}`,
  31: `Ann Reed; Bo Lee ${END}`,
  32: 'Ann Reed 2024-12-31 2025-12-31 2026-12-31; Bo Lee 2024-12-31',
  33: 'file_unreadable',
  34: `Ann Reed ${END}`,
  40: `Ann Reed ${END}`,
  41: 'Ann Reed',
};
const OPTIONS = { '06': `plan=annual&lastDay=${END}`, 32: 'plan=calendar', 41: 'membersOnly=true' };
const TERMS = {
  annual: { kind: 'rolling', length: 'P1Y' },
  junior: { kind: 'rolling', length: 'P1Y' },
  monthly: { kind: 'rolling', length: 'P1M' },
  life: { kind: 'lifetime' },
  calendar: { kind: 'fixed', length: 'P1Y', starts: '01-01' },
  season: { kind: 'fixed', length: 'P1Y', starts: '09-01' },
};

const [folder] = process.argv.slice(2);
const key = 'member-files-admin-key';
const tenure = startTenure({ TENURE_ADMIN_KEY: key });

try {
  const url = await tenure.url();
  const headers = { authorization: `Bearer ${key}` };
  const call = async (method, path, body) =>
    (await fetch(`${url}/api/v1/${path}`, { method, body, headers })).json();
  const list = async (path) => (await call('GET', `${path}?limit=500`)).data;
  const plans = Object.entries(TERMS).map(([code, term]) => ({
    code,
    name: code,
    price: 3000,
    term,
  }));
  await call(
    'PUT',
    'config',
    JSON.stringify({ organisation: { name: 'Club', timeZone: 'UTC', currency: 'usd' }, plans }),
  );

  const names = readdirSync(folder);
  const known = new Set();
  for (const [start, right] of Object.entries(RIGHT).sort()) {
    const name = names.find((each) => each.startsWith(`${start}-`));
    const { id, code } = await call(
      'POST',
      `imports?${OPTIONS[start] ?? ''}`,
      readFileSync(join(folder, name)),
    );
    const report =
      id &&
      (await until(`${name} is imported`, async () => {
        const now = await call('GET', `imports/${id}`);
        return now.state !== 'running' && now;
      }));
    const terms = await list('terms');
    const added = (await list('members')).filter(
      (member) => !known.has(member.id) && known.add(member.id),
    );
    const lines = added.map((member) => {
      const ends = terms
        .filter((term) => term.member === member.id)
        .map(({ state, lastDay }) => (state === 'cancelled' ? state : (lastDay ?? 'life')));
      return [member.name ?? member.email, member.mailStop, ...ends].filter(Boolean).join(' ');
    });
    assert.deepEqual(
      [name, (code ?? report.error?.code)?.split() ?? lines.sort()],
      [name, right ? right.split('; ').sort() : []],
    );
  }
  console.log(`${Object.keys(RIGHT).length} member files gave the right members and terms.`);
} finally {
  await tenure.stop();
}
