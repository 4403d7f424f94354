import { tmpdir } from 'node:os';
import { askAll } from '../answers.js';
import { manifestOf, RELEASES, writeRecorded, type Manifest } from '../recordings.js';
import { commandsOf, exportsOf, migrationsOf, settingsAmong } from '../surface.js';
import { openClubOf, tell } from './club.js';
import { dump } from './dump.js';
import { gapsIn, questionsFor } from './questions.js';
import { releaseAt } from './release.js';
import * as damage from './stories/damage.js';
import * as office from './stories/office.js';
import * as seats from './stories/seats.js';
import * as stripe from './stories/stripe.js';
import * as terms from './stories/terms.js';
import { leaveWorkUnderWay } from './stories/under-way.js';

const NOW = '2026-06-15T17:00:00.000Z';

// An import's samples are described with every outcome, but only rows that it took are sampled.
const NEVER_GIVEN = ['outcome skipped', 'outcome refused'];

test('a release fills a club with one of everything', async () => {
  const release = releaseAt(process.env.RECORD_RELEASE);
  const { name, root, commit } = release;
  if (RELEASES.includes(name) && manifestOf(name).commit !== commit)
    throw new Error(`Release ${name} is commit ${manifestOf(name).commit}, and ${root} is not.`);

  const club = await openClubOf(release);
  await tell(club, { ...office, ...terms, ...seats, ...stripe, ...damage });
  await club.passTimeTo(Date.parse(NOW));
  await leaveWorkUnderWay(club);
  expect(new Date().toISOString()).toBe(NOW);

  const database = await dump(club.database.pool);
  const document = await club.get('/openapi.json');
  const asked = await askAll(club.url, club.callers, await questionsFor(club, document));
  expect(asked.filter(({ status }) => status >= 500)).toEqual([]);
  // A later release may allow what this one refused, but it may not let in whom this one kept out.
  const answers = asked.filter(({ status }) => status < 400 || [401, 403].includes(status));
  expect(gapsIn(answers, document)).toEqual({ routes: [], values: NEVER_GIVEN });

  const words = release.moduleOf('readSettings').source.match(/\b[A-Z][A-Z_]+\b/g);
  const manifest: Manifest = {
    commit,
    now: NOW,
    timeZone: (await club.get('config')).organisation.timeZone,
    callers: club.callers,
    migrations: migrationsOf(root),
    commands: await commandsOf(root),
    settings: settingsAmong([...new Set(words)], await release.load('readSettings')),
    exports: await exportsOf(root),
  };
  const files = {
    'manifest.json': manifest,
    'openapi.json.br': document,
    'database.sql.br': database,
    'answers.json.br': answers,
  };
  const all = JSON.stringify(files);
  expect([root, process.cwd(), `${tmpdir()}/`].filter((path) => all.includes(path))).toEqual([]);
  for (const [file, content] of Object.entries(files)) writeRecorded(name, file, content);
}, 900_000);
