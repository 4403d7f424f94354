import type { Caller } from '../../domain/callers/permissions.js';
import { render, type Letter } from '../../domain/messages/render.js';
import { linksOf, variablesOf } from '../../domain/messages/variables.js';
import type { Change } from '../records/ledger.js';
import { enqueue } from '../records/outbox.js';
import { findStaff } from '../records/staff.js';
import { TEST_KEY } from './envelope.js';

/** Mails a letter to the member of staff who asks, and gives the message's id. */
export async function sendToSelf(
  change: Change,
  { actor }: Caller,
  letter: Letter,
): Promise<string> {
  const { db, now } = change;
  const { email: to } = await findStaff(change, actor.replace('staff:', ''));
  const { id } = await db.message.create({
    data: {
      ...letter,
      to,
      key: TEST_KEY,
      template: TEST_KEY,
      planned: false,
      dueAt: now,
      state: 'scheduled',
    },
  });
  await enqueue(change, { topic: 'message', subjectId: id, priority: 'urgent' });
  return id;
}

export function sendTest(change: Change, caller: Caller, publicUrl: string): Promise<string> {
  const { config, now } = change;
  const template = {
    code: TEST_KEY,
    subject: 'A test from {{ organisation.name }}',
    text: "This is the test that you asked for. If it is in your inbox, the club's mail is getting out.",
  };
  const recipient = { name: null, email: null, number: 0 };
  return sendToSelf(
    change,
    caller,
    render(template, variablesOf({ config, recipient, links: linksOf(publicUrl, {}), now })),
  );
}
