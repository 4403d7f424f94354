import type { Response } from 'express';
import { dayInWords, dayOf } from '../../../domain/calendar.js';
import { moneyInWords } from '../../../domain/money.js';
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
): null {
  const { organisation: club } = reading.config;
  if (!bill?.amount)
    throw new Refusal('conflict', 'nothing_to_pay', 'There is nothing to pay at the moment.');
  const money = (amount: number): string => moneyInWords(amount, club.currency);
  const qr = qrPathOf(club, bill);
  const credit = bill.dues.reduce((sum, { price, amount }) => sum + price - amount, 0);
  sendPaper(response, club, {
    title: 'Request for payment',
    to: addressedTo(reading, bill.member),
    facts: [
      ['Date', dayInWords(dayOf(reading.now, club.timeZone))],
      ['Member number', String(bill.member.number)],
    ],
    items: [
      ...bill.dues.map(({ plan, memberId, quantity, term, price }) => ({
        what: `${plan.name} membership${quantity > 1 ? ` × ${quantity}` : ''} for ${nameOf(bill.people.find(({ id }) => id === memberId) ?? bill.member)}`,
        detail: `${termDates(term)}${term.soldAsRenewal ? '' : ', if paid today'}`,
        amount: money(price),
      })),
      ...(credit > 0 ? [{ what: 'Credit', amount: money(-credit) }] : []),
    ],
    total: ['To pay', money(bill.amount)],
    after: (
      <>
        <section>
          <Pairs of={transferDetails(club, bill)} />
          {qr && <img src={qr} width={160} height={160} alt="A QR code for your banking app" />}
        </section>
        <section>
          <p>
            {['Please give the reference, so that we know whom the money is for.', club.howToPay]
              .filter(Boolean)
              .join('\n\n')}
          </p>
        </section>
      </>
    ),
  });
  return null;
}
