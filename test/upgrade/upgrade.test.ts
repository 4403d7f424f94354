// What a release offered and stored must work in every later one. If this fails, mend the code or
// the migration; never record the release again to make it pass.
import { readSettings } from '../../cli/process/settings.js';
import { openReleasedClub } from '../support/released-club.js';
import { askAll, lostFromAnswer, lostValues, type Answer } from './answers.js';
import { CORRECTIONS, uncorrected } from './corrections.js';
import { lostFromOpenApi } from './openapi.js';
import { manifestOf, readRecorded, RELEASES } from './recordings.js';
import { commandsOf, exportsOf, lostNames, migrationsOf, settingsAmong } from './surface.js';

describe.each(RELEASES)('release %s', (release) => {
  const manifest = manifestOf(release);

  test('its migrations are as they were, and every later one comes after them', () => {
    const today = migrationsOf('.');
    const released = Object.keys(manifest.migrations).sort();
    expect(today).toMatchObject(manifest.migrations);
    expect(Object.keys(today).sort().slice(0, released.length)).toEqual(released);
  });

  test('its commands, flags, settings and exports are still there', async () => {
    expect([
      ...lostNames('The command', manifest.commands, await commandsOf('.')),
      ...lostNames(
        'The setting',
        manifest.settings,
        settingsAmong(manifest.settings, readSettings),
      ),
      ...lostNames('The export', manifest.exports, await exportsOf('.')),
    ]).toEqual([]);
  });

  test('its routes and fields are still there, and give its callers the same answers', async () => {
    const club = await openReleasedClub(release);
    const recorded: Answer[] = readRecorded(release, 'answers.json.br');
    const today = await askAll(club.url, manifest.callers, recorded);
    const differences = [
      ...lostFromOpenApi(readRecorded(release, 'openapi.json.br'), await club.get('/openapi.json')),
      ...recorded.flatMap((answer, at) => lostFromAnswer(answer, today[at])),
    ];
    const corrections = CORRECTIONS.filter((each) => each.release === release);
    expect(uncorrected(differences, corrections).slice(0, 50)).toEqual([]);
  }, 600_000);

  describe('its club can be written to', () => {
    let club, terms;
    beforeEach(async () => {
      club = await openReleasedClub(release);
      terms = await club.list('terms');
    });

    const datesOf = (list) =>
      Object.fromEntries(
        list.map(({ id, startsAt, endsAt, cutoffAt }) => [id, { startsAt, endsAt, cutoffAt }]),
      );
    const moved = async (kept) =>
      lostValues(datesOf(kept), datesOf(await club.list('terms')), 'terms');

    /** The last term of each membership that staff can sell another year of. */
    async function renewable() {
      const { plans } = await club.get('config');
      const erased = (await club.list('members')).filter(({ erasedAt }) => erasedAt);
      const repeats = ({ archived, term }) => !archived && ['rolling', 'fixed'].includes(term.kind);
      return terms.filter(
        (term) =>
          repeats(plans.find(({ code }) => code === term.plan)) &&
          !erased.some(({ id }) => id === term.member) &&
          !term.cancellation &&
          !term.stripeSubscription &&
          terms.every(
            (other) =>
              other === term ||
              other.membership !== term.membership ||
              (other.endsAt && other.endsAt < term.endsAt && other.startsAt < term.startsAt),
          ),
      );
    }

    test('a note on every term moves none', async () => {
      for (const { id } of terms) await club.patch(`terms/${id}`, { notes: 'Seen' });
      expect((await club.list('terms')).map(({ notes }) => notes)).toEqual(terms.map(() => 'Seen'));
      expect(await moved(terms)).toEqual([]);
    });

    test('renewing each membership adds a term and moves none', async () => {
      const last = await renewable();
      expect(last.length).toBeGreaterThan(terms.length / 4);
      for (const { id, membership, endsAt } of last) {
        const { term } = await club.post(`terms/${id}/renew`);
        expect(term.membership).toBe(membership);
        expect(Date.parse(term.endsAt)).toBeGreaterThan(Date.parse(endsAt));
      }
      expect(await club.list('terms')).toHaveLength(terms.length + last.length);
      expect(await moved(terms)).toEqual([]);
    });

    test("extending each membership's last term moves no other", async () => {
      const last = await renewable();
      expect(last.length).toBeGreaterThan(terms.length / 4);
      for (const { id, startsAt, endsAt } of last) {
        const extended = await club.post(`terms/${id}/extend`, { months: 1 });
        expect(extended.startsAt).toBe(startsAt);
        expect(Date.parse(extended.endsAt)).toBeGreaterThan(Date.parse(endsAt));
      }
      expect(await moved(terms.filter((term) => !last.includes(term)))).toEqual([]);
    });
  });
});
