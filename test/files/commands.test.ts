import { execFile } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ProgressBar } from '../../cli/files/progress-bar.js';
import { scratchFolder } from '../embedded/scratch.js';
import { CONFIG, csv, sample } from './desk.js';

const TENURE = fileURLToPath(new URL('../../dist/cli/tenure.js', import.meta.url));

test('the commands work with Tenure stopped', async () => {
  const cwd = scratchFolder();
  const tenure = (line: string, input: string | Buffer = '') =>
    new Promise<{ code: unknown; out: string }>((resolve) => {
      const env = { PATH: process.env.PATH, HOME: process.env.HOME };
      execFile(
        process.execPath,
        [TENURE, ...line.split(' ')],
        { cwd, env },
        (error, stdout, stderr) => resolve({ code: error?.code ?? 0, out: stdout + stderr }),
      ).stdin.end(input);
    });
  await writeFile(join(cwd, 'config.json'), JSON.stringify(CONFIG));
  await writeFile(
    join(cwd, 'list.csv'),
    csv(
      'Email,Plan,Expires,Boat',
      'ada@example.org,annual,03/04/2097,Curlew',
      'bo@example.org,Gold,03/04/2097,Tern',
    ),
  );
  expect(await tenure('import nothing.csv')).toEqual({
    code: 1,
    out: 'nothing.csv cannot be read (ENOENT).\n',
  });
  await tenure('config apply config.json');

  const preview = await tenure('import - --dry-run', sample('club.xlsx'));
  expect(preview.out).toMatch(/Paid until +last day, included/);
  expect(preview.out).toMatch(
    /Line 7 +created +cy@example.org +Cy Sample +life, from 2001-09-14 for life/,
  );
  expect(preview.out).toContain('Dry run: 4 new members, 4 new terms. Nothing was imported.');

  expect(await tenure('import list.csv')).toEqual({
    code: 1,
    out: expect.stringContaining('--date-order dmy or mdy'),
  });
  const { code, out } = await tenure('import list.csv --date-order dmy --keep-columns');
  expect([code, out]).toEqual([0, expect.stringContaining('0 of 1 workflow started')]);
  expect(await readFile(join(cwd, 'list.refused.csv'), 'utf8')).toMatch(
    /\n3,"There is no plan ""Gold""/,
  );
  expect((await tenure('export')).out).toMatch(
    /^\ufeffEmail,.*\r\nada@example.org,,annual,,[\d-]+,2097-04-03,active,.*,Curlew\r\n$/,
  );

  const statement = 'Date,Description,Amount\n03/04/2026,\x1b[2JGift,5.00\n';
  await writeFile(join(cwd, 'bank.csv'), statement);
  expect((await tenure('statement bank.csv --date-order dmy --dry-run')).out).toMatch(
    /2026-04-03 +\$5.00 +"[^\p{Control}]*Gift" +It has no payment reference/u,
  );
  expect((await tenure('statement - --date-order dmy', statement)).out).toMatch(
    /0 in an earlier statement.*Waiting: 1/,
  );
});

test('a terminal gets a bar that redraws itself', () => {
  let shown = '';
  new ProgressBar('rows', { isTTY: true, write: (text) => !!(shown += text) }).show(1500, 3000);
  expect(shown).toBe(`\r${'█'.repeat(15)}${'░'.repeat(15)} 1,500 of 3,000 rows\x1b[K`);
});
