// What the joining form leads to.
import { startCheckout } from '../../billing/selling.js';
import { wholeName } from '../../domain/people/names.js';
import { Refusal } from '../../domain/refusal.js';
import { apply, applyAsStranger, applyByLink, receiveFrom } from '../../ledger/joining/apply.js';
import {
  checkApplication,
  type ApplicationRequest,
} from '../../ledger/joining/check-application.js';
import { editOwnDetails } from '../../ledger/members/own-details.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { visibleMembers } from '../../ledger/records/visible.js';
import { checkoutBy } from '../../ledger/stripe/checkout-by.js';
import type { Redirect, Visit } from '../frame/page.js';
import { isBlankPerson } from '../parts/applicants.js';
import { returnTo } from './thanks.js';

export async function sendApplication(
  visit: Visit,
  request: ApplicationRequest,
): Promise<Redirect> {
  const { caller, write, reading } = visit;
  if (caller.memberId) {
    await requireHousehold(reading, request.member);
    const { id } = await write((change) => apply(change, caller, request));
    return { to: `/account/applications/${id}` };
  }
  const { email } = request;
  const missing = [
    ...((request.name ?? wholeName(request)) ? [] : ['givenName']),
    ...(email ? [] : ['email']),
  ];
  if (!email || missing.length > 0)
    throw Refusal.malformed(
      'invalid_request',
      missing.map((field) => ({ field, message: 'is required' })),
    );
  await write((change) => applyByLink(change, { ...request, email }));
  return { to: '/join/done/link-sent' };
}

/** No link comes first. What was typed waits for the payment. */
export async function payByCard(
  visit: Visit,
  request: ApplicationRequest,
  autoRenew: boolean,
): Promise<Redirect> {
  const { caller, services, reading } = visit;
  const {
    plan,
    member,
    chapter,
    quantity,
    seats,
    email,
    family = [],
    name,
    givenName,
    familyName,
    fields,
  } = request;
  const hasDetails = !isBlankPerson({ name, givenName, familyName, fields });
  // Not `visit.write`: whoever comes back from Stripe's page may send the same form again.
  const application = await services.ledger.write(caller.actor, async (change) => {
    if (!member) {
      if (hasDetails || email || family.some(Boolean)) return applyAsStranger(change, request);
      await checkApplication(change, request, { byStaff: false, member: null });
    } else if (hasDetails || family.some(Boolean)) {
      await requireHousehold(reading, member);
      if (family.some(Boolean)) await receiveFrom(change, caller, request);
      else await editOwnDetails(change, member, { fields });
    }
  });
  const purchase = checkoutBy(caller, { plan, member, chapter, quantity, seats, autoRenew });
  return {
    to: (
      await startCheckout(services, {
        ...purchase,
        application,
        ...returnTo(visit, `/join/${plan}`),
      })
    ).url,
  };
}

/** A manager pays for a membership, but does not speak for its holder. */
async function requireHousehold(reading: Reading, member?: string): Promise<void> {
  if (await reading.db.member.count({ where: { id: member, AND: visibleMembers(reading) } }))
    return;
  throw new Refusal(
    'forbidden',
    'not_yours',
    'You can apply only for your own household. To pay for them by transfer, renew from your account.',
  );
}
