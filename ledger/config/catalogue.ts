import { BLANK_CONFIG, configSchema, type Config } from '../../domain/config/config.js';
import type { ReminderRule } from '../../domain/messages/reminder-rules.js';
import type { Prisma } from '../../prisma/database.js';

export interface Catalogue {
  /** Null until a configuration has been applied. */
  version: string | null;
  config: Config;
  reminderRules: Map<string, ReminderRule[]>;
}

interface Row {
  version: string;
  document: unknown;
  rules: [string, ReminderRule[]][] | null;
}

/** One small query tells whether `known` still stands; the document comes only if it does not. */
export async function readCatalogue(
  db: Prisma.TransactionClient,
  known?: Catalogue,
): Promise<Catalogue> {
  const version = known?.version ?? null;
  const [row] = await db.$queryRaw<Row[]>`
    SELECT version,
           CASE WHEN version = ${version}::uuid THEN NULL ELSE document END AS document,
           CASE WHEN version = ${version}::uuid THEN NULL ELSE reminder_rules END AS rules
    FROM configuration`;
  if (!row) return { version: null, config: BLANK_CONFIG, reminderRules: new Map() };
  if (row.version === known?.version) return known;
  // Parsing gives a document from an earlier release the defaults of newer settings.
  return {
    version: row.version,
    config: configSchema.parse(row.document),
    reminderRules: new Map(row.rules),
  };
}
