import type { Response } from 'express';
import { dayOf } from '../../../domain/calendar.js';
import { planNamed } from '../../../domain/config/config.js';
import { translatorFor, type Translator } from '../../../domain/languages/translator.js';
import { Refusal } from '../../../domain/refusal.js';
import { isVoid } from '../../../domain/terms/term.js';
import { findPayment } from '../../../ledger/payments/list-payments.js';
import type { Reading } from '../../../ledger/records/ledger.js';
import { findMember } from '../../../ledger/records/member.js';
import type { PaymentMethod } from '../../../ledger/records/payment.js';
import { nameOf } from '../../../ledger/reports/names.js';
import { addressedTo, sendPaper, termDates, type Paper } from './paper.js';

/** With no `reader`, as for staff, it is in the language of the payer, who will be given it. */
export async function sendReceipt(
  response: Response,
  reading: Reading,
  id: string,
  reader?: Translator,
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
  const t = reader ?? translatorFor(organisation, payer.locale);
  const money = (amount: bigint): string => t.money(amount, currency);
  const less = (what: string, amount: bigint): Paper['items'] =>
    amount > 0 ? [{ what, amount: money(-amount) }] : [];
  const plan = planNamed(reading.config, payment.planCode).name;
  const facts = {
    [t('receipt.paidOn')]: t.day(dayOf(payment.paidAt, organisation.timeZone)),
    [t('receipt.paidBy')]:
      source === 'stripe' ? t('receipt.online') : method && t(`method.${method as PaymentMethod}`),
    [t('transfer.reference')]: reference,
    [t('label.number')]: String(holder.number),
  };
  const stamps: Partial<Record<string, string>> = {
    void: t('receipt.void'),
    refunded: t('receipt.refundedInFull'),
    lost: t('receipt.lost'),
  };
  return sendPaper(response, organisation, t, {
    title: t('receipt.title', { number }),
    // Only the holder is sure to be within the reach of whoever may see the payment.
    to:
      payer.id === holder.id || payer.id === reading.viewer?.memberId
        ? addressedTo(reading, payer)
        : { name: nameOf(payer) },
    facts: Object.entries(facts).flatMap(([label, value]) => (value ? [[label, value]] : [])),
    stamp: stamps[status],
    items: [
      {
        what: t(payment.purpose === 'upgrade' ? 'paper.upgrade' : 'paper.membership', {
          plan,
          quantity: payment.quantity,
          name: nameOf(holder),
        }),
        detail: term && !isVoid(term) ? termDates(term, t) : null,
        amount: money(payment.amount + payment.creditUsed),
      },
      ...less(t('receipt.creditUsed'), payment.creditUsed),
      ...less(t('receipt.refunded'), payment.refunded),
    ],
    total: [
      t('receipt.received'),
      money(status === 'void' ? 0n : payment.amount - payment.refunded),
    ],
  });
}
