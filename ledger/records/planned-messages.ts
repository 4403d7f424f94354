import { randomUUID } from 'node:crypto';
import { sameInstant } from '../../domain/calendar.js';
import { occasionsOf, type Occasion } from '../../domain/messages/occasions.js';
import {
  planMessages,
  sameMessage,
  suppressed,
  type MessageState,
  type PlannedMessage,
  type Recipient,
} from '../../domain/messages/plan-messages.js';
import type { Message } from '../../prisma/database.js';
import { insertRows } from './bulk-rows.js';
import type { Change, Reading } from './ledger.js';
import { withdrawal } from './message-withdrawal.js';
import type { StoredTerm } from './term.js';

type Row = Omit<Message, 'subject' | 'text' | 'html'>;

type Step = Pick<Row, 'id' | 'key' | 'dueAt' | 'state'>;

const omit = { subject: true, text: true, html: true } as const;

/** Makes the record of a term's planned messages agree with its dates, and gives those still to go. */
export async function syncMessages(
  change: Change,
  term: StoredTerm,
  recipients: Recipient[],
  isNew = false,
): Promise<{ occasions: Occasion[]; scheduled: Step[] }> {
  const { db, now } = change;
  const rows = isNew
    ? []
    : await db.message.findMany({
        where: { termId: term.id, planned: true },
        omit,
        orderBy: { number: 'asc' },
      });
  const occasions = occasionsFor(change, term);
  const onRecord = rows.map(toPlanned);
  const isSprung = (message: PlannedMessage): boolean =>
    message.state === 'scheduled' &&
    message.dueAt <= now &&
    !onRecord.some(
      (old) => sameMessage(old, message) && old.state === 'scheduled' && old.dueAt <= now,
    );
  const wanted = planMessages({ term, occasions, recipients, onRecord, now }).map((message) =>
    change.quiet && isSprung(message) ? suppressed(message, 'correction') : message,
  );

  const current: Step[] = [];
  for (const row of rows) {
    const message = wanted.find((each) => sameMessage(each, toPlanned(row)));
    current.push(message ? await revise(change, row, message) : row);
  }
  const fresh = wanted.filter(
    (message) => !rows.some((row) => sameMessage(toPlanned(row), message)),
  );
  const added = fresh.map((each) => ({
    ...each,
    id: randomUUID(),
    termId: term.id,
    planned: true,
  }));
  await insertRows(change, 'message', added);
  current.push(...added);
  return { occasions, scheduled: current.filter(({ state }) => state === 'scheduled') };
}

export function occasionsFor({ config, reminderRules }: Reading, term: StoredTerm): Occasion[] {
  return occasionsOf(term, reminderRules.get(term.planCode) ?? [], config.organisation.sendAt);
}

export function toPlanned(row: Row): PlannedMessage {
  const { key, recipientId, round, template, dueAt, reason, finishedAt } = row;
  return {
    key,
    recipientId: recipientId ?? '',
    round,
    template,
    dueAt,
    state: row.state as MessageState,
    reason,
    finishedAt,
  };
}

async function revise(change: Change, row: Row, wanted: PlannedMessage): Promise<Row> {
  const { db, now } = change;
  const { dueAt, state, reason } = wanted;
  if (row.state === state && row.reason === reason && sameInstant(row.dueAt, dueAt)) return row;
  const data =
    state === 'suppressed' ? { dueAt, ...withdrawal(row, reason, now) } : { dueAt, state, reason };
  // A request is opened and answered without the holder's lock, and the answer has the last word.
  const [revised] = await db.message.updateManyAndReturn({
    where: { id: row.id, finishedAt: null, inDoubtSince: row.inDoubtSince },
    data,
    omit,
  });
  if (revised) return revised;
  const current = await db.message.findUniqueOrThrow({ where: { id: row.id }, omit });
  return current.finishedAt ? current : revise(change, current, wanted);
}
