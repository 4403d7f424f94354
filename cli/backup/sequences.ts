import type pg from 'pg';

export async function sequencesOf(session: pg.Client): Promise<Record<string, string>> {
  const { rows } = await session.query<[string, string]>({
    text: `SELECT quote_ident(sequencename), last_value::text FROM pg_sequences
           WHERE schemaname = current_schema() AND last_value IS NOT NULL`,
    rowMode: 'array',
  });
  return Object.fromEntries(rows);
}

/** Never backwards, so that no number is given twice. */
export async function advanceSequences(
  session: pg.Client,
  lastValues: Record<string, string>,
): Promise<void> {
  await session.query(
    `SELECT setval(quote_ident(sequencename), greatest(value::bigint, last_value))
     FROM pg_sequences JOIN json_each_text($1) ON key = quote_ident(sequencename)
     WHERE schemaname = current_schema()`,
    [lastValues],
  );
}
