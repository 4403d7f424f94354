import pg from 'pg';

// Each connection keeps a plan for each, so only those that come often are worth their memory.
const USES_BEFORE_PREPARING = 10;
const MOST_PREPARED = 200;
const MOST_COUNTED = 1000;
const MOST_VALUES = 100;

const uses = new Map<string, number>();
const names = new Map<string, string>();

/**
 * Prepares the statements of transactions, which PostgreSQL takes longer to plan than to run. Those
 * outside one are lists and searches, whose best plan depends on what is asked.
 */
export class PreparingClient extends pg.Client {
  override query(...args: unknown[]): never {
    const query = args[0] as Partial<pg.QueryConfig>;
    const count = query.values?.length ?? Infinity;
    if (query.text && count <= MOST_VALUES && this.getTransactionStatus() === 'T')
      query.name ??= nameOf(query.text);
    return Reflect.apply(super.query.bind(this), this, args) as never;
  }
}

function nameOf(text: string): string | undefined {
  if (names.has(text) || names.size === MOST_PREPARED) return names.get(text);
  if (uses.size === MOST_COUNTED) uses.clear();
  const count = (uses.get(text) ?? 0) + 1;
  uses.set(text, count);
  if (count === USES_BEFORE_PREPARING) names.set(text, `often-${names.size}`);
  return names.get(text);
}
