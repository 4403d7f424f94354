// Many members, each a copy of one whom the product itself sold a term. Member `n` has the id
// `idOf(n)`, which is as scattered through the indexes as a random one.
import { createHash } from 'node:crypto';
import { until } from './figures.js';

export function idOf(number) {
  const hex = createHash('md5').update(`member${number}`).digest('hex');
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

const id = (kind) => `md5('${kind}' || n)::uuid`;

export async function openSeeder(tenure) {
  const member = await tenure.call('POST', 'members', { name: 'Sample Member' });
  const payment = await tenure.call('POST', 'payments', { member: member.id, plan: 'annual' });
  const { term } = payment;
  let seeded = 0;

  async function copy(table, original, range, changes) {
    const columns = await tenure.rows(
      `SELECT column_name AS name FROM information_schema.columns
       WHERE table_schema = 'public' AND table_name = $1 AND column_name <> 'number'`,
      [table],
    );
    await tenure.rows(
      `INSERT INTO ${table} (${columns.map(({ name }) => `"${name}"`)})
       SELECT ${columns.map(({ name }) => changes[name] ?? `original."${name}"`)}
       FROM ${table} original, generate_series(${range}) n WHERE ${original}`,
    );
  }

  /** `endsAt` is an SQL expression, which may use `n`. Gives the range of the new members. */
  async function add(count, endsAt = `now() + (30 + n % 300) * interval '1 day'`) {
    const range = [seeded + 1, (seeded += count)];
    const holder = { member_id: id('member') };
    const startsAt = `(${endsAt}) - interval '1 year'`;
    const cutoff = `(${endsAt}) + interval '60 days'`;
    await copy('member', `id = '${member.id}'`, range, {
      id: id('member'),
      email: `'member' || n || '@example.org'`,
      payment_reference: `''`,
    });
    await copy('membership', `member_id = '${member.id}'`, range, { ...holder, id: id('ship') });
    await copy('term', `id = '${term.id}'`, range, {
      ...holder,
      id: id('term'),
      membership_id: id('ship'),
      paid_at: startsAt,
      starts_at: startsAt,
      ends_at: endsAt,
      sold_starts_at: startsAt,
      sold_ends_at: endsAt,
      cutoff_at: cutoff,
      access_ends_at: cutoff,
    });
    await tenure.rows('ANALYZE member, membership, term');
    return range;
  }

  /** Adds terms, and waits until the worker has put each one's workflow to sleep. */
  async function addAsleep(count, endsAt) {
    await tenure.rows(
      `INSERT INTO outbox (topic, subject_id, signal, revision, priority)
       SELECT 'term', ${id('term')}, 'datesChanged', 1, 1
       FROM generate_series(${await add(count, endsAt)}) n`,
    );
    // A workflow's first step plans its term's mail. One more is the original's.
    const started = async () => (await tenure.count(`message WHERE key = 'expired'`)) > seeded;
    await until('the workflows have started', 60 + count / 5, started, 1000);
  }

  /** Adds members with the payment for their term. */
  async function addPaid(count) {
    const today = `date_trunc('day', now(), 'Europe/London')`;
    const range = await add(count, `${today} + (30 + n % 300) * interval '1 day'`);
    await copy('payment', `id = '${payment.id}'`, range, {
      id: id('payment'),
      member_id: id('member'),
      payer_id: id('member'),
      term_id: id('term'),
    });
  }

  return { add, addAsleep, addPaid };
}
