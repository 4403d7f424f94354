import { BLANK_CONFIG, configSchema, type Config } from '../../domain/config/config.js';
import type { ReminderRule } from '../../domain/messages/reminder-rules.js';
import type { Prisma } from '../../prisma/database.js';

export const CONFIG_ID = 1;

/** What a configuration has yet to do to the club's records. All but `newPrices` are plans' codes. */
export interface UnfinishedConfig {
  actor: string;
  retracked: string[];
  rescheduled: string[];
  regranted: string[];
  newPrices: string[];
}

export interface StoredConfig {
  /** Null until a configuration has been applied. */
  version: string | null;
  config: Config;
  reminderRules: Map<string, ReminderRule[]>;
  /** Since when groups wait for `beforeGrant`. Null when there is no such hook. */
  gatedSince: Date | null;
  beforeRevoke: boolean;
  unfinished: UnfinishedConfig | null;
}

interface Row extends Pick<StoredConfig, 'gatedSince' | 'beforeRevoke' | 'unfinished'> {
  version: string;
  document: unknown;
  rules: [string, ReminderRule[]][] | null;
}

/** One small query tells whether `known` still stands; the document comes only if it does not. */
export async function readStoredConfig(
  db: Prisma.TransactionClient,
  known?: StoredConfig,
): Promise<StoredConfig> {
  const version = known?.version ?? null;
  const [row] = await db.$queryRaw<Row[]>`
    SELECT version, unfinished,
           CASE WHEN version = ${version}::uuid THEN NULL ELSE document END AS document,
           CASE WHEN version = ${version}::uuid THEN NULL ELSE reminder_rules END AS rules,
           gated_since AS "gatedSince", coalesce(before_revoke, false) AS "beforeRevoke"
    FROM configuration LEFT JOIN hook_setting USING (id)`;
  if (!row)
    return {
      version: null,
      config: BLANK_CONFIG,
      reminderRules: new Map(),
      gatedSince: null,
      beforeRevoke: false,
      unfinished: null,
    };
  if (row.version === known?.version) return known;
  // Parsing gives a document from an earlier release the defaults of newer settings.
  return {
    version: row.version,
    config: configSchema.parse(row.document),
    reminderRules: new Map(row.rules),
    gatedSince: row.gatedSince,
    beforeRevoke: row.beforeRevoke,
    unfinished: row.unfinished,
  };
}
