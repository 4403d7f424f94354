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

/** The address of a new database: migrated, or with `template0` empty. */
export async function newDatabaseUrl(template = 'tenure') {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await administer(`CREATE DATABASE ${name} TEMPLATE ${template} STRATEGY FILE_COPY`);
  // A run's databases would come to 10 GB.
  closeLater(() => administer(`DROP DATABASE IF EXISTS ${name} WITH (FORCE)`));
  return urlOf(name);
}

export async function newDatabase(template?: string) {
  const url = await newDatabaseUrl(template);
  const database = connect(url, () => {});
  closeLater(() => database.close());
  return { ...database, url };
}
