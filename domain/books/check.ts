import { askedToRenew, seatsWithoutAccess, withoutAccess } from './access.js';
import type { Account, Setting } from './account.js';
import type { Finding } from './finding.js';
import { excessCredit, stillBilling, strandedUpgrades, withoutTerm } from './money.js';
import { paidTwice } from './paid-twice.js';
import { shortTerms } from './short-terms.js';

/** Wherever one holder's money and time do not add up. */
export function checkAccount(account: Account, setting: Setting): Finding[] {
  const short = shortTerms(account, setting);
  return [
    ...short,
    ...paidTwice(account, setting),
    ...withoutTerm(account),
    ...strandedUpgrades(account),
    ...excessCredit(account, setting),
    ...stillBilling(account),
    ...withoutAccess(account, setting).filter(({ term }) => !short.some((s) => s.term === term)),
    ...seatsWithoutAccess(account, setting),
    ...askedToRenew(account, setting),
  ];
}
