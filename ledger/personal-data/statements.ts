import { isLimited } from '../../domain/callers/permissions.js';
import { NameIndex } from '../../domain/statements/name-index.js';
import { wordingOf } from '../../domain/statements/same-line.js';
import type { Prisma, StatementLine } from '../../prisma/database.js';
import { likelyOf, toLine, waitingFor, type Line } from '../records/statement-line.js';
import type { Declaration } from './declaration.js';

const PAGE = 5000;

const ofTheirs = (ids: string[]): Prisma.StatementLineWhereInput => ({
  OR: [{ memberId: { in: ids } }, { payments: { some: { memberId: { in: ids } } } }],
});

export const statementLines = {
  tables: ['StatementLine', 'StatementDraft'],

  async merge({ db }, { from, to }) {
    await db.statementLine.updateMany({ where: { memberId: from }, data: { memberId: to } });
    await db.$executeRaw`
      UPDATE statement_line SET likely = array_replace(likely, ${from}::uuid, ${to}::uuid)
      WHERE ${from}::uuid = ANY(likely)`;
  },

  async export({ db, viewer }, { id }) {
    const rows = await db.statementLine.findMany({
      where: ofTheirs([id]),
      include: { payments: { where: { memberId: id } } },
      orderBy: { number: 'asc' },
    });
    // The wording may be another payer's, and a statement belongs to no chapter.
    const hidden = viewer && isLimited(viewer) && { payer: null, text: null };
    return rows.map((row) => ({ ...toLine(row), likely: [], clues: [], ...hidden }));
  },

  /** The wording goes from every line that was theirs, came from their account, or names them. Amounts stay. */
  async erase({ db }, { member, ids, addresses }) {
    const records = await db.member.findMany({ where: { id: { in: ids } } });
    const matched = await db.statementLine.findMany({
      where: ofTheirs(ids),
      select: { id: true, payerKey: true },
    });
    const own = new Set(matched.map(({ id }) => id));
    const payers = new Set(matched.flatMap(({ payerKey }) => payerKey ?? []));
    const marks = [
      ...records.map(({ paymentReference }) => paymentReference),
      ...addresses.map(({ email }) => email),
    ];
    const names = new NameIndex([member.name ?? '']);
    names.add(member);

    const isTheirs = (line: Line): boolean => {
      const wording = wordingOf(line);
      const isNamed = (): boolean =>
        names
          .find(wording)
          .some(({ clue }) => clue === 'name' || (clue === 'initial' && !line.memberId));
      return (
        own.has(line.id) ||
        marks.some((mark) =>
          `${line.references} ${wording}`.toLowerCase().includes(mark.toLowerCase()),
        ) ||
        (!line.memberId && payers.has(line.payerKey ?? '')) ||
        (!line.memberId && line.likely.length === 1 && ids.includes(line.likely[0] ?? '')) ||
        isNamed()
      );
    };
    for (let after: number | undefined = 0; after !== undefined;) {
      const rows: StatementLine[] = await db.statementLine.findMany({
        where: { number: { gt: after } },
        orderBy: { number: 'asc' },
        take: PAGE,
      });
      const lines = rows.map(toLine);
      await db.statementLine.updateMany({
        where: { id: { in: lines.filter(isTheirs).map(({ id }) => id) } },
        data: { payer: null, text: null, payerKey: null },
      });
      for (const line of lines.filter(({ likely }) => likely.some((id) => ids.includes(id)))) {
        const { state, likely, clues } = waitingFor(
          'undone',
          likelyOf(line).filter(({ memberId }) => !ids.includes(memberId)),
        );
        await db.statementLine.update({
          where: { id: line.id },
          data: { likely, clues, ...(line.state === 'suggested' && { state }) },
        });
      }
      after = rows[PAGE - 1]?.number;
    }
    await db.statementDraft.deleteMany();
  },
} satisfies Declaration;
