import { setTimeout } from 'node:timers/promises';
import type { Caller } from '../../domain/callers/permissions.js';
import { Prisma, type Database } from '../../prisma/database.js';
import { readStoredConfig, type StoredConfig } from './stored-config.js';

export type Db = Prisma.TransactionClient;

/** What a query works with. */
export interface Reading extends StoredConfig {
  db: Db;
  now: Date;
  /** Who is looking. Lists leave out what a member, or staff of other chapters, may not see. */
  viewer?: Caller;
}

/** What a use case works with: one open transaction, and who is acting. */
export interface Change extends Reading {
  actor: string;
  /** For a correction: it mails nobody, and drops reminders that it would make overdue. */
  quiet?: boolean;
}

export type Clock = () => Date;
export type Work<Result> = (change: Change) => Promise<Result>;

const CONFIG_LOCK = 7_365_001;
const DEADLOCK_ATTEMPTS = 4;
const PATIENCE_MS = 100;
const LOCK_NOT_AVAILABLE = '55P03';

/** Opens the transactions that use cases run in. */
export class Ledger {
  private stored: StoredConfig | undefined;

  constructor(
    readonly database: Database,
    readonly now: Clock = () => new Date(),
  ) {}

  async read(viewer?: Caller): Promise<Reading> {
    return { ...(await this.reading(this.database.prisma)), viewer };
  }

  /** As it was last read, for a statement that checks the version by itself. */
  get lastConfig(): StoredConfig | undefined {
    return this.stored;
  }

  /** Runs `work` in one transaction, during which the configuration cannot change. */
  write<Result>(actor: string, work: Work<Result>): Promise<Result> {
    return this.transact(
      Prisma.sql`SELECT hold_configuration(${CONFIG_LOCK}) AS version`,
      actor,
      work,
    );
  }

  /**
   * Like `write`, but no other change runs meanwhile, so none can miss a new configuration. New changes
   * queue behind it while it waits, so it stands back for a long one, and tries again a little longer.
   */
  async writeAlone<Result>(actor: string, work: Work<Result>): Promise<Result> {
    for (let patience = PATIENCE_MS; ; patience += 5) {
      const lock = Prisma.raw(`DO $$ BEGIN SET LOCAL lock_timeout = ${patience};
        PERFORM pg_advisory_xact_lock(${CONFIG_LOCK}); SET LOCAL lock_timeout TO DEFAULT; END $$`);
      try {
        return await this.transact(lock, actor, work);
      } catch (error) {
        if (!String(error).includes(`Code: \`${LOCK_NOT_AVAILABLE}\``)) throw error;
      }
      await setTimeout(2 * patience);
    }
  }

  private async transact<Result>(
    lock: Prisma.Sql,
    actor: string,
    work: Work<Result>,
  ): Promise<Result> {
    const run = async (db: Db): Promise<Result> => {
      const [held] = await db.$queryRaw<{ version: string | null }[]>(lock);
      const { stored } = this;
      const isCurrent = stored && stored.version === held?.version;
      const reading = isCurrent ? { ...stored, db, now: this.now() } : await this.reading(db);
      return work({ ...reading, actor });
    };
    for (let attempt = 1; ; attempt += 1) {
      try {
        return await this.database.prisma.$transaction(run, { maxWait: 20_000, timeout: 600_000 });
      } catch (error) {
        if (attempt === DEADLOCK_ATTEMPTS || !isDeadlock(error)) throw error;
      }
    }
  }

  private async reading(db: Db): Promise<Reading> {
    const stored = await readStoredConfig(db, this.stored);
    this.stored = stored;
    return { ...stored, db, now: this.now() };
  }
}

/** Makes transactions that name the same thing take turns, even before it has a row to lock. */
export async function lockName({ db }: Change, name: string): Promise<void> {
  await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0))`;
}

/** Turns a value that may hold dates into what a JSON column takes. */
export function asJson(value: unknown): Prisma.InputJsonValue {
  return JSON.parse(JSON.stringify(value)) as Prisma.InputJsonValue;
}

function isDeadlock(error: unknown): boolean {
  return error instanceof Error && /deadlock/i.test(error.message);
}
