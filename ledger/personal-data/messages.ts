import { Prisma } from '../../prisma/database.js';
import { TEST_KEY } from '../messages/envelope.js';
import { listMessages } from '../messages/list-messages.js';
import { allRows } from '../records/lists.js';
import { byAddress, NOT_OF_STAFF, type Declaration } from './declaration.js';

const NO_LETTER = { subject: null, text: null, html: null, optOutUrl: null, renewalToken: null };

export const messages = {
  tables: ['Message'],

  /** What one record was sent, the other must not be sent again. */
  async merge({ db }, { from, to }) {
    for (const [loser, winner] of [
      [from, to],
      [to, from],
    ]) {
      await db.$executeRaw`
        DELETE FROM message lost USING message kept
        WHERE lost.recipient_id = ${loser}::uuid AND kept.recipient_id = ${winner}::uuid
          AND ((lost.term_id, lost.key, lost.round) = (kept.term_id, kept.key, kept.round)
            OR lost.announcement_id = kept.announcement_id)
          AND lost.finished_at IS NULL AND lost.in_doubt_since IS NULL`;
    }
    await db.$executeRaw`
      UPDATE message m SET recipient_id = ${to}::uuid
      WHERE recipient_id = ${from}::uuid AND NOT EXISTS (
        SELECT FROM message twin
        WHERE twin.recipient_id = ${to}::uuid 
          AND ((twin.term_id, twin.key, twin.round) = (m.term_id, m.key, m.round) OR twin.announcement_id = m.announcement_id))`;
  },

  export: (reading, { id }) => allRows((list) => listMessages(reading, { recipient: id }, list)),

  async erase({ db }, person) {
    const theirs = { in: person.ids };
    const toThem = Prisma.sql`to_address::citext = address.email AND (key <> 'sign-in/staff' OR ${NOT_OF_STAFF})`;
    const byEmail = await db.$queryRaw<{ id: string }[]>`
      SELECT id FROM message WHERE recipient_id IS NULL AND ${byAddress(person, toThem, Prisma.sql`due_at`)}`;
    await db.message.updateMany({
      where: { OR: [{ recipientId: theirs }, { id: { in: byEmail.map(({ id }) => id) } }] },
      data: { ...NO_LETTER, to: null, lastError: null },
    });
    // A letter to a parent names the child, and one to a holder names those who lost a seat.
    const membership = { terms: { some: { seats: { some: { memberId: theirs } } } } };
    // An announcement's test is worded for a member, and does not say which.
    await db.message.updateMany({
      where: {
        OR: [
          { key: TEST_KEY },
          { term: { memberId: theirs } },
          { template: 'seats-lost', term: { membership } },
        ],
      },
      data: NO_LETTER,
    });
    await db.$executeRaw`
      UPDATE announcement SET audience = jsonb_set(audience, '{search}', '"(erased)"')
      WHERE state IN ('sent', 'cancelled') AND strpos(${person.member.search}, lower(audience ->> 'search')) > 0`;
  },
} satisfies Declaration;
