// An office that takes files. It runs an import's batches itself, as the command does with no worker.
import { readFileSync } from 'node:fs';
import { importBatch } from '../../ledger/imports/import-batch.js';
import { openOffice } from '../support/office.js';
import { annual, configWith, plan } from '../support/plans.js';

export const CONFIG = configWith([
  annual,
  plan('student', { name: 'Student', track: 'annual' }),
  plan('life', { name: 'Life', term: { kind: 'lifetime' }, grace: 'P0D' }),
  plan('family', { name: 'Family', seats: [{ plan: 'annual', count: 2 }] }),
]);

export const SEASONS = configWith([
  ...CONFIG.plans,
  plan('monthly', { name: 'Monthly', term: { kind: 'rolling', length: 'P1M' } }),
  plan('calendar', { term: { kind: 'fixed', length: 'P1Y', starts: '01-01' } }),
  plan('season', { term: { kind: 'fixed', length: 'P1Y', starts: '09-01' } }),
]);

export function sample(name: string) {
  return readFileSync(new URL(`samples/${name}`, import.meta.url));
}

export function csv(...lines: string[]) {
  return `${lines.join('\n')}\n`;
}

export function manyRows(count: number) {
  const rows = Array.from({ length: count }, (_, at) => `m${at}@example.org,Member ${at},annual`);
  return csv('Email,Name,Plan,Expires', ...rows.map((row) => `${row},2097-12-31`));
}

/** Today is 1 February 2027. */
export async function openDesk(config = CONFIG) {
  const office = await openOffice(config);
  office.on('2027-02-01');
  const sql = async (text: string) => (await office.database.pool.query(text)).rows;
  async function finish(id: string) {
    while (!(await importBatch(office.ledger, id)).finished);
    return office.get(`imports/${id}`);
  }
  return Object.assign(office, {
    sql,
    finish,
    async take(file: string | Uint8Array, query = '') {
      return finish((await office.succeed('POST', `imports?${query}`, file)).id);
    },
    /** "ada@example.org Ada: annual north 2027-01-01 to 2027-12-31 active", sorted. */
    async roster() {
      const terms = await office.list('terms');
      const lines = (await office.list('members')).flatMap(({ id, email, name }) => {
        const who = [email, name].filter(Boolean).join(' ');
        const theirs = terms.filter(({ member }) => member === id);
        if (theirs.length === 0) return who;
        return theirs.map(({ plan, chapter, firstDay, lastDay, state }) =>
          [`${who}:`, plan, chapter, firstDay, 'to', lastDay ?? 'life', state]
            .filter(Boolean)
            .join(' '),
        );
      });
      return lines.sort();
    },
    /** Imports after a dry run, which must have foretold it, and sees that a second time changes nothing. */
    async takeOnce(file: string | Uint8Array, query = '') {
      const { outcomes, effects, notes, samples, rejected } = await this.take(
        file,
        `dryRun=true&${query}`,
      );
      const report = await this.take(file, query);
      expect(report).toMatchObject({ state: 'done', outcomes, effects, notes, samples, rejected });
      const before = await this.books();
      expect((await this.take(file, query)).imported).toBe(0);
      expect(await this.books()).toEqual(before);
      return report;
    },
    /** "14 Ada ada@example.org" or "15 Kit via Ada", by number. */
    async people() {
      const rows = await sql(`
        SELECT concat_ws(' ', m.number, m.name, m.email, 'via ' || coalesce(c.name, c.email::text)) AS who
        FROM member m LEFT JOIN member c ON c.id = m.contact_id WHERE m.merged_into_id IS NULL ORDER BY m.number`);
      return rows.map(({ who }) => who);
    },
    /** Every row that an import could write. */
    books: () =>
      Promise.all(
        ['member', 'membership', 'term', 'audit_entry', 'stripe_customer'].map((table) =>
          sql(`SELECT * FROM ${table} ORDER BY id`),
        ),
      ),
  });
}

export function notesOf(report) {
  return Object.fromEntries(report.notes.map(({ code, lines }) => [code, lines]));
}

export function refusalsOf(report) {
  return report.rejected.map(({ line, reason }) => `${line}: ${reason}`);
}
