// The least that could be done: the same members and terms by multi-row INSERT, with no file to
// read, nothing to check and no audit log.
import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { CONFIG, members } from './members.js';

const ROWS_OF_AN_INSERT = 1000;

/** Gives the seconds that it took. */
export async function floor(url, count) {
  const client = new pg.Client(url);
  await client.connect();
  for (const { code } of CONFIG.plans) await client.query('INSERT INTO plan VALUES ($1)', [code]);
  for (const { code } of CONFIG.chapters)
    await client.query('INSERT INTO chapter VALUES ($1)', [code]);

  const began = performance.now();
  let batch = [];
  for (const member of members(count)) {
    if (batch.push(member) < ROWS_OF_AN_INSERT) continue;
    await insertBatch(client, batch);
    batch = [];
  }
  if (batch.length > 0) await insertBatch(client, batch);
  const seconds = (performance.now() - began) / 1000;
  await client.end();
  return seconds;
}

async function insertBatch(client, batch) {
  const rows = batch.map((member) => ({ ...member, id: randomUUID(), membership: randomUUID() }));
  const insert = (target, constants, valuesOf) => {
    const values = [];
    const tuples = rows.map((row) => {
      const marks = valuesOf(row).map((value) => `$${values.push(value)}`);
      return `(${[...marks, ...constants]})`;
    });
    return client.query(`INSERT INTO ${target} VALUES ${tuples}`, values);
  };
  await client.query('BEGIN');
  await insert(
    'member (id, number, email, name, joined_on, fields, created_at)',
    ['now()'],
    (row) => [row.id, row.number, row.email, row.name, row.joined, JSON.stringify(row.fields)],
  );
  await insert('membership (id, member_id, track, chapter_code)', [], (row) => [
    row.membership,
    row.id,
    row.plan,
    row.chapter,
  ]);
  await insert(
    `term (id, membership_id, member_id, plan_code, chapter_code, starts_at, ends_at, cutoff_at,
           access_ends_at, sold_starts_at, sold_ends_at, position, source, rule, renewal, grace, settle, time_zone, created_at,
           paid_at, origin, sold_in_days, sold_as_renewal, auto_renews, followed, revision, recorded_state)`,
    [
      `0, 'legacy', '{"kind":"rolling","length":"P1Y"}', 'continuous', 'P30D', 'P3D', 'UTC'`,
      `now(), now(), 'given', true, false, false, false, 1, 'active'`,
    ],
    ({ id, membership, plan, chapter, start, end }) => [
      randomUUID(),
      membership,
      id,
      plan,
      chapter,
      start,
      end,
      end,
      end,
      start,
      end,
    ],
  );
  await client.query('COMMIT');
}
