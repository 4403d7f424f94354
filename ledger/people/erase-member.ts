import { addressesOf } from '../personal-data/addresses.js';
import type { Declaration } from '../personal-data/declaration.js';
import { PERSONAL_DATA } from '../personal-data/index.js';
import { audit } from '../records/audit.js';
import type { Change } from '../records/ledger.js';
import { findMember, idsOf, lockMember, type Member } from '../records/member.js';

/** Removes all that says who a person was. Erasing again removes whatever has been stored since. */
export async function eraseMember(change: Change, name: string): Promise<Member> {
  const member = await lockMember(change, name);
  const ids = await idsOf(change, member.id);
  const person = { member, ids, addresses: await addressesOf(change, ids) };

  for (const { erase } of Object.values<Declaration>(PERSONAL_DATA))
    if (typeof erase !== 'string') await erase(change, person);

  if (!member.erasedAt)
    await audit(change, {
      action: 'member.erased',
      reason: 'Personal data was erased',
      memberId: member.id,
    });
  return findMember(change, member.id);
}
