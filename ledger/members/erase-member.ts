import { Refusal } from '../../domain/refusal.js';
import { Prisma } from '../../prisma/database.js';
import { audit } from '../audit/audit.js';
import { eraseFromImports } from '../imports/erase-from-imports.js';
import type { Change } from '../ledger.js';
import { eraseFromStripeEvents } from '../stripe/erase-from-events.js';
import { touchTermsOfRecipient } from '../terms/touch-terms.js';
import { idsOf, lockMember, type Member } from './find-member.js';
import { eraseWhatWasGiven } from './what-they-were-given.js';
import { billingSubscriptions } from '../stripe/auto-renewal.js';
import { toTerm } from '../terms/stored-term.js';

/** Removes all that says who a person was. Amounts and dates stay, for the treasurer's books. */
export async function eraseMember(change: Change, name: string): Promise<Member> {
  const { db, now } = change;
  const member = await lockMember(change, name);
  if (member.erasedAt) return member;
  const ids = await idsOf(change, member.id);
  const theirs = { in: ids };
  const billed = { OR: [{ memberId: member.id }, { payments: { some: { payerId: member.id } } }] };
  // A paused subscription counts too: when it bills again, Stripe sends their details back.
  const terms = await db.term.findMany({ where: { subscription: { terms: { some: billed } } } });
  if ((await billingSubscriptions(change, terms.map(toTerm))).length > 0) {
    throw new Refusal(
      'conflict',
      'subscription_running',
      'Stop the auto-renewal before erasing this member.',
    );
  }

  const emails = await everyEmailOf(change, ids);
  await eraseWhatWasGiven(change, { ids, emails });
  await eraseFromStripeEvents(change, { ids, emails });
  await eraseFromImports(change, { ids, emails });
  await db.member.updateMany({
    where: { id: theirs },
    data: { email: null, name: null, mailStop: null, optOutToken: null, erasedAt: now },
  });
  await touchTermsOfRecipient(change, member.id);
  await db.signInLink.deleteMany({ where: { email: { in: emails } } });
  await db.manager.deleteMany({ where: { memberId: theirs } });
  await db.stripeSubscription.updateMany({
    where: { terms: { some: { memberId: theirs } } },
    data: { metadata: {} },
  });
  await db.stripeCustomer.deleteMany({ where: { memberId: theirs } });
  await db.term.updateMany({ where: { memberId: theirs }, data: { notes: null } });
  await db.payment.updateMany({
    where: { OR: [{ memberId: theirs }, { payerId: theirs }] },
    data: { reference: null, metadata: {}, stripeRecord: Prisma.DbNull },
  });
  const noLetter = { subject: null, text: null, html: null, optOutUrl: null, renewalToken: null };
  await db.message.updateMany({
    where: {
      OR: [{ recipientId: theirs }, { recipientId: null, to: { in: emails, mode: 'insensitive' } }],
    },
    data: { ...noLetter, to: null, lastError: null },
  });
  // A letter to a parent names the child.
  await db.message.updateMany({ where: { term: { memberId: theirs } }, data: noLetter });
  await db.auditEntry.updateMany({
    where: { memberId: theirs },
    data: { personal: Prisma.DbNull, note: null },
  });
  await db.$executeRaw`
    UPDATE idempotency_key SET response = '{"erased": true}'
    WHERE response::text LIKE ANY(${ids.map((id) => `%${id}%`)})`;

  await audit(change, {
    action: 'member.erased',
    reason: 'Personal data was erased',
    memberId: member.id,
  });
  return db.member.findUniqueOrThrow({ where: { id: member.id } });
}

/** Earlier addresses too, which only the audit log remembers. */
async function everyEmailOf({ db }: Change, ids: string[]): Promise<string[]> {
  const rows = await db.$queryRaw<{ email: string | null }[]>`
    SELECT email::text FROM member WHERE id = ANY(${ids}::uuid[])
    UNION
    SELECT unnest(ARRAY[personal #>> '{email,from}', personal #>> '{email,to}'])
    FROM audit_entry WHERE member_id = ANY(${ids}::uuid[])`;
  return rows.flatMap(({ email }) => email ?? []);
}
