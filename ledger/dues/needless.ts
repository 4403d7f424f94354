// A member who fills in the joining form by mistake must not be asked for next year's fee.
import { isUnderWay } from '../../domain/applications/application.js';
import { giveTerm } from '../applications/follow-terms.js';
import { withdrawOthers } from '../applications/receive.js';
import { findApplication, setState, stillToPay, type Application } from '../records/application.js';
import type { Change } from '../records/ledger.js';
import { priceApplication } from './bills.js';
import { heldAlready } from './pay-due.js';

/** Leaves out those who have their membership already, and withdraws it if that is everyone. */
export async function leaveOutHolders(change: Change, id: string): Promise<Application> {
  const application = await priceApplication(change, await findApplication(change, id));
  if (!isUnderWay(application)) return application;
  let left = application.dues.length;
  for (const { memberId, plan, price, term, terms } of application.dues) {
    const before = terms.filter((each) => each !== term);
    const held = heldAlready(plan, before, change.now, price === 0);
    const applicant = stillToPay(application).find((each) => each.memberId === memberId);
    if (!held || !applicant) continue;
    await giveTerm(change, application, applicant.position, held.id);
    left -= 1;
  }
  if (left === 0)
    await setState(change, application, 'withdrawn', {
      reason: 'They have this membership already',
    });
  return findApplication(change, id);
}

/** After a merge: the two records may each have applied, or one may have paid. The newest stands. */
export async function withdrawNeedless(change: Change, memberId: string): Promise<void> {
  const rows = await change.db.application.findMany({
    where: { applicants: { some: { memberId } } },
    orderBy: { number: 'desc' },
  });
  for (const { id } of rows) {
    const application = await leaveOutHolders(change, id);
    if (isUnderWay(application)) await withdrawOthers(change, application);
  }
}
