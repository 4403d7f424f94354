import type { Response } from 'express';
import { dayOf } from '../../../domain/calendar.js';
import { translatorFor, type Translator } from '../../../domain/languages/translator.js';
import { qrPathOf, transferDetails } from '../../../domain/payments/transfer.js';
import { Refusal } from '../../../domain/refusal.js';
import type { Bill } from '../../../ledger/dues/bills.js';
import type { Reading } from '../../../ledger/records/ledger.js';
import { nameOf } from '../../../ledger/reports/names.js';
import { addressedTo, Pairs, sendPaper, termDates } from './paper.js';

/** For a company that pays only on paper. It is no invoice: nothing is stored, and it has no number. */
export function sendRequestForPayment(
  response: Response,
  reading: Reading,
  bill: Bill | null,
  reader?: Translator,
): null {
  const { organisation: club } = reading.config;
  if (!bill?.amount)
    throw new Refusal('conflict', 'nothing_to_pay', 'There is nothing to pay at the moment.');
  const t = reader ?? translatorFor(club, bill.member.locale);
  const money = (amount: number): string => t.money(amount, club.currency);
  const qr = qrPathOf(club, bill);
  const credit = bill.dues.reduce((sum, { price, amount }) => sum + price - amount, 0);
  sendPaper(response, club, t, {
    title: t('request.title'),
    to: addressedTo(reading, bill.member),
    facts: [
      [t('label.date'), t.day(dayOf(reading.now, club.timeZone))],
      [t('label.number'), String(bill.member.number)],
    ],
    items: [
      ...bill.dues.map(({ plan, memberId, quantity, term, price }) => ({
        what: t('paper.membership', {
          plan: plan.name,
          quantity,
          name: nameOf(bill.people.find(({ id }) => id === memberId) ?? bill.member),
        }),
        detail: term.soldAsRenewal
          ? termDates(term, t)
          : t('request.ifPaidToday', { dates: termDates(term, t) }),
        amount: money(price),
      })),
      ...(credit > 0 ? [{ what: t('request.credit'), amount: money(-credit) }] : []),
    ],
    total: [t('label.toPay'), money(bill.amount)],
    after: (
      <>
        <section>
          <Pairs of={transferDetails(club, bill, t)} />
          {qr && <img src={qr} width={160} height={160} alt={t('transfer.qr')} />}
        </section>
        <section>
          <p>{[t('request.giveReference'), club.howToPay].filter(Boolean).join('\n\n')}</p>
        </section>
      </>
    ),
  });
  return null;
}
