// The least that recording sales can cost: their rows, a prepared insert each and a transaction a sale.
import pg from 'pg';

const AT_ONCE = 8;
const ROWS = {
  stripe_event: `SELECT p.member_id AS sale, e.* FROM stripe_event e JOIN payment p ON p.key = e.subject`,
  member: 'SELECT id AS sale, * FROM member',
  membership: 'SELECT member_id AS sale, * FROM membership',
  term: 'SELECT member_id AS sale, * FROM term',
  payment: 'SELECT member_id AS sale, * FROM payment',
  message: `SELECT recipient_id AS sale, id, term_id, recipient_id, key, round, planned, template, due_at, state
            FROM message`,
  audit_entry: `SELECT member_id AS sale, * FROM audit_entry WHERE actor LIKE 'stripe:%'`,
  outbox: `SELECT member_id AS sale, topic, id AS subject_id, 1 AS priority
           FROM term, unnest('{term,message}'::text[]) topic`,
};

/** Copies the sales of one database to another, and gives how many that is a second. */
export async function insertSameRows(fromUrl, toUrl) {
  const asText = { getTypeParser: () => (value) => value };
  const from = new pg.Pool({ connectionString: fromUrl, types: asText });
  const sales = new Map();
  for (const [table, select] of Object.entries(ROWS))
    for (const { sale, ...row } of (await from.query(select)).rows) {
      const columns = Object.keys(row);
      const text = `INSERT INTO ${table} (${columns.map((name) => `"${name}"`)})
                    VALUES (${columns.map((_, at) => `$${at + 1}`)})`;
      sales.set(sale, [
        ...(sales.get(sale) ?? []),
        { name: table, text, values: Object.values(row) },
      ]);
    }
  await from.end();

  const to = new pg.Pool({ connectionString: toUrl });
  const left = [...sales.values()];
  const began = performance.now();
  async function insertSome() {
    const client = await to.connect();
    while (left.length > 0)
      for (const statement of ['BEGIN', ...left.pop(), 'COMMIT']) await client.query(statement);
    client.release();
  }
  await Promise.all(Array.from({ length: AT_ONCE }, insertSome));
  const rate = (1000 * sales.size) / (performance.now() - began);
  await to.end();
  return rate;
}
