// What a letter says about money: what was paid, what is to pay, and how.
import { dayOf } from '../../domain/calendar.js';
import { inFours } from '../../domain/check-digits.js';
import { planNamed, type Organisation } from '../../domain/config/config.js';
import type { Translator } from '../../domain/languages/translator.js';
import type { MoneyVariables, Variables } from '../../domain/messages/variables.js';
import { qrPathOf, transferDetails } from '../../domain/payments/transfer.js';
import { billForApplication, billForRenewal, type Bill } from '../dues/bills.js';
import { nameOfApplicant, type Application } from '../records/application.js';
import type { Reading } from '../records/ledger.js';
import type { Member } from '../records/member.js';
import { stands } from '../records/payment.js';
import type { StoredTerm } from '../records/term.js';

interface About {
  money: Partial<MoneyVariables>;
  links: Partial<Variables['links']>;
}

export async function moneyOfTerm(
  reading: Reading,
  term: StoredTerm,
  recipient: Pick<Member, 'id'>,
  { publicUrl, t }: { publicUrl: string; t: Translator },
): Promise<About & { bill: Bill | null }> {
  const { db, config } = reading;
  const { currency, timeZone, renewUrl } = config.organisation;
  const payments = await db.payment.findMany({
    where: { termId: term.id, purpose: 'term', amount: { gt: 0 } },
    include: { member: { select: { contactId: true } } },
    orderBy: { number: 'asc' },
  });
  const paid = payments.find(stands);
  // A manager who did not pay has no sight of the payment.
  const maySee =
    paid && [paid.memberId, paid.payerId, paid.member.contactId].includes(recipient.id);
  const bill = term.endsAt ? await billForRenewal(reading, term) : null;
  const plan = bill?.dues[0]?.plan;
  const own = planNamed(config, term.nextPlanCode ?? term.planCode);
  return {
    bill,
    links: { receipt: maySee ? `${publicUrl}/account/payments/${paid.id}/receipt` : null },
    money: {
      payment: paid
        ? {
            amount: t.money(paid.amount, paid.currency),
            day: t.day(dayOf(paid.paidAt, timeZone)),
            number: paid.number,
          }
        : null,
      // A club's own page may sell what Tenure's does not.
      renewal:
        bill || renewUrl
          ? {
              plan: (plan ?? own).name,
              amount: t.money(bill?.amount ?? own.price, currency),
              isOtherPlan: !!plan && plan.code !== own.code,
            }
          : null,
      transfer: transferOf(config.organisation, bill, publicUrl, t),
    },
  };
}

export async function moneyOfApplication(
  reading: Reading,
  application: Application,
  { publicUrl, t, forStaff }: { publicUrl: string; t: Translator; forStaff: boolean },
): Promise<About> {
  const { config } = reading;
  const bill = await billForApplication(reading, application);
  return {
    links: {
      application: `${publicUrl}/${forStaff ? 'admin' : 'account'}/applications/${application.id}`,
    },
    money: {
      application: {
        people: application.applicants.map((each) =>
          t('label.withValue', {
            label: nameOfApplicant(each) ?? t('variable.member'),
            value: planNamed(config, each.planCode).name,
          }),
        ),
        amount: bill?.amount ? t.money(bill.amount, config.organisation.currency) : null,
        message: application.message,
        waits: application.state === 'awaiting-approval',
      },
      transfer: transferOf(config.organisation, bill, publicUrl, t),
    },
  };
}

function transferOf(
  club: Organisation,
  bill: Bill | null,
  publicUrl: string,
  t: Translator,
): Variables['transfer'] {
  if (!bill?.amount || !(club.bank ?? club.howToPay)) return null;
  const lines = transferDetails(club, bill, t).map(([label, value]) =>
    t('label.withValue', { label, value }),
  );
  const qr = qrPathOf(club, bill);
  return {
    amount: t.money(bill.amount, club.currency),
    reference: inFours(bill.reference),
    details: [
      [t(club.bank ? 'transfer.byBank' : 'transfer.directly'), ...lines].join('\n'),
      club.howToPay,
    ]
      .filter(Boolean)
      .join('\n\n'),
    qr: qr && publicUrl + qr,
  };
}
