// What a backup holds and what is refused. restore.test.ts runs the commands on a live club.
import { chownSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { checkBackup, writeBackup } from '../../cli/backup/backup-file.js';
import { load } from '../../cli/backup/load.js';
import { tablesOf, valuesOf, withSession } from '../../cli/backup/session.js';
import { snapshotOf } from '../../cli/backup/snapshot.js';
import { backUp } from '../../cli/commands/backup.js';
import { migrate } from '../../cli/parts/migrate.js';
import { tenure } from '../support/command.js';
import { newDatabase, newDatabaseUrl } from '../support/database.js';
import { openOffice } from '../support/office.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { manifestOf, readRecorded } from '../upgrade/recordings.js';

const { signal } = new AbortController();

const CATALOGUE = `SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint
    WHERE connamespace = 'public'::regnamespace AND contype <> 'n'
  UNION ALL SELECT tgname || tgenabled::text FROM pg_trigger WHERE NOT tgisinternal
  UNION ALL SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' ORDER BY 1`;

const contentsOf = (url: string) =>
  withSession(url, async (session) => {
    const contents: Record<string, string[]> = { catalogue: await valuesOf(session, CATALOGUE) };
    for (const table of (await tablesOf(session)).keys())
      contents[table] = await valuesOf(
        session,
        `SELECT to_jsonb(t)::text FROM ${table} t ORDER BY 1`,
      );
    return contents;
  });

async function restored(path: string) {
  const database = await newDatabase('template0');
  await load(database.url, { ...(await checkBackup(path)), path }, signal);
  return database;
}

test('under writes it holds every row of one instant, and numbering goes on after it', async () => {
  const office = await openOffice();
  const ada = await office.member('Ada');
  await office.buy(ada);
  const name = 'A "da" \\ (,) \u2028 \n 🎾';
  await office.database.prisma.member.updateMany({ data: { name } });
  const { url } = office.database;
  const before = await contentsOf(url);

  const path = join(await scratchFolder(), 'club.backup');
  let joined = 0;
  async function* betweenPayments(entries) {
    for await (const entry of entries) {
      yield entry;
      if (!entry.sequences) await office.buy(await office.member(`Ben${++joined}`));
    }
  }
  await withSession(url, (session) =>
    writeBackup(path, betweenPayments(snapshotOf(session)), signal),
  );
  expect(joined).toBeGreaterThan(5);

  const copy = await restored(path);
  expect(await contentsOf(copy.url)).toEqual(before);
  const sequences = 'SELECT sequencename, last_value FROM pg_sequences ORDER BY 1';
  const [ours, theirs] = [
    await copy.pool.query(sequences),
    await office.database.pool.query(sequences),
  ];
  expect(ours.rows).toEqual(theirs.rows);
});

test("a backup of release 0.1's schema comes back as that club would be migrated", async () => {
  const old = await newDatabase('template0');
  for (const name of Object.keys(manifestOf('0.1').migrations).sort())
    await old.pool.query(readFileSync(`prisma/migrations/${name}/migration.sql`, 'utf8'));
  await old.pool.query(readRecorded('0.1', 'database.sql.br'));
  const path = join(await scratchFolder(), 'old.backup');
  await backUp(old.url, path, signal);

  const [copy] = await Promise.all([restored(path), migrate(old, old.url)]);
  const [ours, theirs] = [await contentsOf(copy.url), await contentsOf(old.url)];
  // Migrations note the time in some rows, so most tables can only be counted.
  const inBrief = ({ catalogue, term, payment, ...rest }: typeof ours) => ({
    ...{ catalogue, term, payment },
    counts: Object.values(rest).map((rows) => rows.length),
  });
  expect(inBrief(ours)).toEqual(inBrief(theirs));
  expect(ours.term.length).toBeGreaterThan(20);
});

test('a bad file is refused by what is wrong with it, and nothing is overwritten', async () => {
  const [folder, DATABASE_URL] = [await scratchFolder(), await newDatabaseUrl()];
  const path = join(folder, 'good');
  await backUp(DATABASE_URL, path, signal);
  const good = readFileSync(path);
  const text = String(gunzipSync(good));
  const refusalOf = (content: Buffer | string) => {
    writeFileSync(join(folder, 'bad'), content);
    return expect(checkBackup(join(folder, 'bad'))).rejects;
  };
  const flipped = good.map((byte, at) => (at === good.length - 40 ? ~byte : byte));
  const withoutEnd = gzipSync(text.replace(/.*\n$/, ''));
  for (const content of ['', good.subarray(0, -1), good.subarray(0, 200), flipped, withoutEnd])
    await refusalOf(Buffer.from(content)).toThrow('is cut short or damaged');
  for (const content of ['PGDMP and so on', gzipSync('name,email\n')])
    await refusalOf(content).toThrow('is not a file that "tenure backup" made');
  for (const later of [text.replace('0001_ledger', '9999_later'), text.replace(':1,', ':2,')])
    await refusalOf(gzipSync(later)).toThrow('is from a later release');
  await expect(checkBackup(join(folder, 'absent'))).rejects.toThrow('cannot be read (ENOENT)');

  await expect(backUp(DATABASE_URL, join(folder, 'no/such'), signal)).rejects.toThrow('(ENOENT)');
  await expect(backUp(DATABASE_URL, join(folder, 'cut'), AbortSignal.abort())).rejects.toThrow(
    'failed',
  );
  const refusals = await Promise.all([
    tenure(['backup', path], { DATABASE_URL }),
    tenure(['backup', folder], { TENURE_DATA_DIR: join(folder, 'typo') }),
    tenure(['restore', path, '--replace'], { DATABASE_URL }),
    tenure(['restore', path, '--replace'], { TENURE_DATA_DIR: join(folder, 'typo') }),
    tenure(['backup', join(folder, 'no/such')], { DATABASE_URL }),
  ]);
  expect(refusals.map(({ code, stderr }) => `${code} ${stderr}`)).toEqual(
    [
      /^1 .* exists\./,
      /^1 There is no database in/,
      /^1 .* has tables\./,
      /^1 There is no database in/,
      /^1 There is no folder .*no\./,
    ].map(expect.stringMatching),
  );
  expect([readdirSync(folder).sort(), readFileSync(path)]).toEqual([['bad', 'good'], good]);
});

const asRoot = process.getuid() === 0 ? test : test.skip;
asRoot("root does not restore into another user's data folder", async () => {
  const [path, TENURE_DATA_DIR] = [join(await scratchFolder(), 'good'), await scratchFolder()];
  await backUp(await newDatabaseUrl(), path, signal);
  chownSync(TENURE_DATA_DIR, 4321, 4321);
  expect(await tenure(['restore', path], { TENURE_DATA_DIR })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('belongs to user 4321. Restore as that user'),
  });
  expect(readdirSync(TENURE_DATA_DIR)).toEqual([]);
});
