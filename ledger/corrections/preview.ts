// What a change would do, by the code that then does it: it is made, looked at, and rolled back.

import type { Caller } from '../../domain/callers/permissions.js';
import type { Message } from '../../prisma/database.js';
import type { Ledger, Reading, Work } from '../records/ledger.js';
import { toTerm, type StoredTerm } from '../records/term.js';
import { visibleMembers, visibleTerms } from '../records/visible.js';

type Pair<Row> = { before: Row | null; after: Row };
type MessageHead = Pick<
  Message,
  'id' | 'termId' | 'recipientId' | 'key' | 'template' | 'state' | 'reason' | 'dueAt'
>;

export interface Preview<Result = unknown> {
  result: Result;
  /** The terms whose dates, plan, holder or state would change. */
  terms: Pair<StoredTerm>[];
  /** Their messages that are to go out before the change, after it, or both, and any new notice. */
  messages: Pair<MessageHead>[];
  credit: { memberId: string; before: number; after: number }[];
}

class RolledBack extends Error {}

export async function preview<Result>(
  ledger: Ledger,
  caller: Caller,
  work: Work<Result>,
): Promise<Preview<Result>> {
  let made: (Awaited<ReturnType<typeof readRows>> & { result: Result; about: About }) | undefined;
  await ledger
    .write(caller.actor, async (change) => {
      const { _max: last } = await change.db.auditEntry.aggregate({ _max: { id: true } });
      const result = await work(change);
      const entries = await change.db.$queryRaw<{ term: string | null; member: string | null }[]>`
        SELECT term_id AS term, member_id AS member FROM audit_entry
        WHERE id > ${last.id ?? 0} AND xmin = pg_current_xact_id()::xid`;
      const about = {
        terms: entries.flatMap(({ term }) => term ?? []),
        members: entries.flatMap(({ member }) => member ?? []),
      };
      made = { result, about, ...(await readRows({ ...change, viewer: caller }, about)) };
      throw new RolledBack();
    })
    .catch((error: unknown) => {
      if (!(error instanceof RolledBack)) throw error;
    });
  if (!made) throw new Error('The change was rolled back before it was made');

  const old = await readRows(await ledger.read(caller), made.about);
  const paired = <Row extends { id: string }>(after: Row[], before: Row[]): Pair<Row>[] =>
    after.map((row) => ({ before: before.find(({ id }) => id === row.id) ?? null, after: row }));
  return {
    result: made.result,
    terms: paired(made.terms, old.terms).filter(
      ({ before, after }) => before?.revision !== after.revision,
    ),
    messages: paired(made.messages, old.messages).filter(({ before, after }) =>
      before?.state === 'scheduled'
        ? after.state !== 'scheduled' || made?.terms.some(({ id }) => id === after.termId)
        : after.state === 'scheduled',
    ),
    credit: paired(made.members, old.members)
      .map(({ before, after }) => ({
        memberId: after.id,
        before: Number(before?.credit ?? 0),
        after: Number(after.credit),
      }))
      .filter(({ before, after }) => before !== after),
  };
}

interface About {
  terms: string[];
  members: string[];
}

async function readRows(
  reading: Reading,
  about: About,
): Promise<{
  terms: StoredTerm[];
  messages: MessageHead[];
  members: { id: string; credit: bigint }[];
}> {
  const { db } = reading;
  const terms = await db.term.findMany({
    where: { id: { in: about.terms }, AND: visibleTerms(reading) },
    orderBy: { startsAt: 'asc' },
  });
  const messages = await db.message.findMany({
    where: {
      OR: [
        { termId: { in: terms.map(({ id }) => id) } },
        {
          recipientId: { in: about.members },
          OR: [{ termId: null }, { termId: { not: null }, term: visibleTerms(reading) }],
        },
      ],
    },
    select: {
      id: true,
      termId: true,
      recipientId: true,
      key: true,
      template: true,
      state: true,
      reason: true,
      dueAt: true,
    },
    orderBy: [{ dueAt: 'asc' }, { number: 'asc' }],
  });
  const members = await db.member.findMany({
    where: { id: { in: about.members }, AND: visibleMembers(reading) },
    select: { id: true, credit: true },
  });
  return { terms: terms.map(toTerm), messages, members };
}
