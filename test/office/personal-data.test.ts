import { IMPERSONAL_TABLES, PERSONAL_DATA } from '../../ledger/personal-data/index.js';
import { Prisma } from '../../prisma/database.js';
import { openOffice } from '../support/office.js';
import { linkFor, Visitor } from '../support/visitor.js';

const KINDS = Object.entries(PERSONAL_DATA);

test('every table says how it is merged, exported and erased, or that it holds nothing personal', () => {
  const declared = [...KINDS.flatMap(([, { tables }]) => tables), ...IMPERSONAL_TABLES];
  expect(declared.sort()).toEqual(Object.values(Prisma.ModelName).sort());
});

test('a table that is called impersonal has no column for a member or an address', () => {
  const columns = IMPERSONAL_TABLES.flatMap((table) =>
    Object.keys(Prisma[`${table}ScalarFieldEnum`]).map((column) => `${table}.${column}`),
  );
  expect(columns.filter((column) => /\.(member|payer|recipient|email)/i.test(column))).toEqual([]);
});

describe('in a club', () => {
  let club, ada;
  beforeEach(async () => {
    club = await openOffice();
    club.on('2027-01-01');
    ada = (await club.post('members', { name: 'Ada', email: 'ada@example.org' })).id;
  });

  /** The tables in which `text` stands. */
  async function tablesWith(text: string) {
    const { pool } = club.database;
    const { rows } = await pool.query(
      "SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1",
    );
    const found = [];
    for (const { tablename } of rows) {
      const { rowCount } = await pool.query(`SELECT FROM "${tablename}" t WHERE t::text ILIKE $1`, [
        `%${text}%`,
      ]);
      if (rowCount) found.push(tablename);
    }
    return found;
  }

  test('the export has every kind that says it is exported', async () => {
    const exported = KINDS.filter(([, kind]) => typeof kind.export !== 'string');
    expect(Object.keys(await club.get(`members/${ada}/export`)).sort()).toEqual(
      exported.map(([name]) => name).sort(),
    );
  });

  test('an erased member takes no payment, term or duty, and erasing again removes what came since', async () => {
    const term = await club.buy(ada);
    const ben = await club.buy(await club.member('Ben'));
    await club.post(`members/${ada}/erase`);

    const paying = { plan: 'annual', reference: 'Lovelace' };
    expect([
      await club.refusal('POST', 'payments', { ...paying, member: ada }),
      await club.refusal('POST', 'payments', { ...paying, member: ben.member, payer: ada }),
      await club.refusal('POST', `terms/${term.id}/renew`, { reference: 'Lovelace' }),
      await club.refusal('POST', 'terms', { member: ada, plan: 'annual', notes: 'Lovelace' }),
      await club.refusal('POST', `memberships/${ben.membership}/managers`, { member: ada }),
    ]).toEqual(Array(5).fill('409 member_erased'));

    await club.patch(`terms/${term.id}`, { notes: 'Lovelace', reason: 'Lovelace asked' });
    expect(await tablesWith('Lovelace')).toEqual(['audit_entry', 'term']);
    club.on('2027-02-01');
    expect((await club.post(`members/${ada}/erase`)).erasedAt).toMatch(/^2027-01-01/);
    expect(await tablesWith('Lovelace')).toEqual([]);
    expect(await club.list('audit?action=member.erased')).toHaveLength(1);
  });

  test.each([
    ['staff', { role: 'staff' }, 'staff'],
    ['members', {}, 'member'],
  ])(
    'a former address that is now among the %s stops no erasure, and its new owner is untouched',
    async (list, details, purpose) => {
      const email = 'ada@example.org';
      club.on('2027-02-01');
      await club.patch(`members/${ada}`, { email: 'ada@new.example.org' });
      club.on('2027-03-01');
      const request = [
        'POST',
        list,
        { email, name: 'Heir', ...details },
        { 'idempotency-key': 'one' },
      ];
      const heir = await club.call(...request);
      const link = await linkFor(club, { purpose, email });
      const audited = await club.list('audit');

      await club.post(`members/${ada}/erase`);
      expect(await tablesWith('ada@new.example.org')).toEqual([]);
      expect((await club.call(...request)).body).toEqual(heir.body);
      expect((await new Visitor(club.url).post(link)).status).toBe(303);
      expect((await club.list('audit')).find(({ id }) => id === audited.at(-1).id)).toEqual(
        audited.at(-1),
      );
    },
  );

  test('of an address that has changed hands, what was stored in their own time goes', async () => {
    const email = 'ada@example.org';
    await linkFor(club, { purpose: 'member', email });
    club.on('2027-01-01T01:01:00Z');
    await club.patch(`members/${ada}`, { email: 'ada@new.example.org' });
    await club.post('members', { email });
    await linkFor(club, { purpose: 'join', email });

    await club.post(`members/${ada}/erase`);
    expect(await club.database.prisma.signInLink.findMany()).toMatchObject([{ purpose: 'join' }]);
  });
});
