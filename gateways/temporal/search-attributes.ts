import type { Temporal } from './connection.js';

export interface Attribute {
  name: string;
  type: keyof typeof INDEXED_AS;
}

// Temporal's IndexedValueType.
export const INDEXED_AS = { KEYWORD: 2, INT: 3, DATETIME: 6 } as const;
const SAMPLES = { KEYWORD: `'none'`, INT: '0', DATETIME: `'2000-01-01T00:00:00Z'` };

/** Registers the attributes that the namespace lacks, and gives back those it still cannot search by. */
export async function registerAttributes(
  temporal: Temporal,
  wanted: Attribute[],
): Promise<Attribute[]> {
  const missing = await unusable(temporal, wanted);
  if (missing.length === 0) return [];
  await temporal.connection.operatorService
    .addSearchAttributes({
      namespace: temporal.settings.namespace,
      searchAttributes: Object.fromEntries(
        missing.map(({ name, type }) => [name, INDEXED_AS[type]]),
      ),
    })
    // Temporal Cloud refuses this call, and another worker may have got there first.
    .catch(() => undefined);
  for (
    let attempt = 0;
    attempt < 20 && (await unusable(temporal, missing)).length > 0;
    attempt += 1
  ) {
    await new Promise((resolve) => setTimeout(resolve, 500));
  }
  return unusable(temporal, missing);
}

/** Asks by searching, which needs no operator's rights and so works on Temporal Cloud too. */
export async function unusable(
  { client }: Temporal,
  attributes: Attribute[],
): Promise<Attribute[]> {
  const missing: Attribute[] = [];
  for (const attribute of attributes) {
    const query = `${attribute.name} = ${SAMPLES[attribute.type]}`;
    await client.workflow.count(query).catch((error: unknown) => {
      if (!isInvalidArgument(error)) throw error;
      missing.push(attribute);
    });
  }
  return missing;
}

function isInvalidArgument(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return ('code' in error && error.code === 3) || isInvalidArgument(error.cause);
}
