import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { Prisma, PrismaClient } from '../prisma/generated/client.js';
import type { Logger } from './log.js';

export type Database = PrismaClient;
/** The client, or a transaction on it. */
export type Queries = Prisma.TransactionClient;

export interface DatabaseConnection {
  db: Database;
  /** For what Prisma cannot do: `LISTEN`, and locks that last as long as a connection. */
  pool: pg.Pool;
  close(): Promise<void>;
}

export function connectDatabase(url: string, log: Logger): DatabaseConnection {
  const pool = new pg.Pool({
    connectionString: url,
    max: 20,
    connectionTimeoutMillis: 5000,
    idleTimeoutMillis: 300_000,
    // Opening one takes a noticeable part of a caller's wait.
    min: 8,
    // A server that vanishes without a word would otherwise hold a query for ever.
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    // Prisma's adapter reads and writes times without an offset.
    options: '-c TimeZone=UTC',
  });
  pool.on('error', (error) => log.warn({ err: error }, 'An idle Postgres connection broke'));
  // A connection that breaks while it is lent out fails its query; without this it ends the process.
  pool.on('connect', (client) => client.on('error', () => undefined));
  const db = new PrismaClient({
    adapter: new PrismaPg(pool),
    transactionOptions: { maxWait: 5000, timeout: 15_000 },
  });
  return {
    db,
    pool,
    async close() {
      await db.$disconnect();
      await pool.end();
    },
  };
}

export function isUniqueViolation(error: unknown): boolean {
  return error instanceof Prisma.PrismaClientKnownRequestError && error.code === 'P2002';
}
