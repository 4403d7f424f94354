import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { connect } from '../../prisma/database.js';
import { closeLater } from './cleanup.js';

function urlOf(name: string) {
  const url = new URL(process.env.TEST_DATABASE_URL);
  url.pathname = name;
  return url.href;
}

async function administer(sql: string) {
  const client = new pg.Client(urlOf('postgres'));
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

/** The address of a new database that lasts for the run: migrated, or with `template0` empty. */
export async function lastingDatabaseUrl(template = 'tenure') {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await administer(`CREATE DATABASE ${name} TEMPLATE ${template} STRATEGY FILE_COPY`);
  return urlOf(name);
}

export function dropDatabase(url: string) {
  return administer(`DROP DATABASE ${new URL(url).pathname.slice(1)} WITH (FORCE)`);
}

/** This one is dropped after use, or a run's databases would come to 10 GB. */
export async function newDatabaseUrl(template?: string) {
  const url = await lastingDatabaseUrl(template);
  closeLater(() => dropDatabase(url));
  return url;
}

export async function newDatabase(template?: string) {
  const url = await newDatabaseUrl(template);
  const database = connect(url, () => {});
  closeLater(() => database.close());
  return { ...database, url };
}
