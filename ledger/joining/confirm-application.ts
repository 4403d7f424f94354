import { isUnderWay } from '../../domain/applications/application.js';
import { followTerms } from '../applications/follow-terms.js';
import { receive, takeDetails } from '../applications/receive.js';
import { priceApplication } from '../dues/bills.js';
import { createMember, ownerOfEmail } from '../members/create-member.js';
import { findApplication, lockApplication, setState } from '../records/application.js';
import type { Change } from '../records/ledger.js';
import { deadLink, spendLink } from '../sign-in/links.js';
import { memberSession, type SignedIn } from '../sign-in/sign-in.js';
import { announce, takeWhatIsFree } from './apply.js';
import { isHeldAlready } from './check-application.js';

/** Opening the link shows that the address is the applicant's, and signs them in. */
export async function confirmApplication(outer: Change, secret: string): Promise<SignedIn> {
  const { id, email } = await spendLink(outer, secret, ['apply']);
  const known = await ownerOfEmail(outer, email ?? '');
  const unconfirmed = await lockApplication(outer, id);
  if (unconfirmed.state !== 'unconfirmed') throw deadLink();
  const [{ details }] = unconfirmed.applicants;
  const member = known ?? (await createMember(outer, { ...details, fields: {}, email }, 'Applied'));
  const change = { ...outer, actor: `member:${member.id}` };
  await change.db.message.updateMany({ where: { id }, data: { recipientId: member.id } });

  await receive(change, await takeDetails(change, unconfirmed, member.id));
  // They may have paid by card meanwhile.
  await followTerms(change, member.id);
  const application = await findApplication(change, id);
  const { dues } = await priceApplication(change, application);
  if (isUnderWay(application) && dues.every((due) => isHeldAlready(due, change.now)))
    await setState(change, application, 'withdrawn', {
      reason: 'They have this membership already',
    });
  else await announce(change, await takeWhatIsFree(change, application));
  return { token: await memberSession(change, member.id), next: `/account/applications/${id}` };
}
