import type { Caller } from '../../domain/callers/permissions.js';
import { Refusal } from '../../domain/refusal.js';
import { outOfReach } from '../callers/authorise.js';
import { priceAll, sharedOut, totalOf, wantedBy } from '../dues/dues.js';
import { readHousehold } from '../dues/households.js';
import { payDue } from '../dues/pay-due.js';
import { lockApplication } from '../records/application.js';
import type { Change } from '../records/ledger.js';
import type { PaymentOrigin } from '../records/payment.js';

export interface Received extends Pick<PaymentOrigin, 'method' | 'reference'> {
  paidAt: Date;
  /** By default the price. */
  amount?: number;
}

/** One cheque for all that it asks for becomes a payment for each person. */
export async function payApplication(
  change: Change,
  caller: Caller,
  id: string,
  { amount, ...money }: Received,
): Promise<void> {
  const application = await lockApplication(change, id);
  const household = await readHousehold(change, application.memberId ?? '');
  const owed = priceAll(change, household, wantedBy(change.config, application), money.paidAt);
  if (application.state !== 'awaiting-payment' || owed.length === 0)
    throw new Refusal('conflict', 'nothing_to_pay', 'This application has nothing left to pay.');
  if (owed.some(({ chapterCode }) => caller.chapters?.includes(chapterCode ?? '') === false))
    throw outOfReach(caller);
  const dues = sharedOut(owed, amount ?? totalOf(owed));
  if (!dues)
    throw Refusal.field(
      'too_little',
      'amount',
      "is too little for them all. Record it on one person's page",
    );
  for (const due of dues) await payDue(change, due, money);
}
