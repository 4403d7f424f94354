import { createHmac, randomInt, randomUUID } from 'node:crypto';
import { inTurns, whole } from '../rig/figures.js';
import { load } from '../rig/load.js';
import { idOf, openSeeder } from '../rig/seed.js';
import { openTenure } from '../rig/tenure.js';

/** Asks about members at random, and counts only the answers that say yes. */
const asking = (url, members, requestFor, yes) => async (seconds) => {
  const answers = { right: 0, wrong: 0 };
  const took = await load(url, seconds, {
    next: () => requestFor(randomInt(members) + 1),
    onResponse: (status, body) => (answers[body.includes(yes) ? 'right' : 'wrong'] += 1),
  });
  if (answers.wrong > 0) throw new Error(`${url} gave ${answers.wrong} wrong answers.`);
  return answers.right / took;
};

async function openClub(rig, members) {
  const tenure = await openTenure(rig);
  await (await openSeeder(tenure)).add(members);
  await tenure.rows('VACUUM');
  const { key } = await tenure.call('POST', 'keys', { name: 'Site', scopes: ['access:read'] });
  const requestFor = (number) => ({
    path: `/api/v1/members/${idOf(number)}/access`,
    headers: { authorization: `Bearer ${key}` },
  });
  return { ...tenure, askAt: (url) => asking(url, members, requestFor, '"active":true') };
}

async function openBetterAuth(rig, MEMBERS) {
  const SECRET = randomUUID();
  const { url: DATABASE_URL } = await rig.database('template0');
  const { url } = await rig.rival('better-auth', { DATABASE_URL, MEMBERS, SECRET });
  const requestFor = (number) => {
    const signature = createHmac('sha256', SECRET).update(`token${number}`).digest('base64');
    const login = encodeURIComponent(`token${number}.${signature}`);
    const headers = { cookie: `better-auth.session_token=${login}` };
    return { path: '/api/auth/subscription/list', headers };
  };
  return asking(url, MEMBERS, requestFor, '"status":"active"');
}

export async function measure(rig, { sized, ...pace }) {
  const [some, many] = [sized(100_000), sized(1_000_000)];
  const [large, [club, betterAuth]] = await Promise.all([
    openClub(rig, many),
    openClub(rig, some).then(async (opened) => [opened, await openBetterAuth(rig, some)]),
  ]);
  const select = await rig.rival('floor', { DATABASE_URL: club.databaseUrl });
  const fitted = await rig.rival('floor', { DATABASE_URL: club.databaseUrl, FITTED: 1 });
  await club.rows('CHECKPOINT');
  const [ours, atSize, floor, peer, sameServer] = await inTurns(
    {
      [`Tenure, ${whole(some)} members`]: club.askAt(club.url),
      [`Tenure, ${whole(many)} members`]: large.askAt(large.url),
      'one prepared select': club.askAt(select.url),
      'better-auth': betterAuth,
      "the select on Tenure's server": club.askAt(fitted.url),
    },
    pace,
  );
  return [
    { what: 'times the peer', value: ours / peer, atLeast: 8 },
    { what: 'of the floor', value: ours / floor, atLeast: 0.8 },
    { what: 'of the floor on the same server', value: ours / sameServer, atLeast: 0.9 },
    { what: 'of itself, with ten times the members', value: atSize / ours, atLeast: 0.8 },
  ];
}
