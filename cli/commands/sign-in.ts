import type { Ledger } from '../../ledger/records/ledger.js';
import { findMember } from '../../ledger/records/member.js';
import { lookUpStaff } from '../../ledger/records/staff.js';
import { issueLink, LINK_MINUTES } from '../../ledger/sign-in/links.js';
import { hasOwner } from '../../ledger/sign-in/sign-in.js';
import { borrowLedger, type Context } from '../parts/open-ledger.js';
import { knownServers } from '../parts/servers.js';
import { print } from '../process/print.js';
import { publicUrlOf } from '../process/settings.js';
import { SetupError } from '../process/setup-error.js';

/** The path of a link that creates the owner. Null once there is one. */
export function setUpLink(ledger: Ledger): Promise<string | null> {
  return ledger.write('command', async (change) =>
    (await hasOwner(change)) ? null : issueLink(change, { purpose: 'setup' }),
  );
}

export async function printSignInLink(
  context: Context,
  email: string | undefined,
  { member }: { member?: boolean },
): Promise<void> {
  const { settings } = context;
  const base =
    settings.PUBLIC_URL ?? (await knownServers(settings)).publicUrl ?? publicUrlOf(settings);
  const ledger = await borrowLedger(context);
  const setUp = member ? null : await setUpLink(ledger);
  if (setUp) return print('There is no owner yet. This link creates one:', base + setUp);
  if (!email) throw new SetupError('Say whom to sign in: tenure sign-in you@example.org');

  const path = await ledger.write('command', async (change) => {
    const person = member ? await findMember(change, email) : await lookUpStaff(change, email);
    if (!person?.email)
      throw new SetupError(
        `Nobody on the staff has the email ${email}. For a member, add --member.`,
      );
    return issueLink(change, { purpose: member ? 'member' : 'staff', email: person.email });
  });
  print(`This link works once, for ${LINK_MINUTES} minutes:`, base + path);
}
