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
  const { email } = await findStaff(change, actor.replace('staff:', ''));
  return sendAsWorded(change, email, TEST_KEY, letter);
}

async function sendAsWorded(
  change: Change,
  to: string,
  template: string,
  letter: Letter,
): Promise<string> {
  const { db, now } = change;
  const { id } = await db.message.create({
    data: {
      ...letter,
      to,
      key: TEST_KEY,
      template,
      planned: false,
      dueAt: now,
      state: 'scheduled',
    },
  });
  await enqueue(change, { topic: 'message', subjectId: id, priority: 'urgent' });
  return id;
}

export function sendTest(change: Change, caller: Caller, publicUrl: string): Promise<string> {
  const text =
    "This is the test that you asked for. If it is in your inbox, the club's mail is getting out.";
  return sendToSelf(
    change,
    caller,
    worded(change, publicUrl, 'A test from {{ organisation.name }}', text),
  );
}

/** It holds no secret, so it can wait in a mailbox for as long as it likes. */
export function inviteStaff(change: Change, email: string, publicUrl: string): Promise<string> {
  const text = `You have been added to the people who look after the members of {{ organisation.name }}.\n\nTo sign in, give this email address at ${publicUrl}/admin/sign-in\n\nYou will be sent a link. There is no password.`;
  return sendAsWorded(
    change,
    email,
    'staff-invitation',
    worded(change, publicUrl, 'You can now help to run {{ organisation.name }}', text),
  );
}

function worded({ config, now }: Change, publicUrl: string, subject: string, text: string): Letter {
  const recipient = { name: null, email: null, number: 0 };
  return render(
    { code: TEST_KEY, subject, text },
    variablesOf({ config, recipient, links: linksOf(publicUrl, {}), now }),
  );
}
