// The API on real PostgreSQL, with a clock that the test sets and no Temporal at all.
import { atLocalTime } from '../../domain/calendar.js';
import { prepareMessage } from '../../ledger/messages/prepare-message.js';
import { Ledger } from '../../ledger/records/ledger.js';
import { prepareSignIn } from '../../ledger/sign-in/prepare-sign-in.js';
import { serveApi, type Api } from './api.js';
import { configWith } from './plans.js';
import { spareDatabase } from './spare-database.js';

export async function openOffice(config = configWith(), services = {}) {
  const office = await officeOn(await spareDatabase(), config.organisation.timeZone, services);
  await office.put('config', config);
  return office;
}

export async function officeOn(database, timeZone: string, services = {}) {
  let now = new Date('2026-01-01T00:00:00Z');
  const ledger = new Ledger(database, () => now);
  const api = await serveApi({ ledger, ...services });
  return Object.assign(api, staffOf(api), {
    database,
    ledger,
    /** Sets the clock to noon of a day in the club's zone, or to an instant. */
    on(when: string) {
      now = when.includes('T') ? new Date(when) : atLocalTime(when, '12:00', timeZone);
    },
    /** Words the letters that go out at once, as the worker does. */
    async letters() {
      const publicUrl = api.url;
      const { rows } = await database.pool.query(
        `WITH taken AS (DELETE FROM outbox WHERE topic IN ('sign-in', 'message') RETURNING *)
         SELECT topic, subject_id AS id FROM taken ORDER BY taken.id`,
      );
      const letters = [];
      for (const { topic, id } of rows)
        letters.push(
          await ledger.write('workflow', async (change) =>
            topic === 'sign-in'
              ? prepareSignIn(change, id, publicUrl)
              : (await prepareMessage(change, id, { publicUrl })).envelope,
          ),
        );
      return letters.filter(Boolean);
    },
  });
}

/** What staff do most, in a word. */
export function staffOf(api: Api) {
  return {
    /** Adds a member, and gives their email. */
    async member(name: string) {
      return (await api.post('members', { name, email: `${name.toLowerCase()}@example.org` }))
        .email;
    },
    /** Records an offline payment, and gives its term. */
    async buy(member: string, plan = 'annual', details = {}) {
      return (await api.post('payments', { member, plan, ...details })).term;
    },
    /** "2027-03-10 to 2028-03-09 active" for each term, by start. */
    async terms(member: string) {
      const terms = await api.list(`terms?member=${member}`);
      return terms
        .map(({ firstDay, lastDay, state }) => `${firstDay} to ${lastDay} ${state}`)
        .sort();
    },
    async hasAccess(member: string, at?: string) {
      return (await api.get(`members/${member}/access${at ? `?at=${at}` : ''}`)).active;
    },
  };
}
