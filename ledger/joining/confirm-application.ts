import { planNamed } from '../../domain/config/config.js';
import { Refusal } from '../../domain/refusal.js';
import { isOpen } from '../../domain/terms/sale.js';
import { followTerms } from '../applications/follow-terms.js';
import { receive, takeDetails } from '../applications/receive.js';
import { leaveOutHolders } from '../dues/needless.js';
import { createMember, ownerOfEmail } from '../members/create-member.js';
import { lockApplication, stillToPay } from '../records/application.js';
import type { Change } from '../records/ledger.js';
import { deadLink, spendLink } from '../sign-in/links.js';
import { memberSession, type SignedIn } from '../sign-in/sign-in.js';
import { announce, takeWhatIsFree } from './apply.js';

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
  const application = await leaveOutHolders(change, id);
  for (const { planCode } of stillToPay(application)) {
    const plan = planNamed(change.config, planCode);
    if (!isOpen(plan))
      throw new Refusal('forbidden', 'plan_not_on_sale', `${plan.name} is no longer on sale.`);
  }
  if (application.state !== 'withdrawn')
    await announce(change, await takeWhatIsFree(change, application));
  return { token: await memberSession(change, member.id), next: `/account/applications/${id}` };
}
