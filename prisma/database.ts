import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { PrismaClient } from './generated/client.js';
import { PreparingClient } from './preparing-client.js';

export * from './generated/client.js';

/** Prisma for the ledger, and its pool for the few statements that are too hot for Prisma. */
export interface Database {
  prisma: PrismaClient;
  pool: pg.Pool;
  close(): Promise<void>;
}

export function connect(url: string, onLostConnection: (error: Error) => void): Database {
  const pool = new pg.Pool({
    connectionString: url,
    Client: PreparingClient,
    max: 20,
    connectionTimeoutMillis: 20_000,
    // Prisma's adapter reads and writes instants as if the session were in UTC.
    options: '-c TimeZone=UTC',
  });
  // Without listeners, a connection that the server drops would end the process.
  pool.on('error', (error) => {
    // A pool that has ended still has sockets closing, and losing one of those is no news.
    if (!pool.ending) onLostConnection(error);
  });
  pool.on('connect', (client) => client.on('error', () => undefined));
  // Any other format takes a stack trace at every query.
  const prisma = new PrismaClient({ adapter: new PrismaPg(pool), errorFormat: 'minimal' });
  return {
    prisma,
    pool,
    close: async () => {
      await prisma.$disconnect();
      await pool.end();
    },
  };
}
