// What a proxy asks at every request, beside the access check of the same members.
import { randomInt } from 'node:crypto';
import { inTurns } from '../rig/figures.js';
import { load } from '../rig/load.js';
import { idOf, openSeeder } from '../rig/seed.js';
import { openTenure } from '../rig/tenure.js';

const SITE = 'https://wiki.example.org';

export async function measure(rig, { sized, ...pace }) {
  const members = sized(100_000);
  const tenure = await openTenure(rig);
  await (await openSeeder(tenure)).add(members);
  const hash = (text) => `encode(sha256(convert_to(${text}, 'UTF8')), 'hex')`;
  const each = `now() + interval '1 day' FROM generate_series(1, ${members}) n`;
  await tenure.rows(
    `INSERT INTO credential (id, kind, hash, hint, member_id, created_at, expires_at)
     SELECT md5('token' || n)::uuid, 'member', ${hash(`'tenure_member_' || n`)}, '', md5('member' || n)::uuid, now(), ${each}`,
  );
  await tenure.rows(
    `INSERT INTO app_token (key, payload, sign_in_id, expires_at)
     SELECT 'Pass:' || ${hash(`'["${SITE}","' || n || '"]'`)}, '{}', md5('token' || n)::uuid, ${each}`,
  );
  await tenure.rows('VACUUM ANALYZE');
  await tenure.rows('CHECKPOINT');
  const { key } = await tenure.call('POST', 'keys', { name: 'Site', scopes: ['access:read'] });
  const [{ code: group }] = (await tenure.call('GET', 'config')).groups;

  // `load` fails on any refusal, so each answer that counts is a yes.
  const asking = (requestFor) => async (seconds) => {
    let answers = 0;
    const next = () => requestFor(randomInt(members) + 1);
    const took = await load(tenure.url, seconds, { next, onResponse: () => (answers += 1) });
    return answers / took;
  };
  const path = `/auth/check/${group}`;
  const [access, ...checks] = await inTurns(
    {
      'the access check': asking((n) => ({
        path: `/api/v1/members/${idOf(n)}/access`,
        headers: { authorization: `Bearer ${key}` },
      })),
      "a member's cookie": asking((n) => ({
        path,
        headers: { cookie: `tenure_member=tenure_member_${n}` },
      })),
      "a site's pass": asking((n) => ({
        path,
        headers: { 'tenure-site': SITE, cookie: `__Host-tenure_pass=${n}` },
      })),
    },
    pace,
  );
  return ['cookie', 'pass'].map((kind, at) => ({
    what: `of the access check, by a ${kind}`,
    value: checks[at] / access,
    atLeast: 0.8,
  }));
}
