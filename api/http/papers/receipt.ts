import type { Response } from 'express';
import { dayInWords, dayOf } from '../../../domain/calendar.js';
import { planNamed } from '../../../domain/config/config.js';
import { moneyInWords } from '../../../domain/money.js';
import { Refusal } from '../../../domain/refusal.js';
import { isVoid } from '../../../domain/terms/term.js';
import { findPayment } from '../../../ledger/payments/list-payments.js';
import type { Reading } from '../../../ledger/records/ledger.js';
import { findMember } from '../../../ledger/records/member.js';
import { METHODS, type PaymentMethod } from '../../../ledger/records/payment.js';
import { nameOf } from '../../../ledger/reports/names.js';
import { addressedTo, sendPaper, termDates, type Paper } from './paper.js';

export async function sendReceipt(
  response: Response,
  reading: Reading,
  id: string,
): Promise<string> {
  const { organisation } = reading.config;
  const payment = await findPayment(reading, id);
  const { number, status, currency, term, source, method, reference } = payment;
  if (status === 'pending' || status === 'failed')
    throw new Refusal(
      'conflict',
      'not_paid',
      'This payment has not been collected, so it has no receipt.',
    );

  const [holder, payer] = [
    await findMember(reading, payment.memberId),
    await findMember(reading, payment.payerId),
  ];
  const money = (amount: bigint): string => moneyInWords(Number(amount), currency);
  const less = (what: string, amount: bigint): Paper['items'] =>
    amount > 0 ? [{ what, amount: money(-amount) }] : [];
  const plan = planNamed(reading.config, payment.planCode).name;
  const facts = {
    'Paid on': dayInWords(dayOf(payment.paidAt, organisation.timeZone)),
    'Paid by':
      source === 'stripe' ? 'Card or debit, online' : method && METHODS[method as PaymentMethod],
    Reference: reference,
    'Member number': String(holder.number),
  };
  const stamps: Partial<Record<string, string>> = {
    void: 'Void. This payment has been taken off the record.',
    refunded: 'Refunded in full.',
    lost: 'This payment was taken back in a dispute.',
  };
  return sendPaper(response, organisation, {
    title: `Receipt ${number}`,
    // Only the holder is sure to be within the reach of whoever may see the payment.
    to:
      payer.id === holder.id || payer.id === reading.viewer?.memberId
        ? addressedTo(reading, payer)
        : { name: nameOf(payer) },
    facts: Object.entries(facts).flatMap(([label, value]) => (value ? [[label, value]] : [])),
    stamp: stamps[status],
    items: [
      {
        what: `${payment.purpose === 'upgrade' ? `Upgrade to ${plan}` : `${plan} membership`}${payment.quantity > 1 ? ` × ${payment.quantity}` : ''} for ${nameOf(holder)}`,
        detail: term && !isVoid(term) ? termDates(term) : null,
        amount: money(payment.amount + payment.creditUsed),
      },
      ...less('Credit used', payment.creditUsed),
      ...less('Refunded', payment.refunded),
    ],
    total: ['Received', money(status === 'void' ? 0n : payment.amount - payment.refunded)],
  });
}
