// What the forms that start a term ask for.
import { z } from 'zod';
import type { Values } from '../../api/http/guard.js';
import { count, MAX_DURATION_DAYS, notes, reference } from '../../api/http/inputs.js';
import { dayOf } from '../../domain/calendar.js';
import { planNamed } from '../../domain/config/config.js';
import { code, day, line, parseInput } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import type { Subjects } from '../../ledger/callers/authorise.js';
import { usualChapter } from '../../ledger/memberships/usual-chapter.js';
import type { OfflinePayment } from '../../ledger/payments/record-offline-payment.js';
import type { Reading } from '../../ledger/records/ledger.js';
import type { Member } from '../../ledger/records/member.js';
import { money, ticked } from '../frame/inputs.js';
import { orderIn } from '../parts/seat-mix.js';
import { memberNamedIn } from './find-by-typing.js';

export interface Sale {
  holder: Member;
  plan: string;
  chapter?: string | null;
}

export async function saleIn(typed: Values, reading: Reading): Promise<Sale> {
  const holder = await memberNamedIn(reading, typed, 'member');
  return { holder, ...parseInput(z.object({ plan: code, chapter: code.optional() }), typed) };
}

/** With no chapter chosen, it goes where the member already is. */
export async function usualSaleIn(typed: Values, reading: Reading): Promise<Sale> {
  const sale = await saleIn(typed, reading);
  const plan = planNamed(reading.config, sale.plan);
  return { ...sale, chapter: sale.chapter ?? (await usualChapter(reading, sale.holder.id, plan)) };
}

export const aboutSale = (sale: Sale): Subjects => ({ member: sale.holder.id, place: sale });

export async function paymentIn(typed: Values, reading: Reading): Promise<OfflinePayment> {
  const { config, now } = reading;
  const { currency, timeZone } = config.organisation;
  const { holder, ...sale } = await saleIn(typed, reading);
  const { paidAt, ...given } = parseInput(
    z.object({
      paidAt: day,
      amount: money(currency).optional(),
      reference,
      durationDays: count(1, MAX_DURATION_DAYS).optional(),
      strict: ticked,
    }),
    typed,
  );
  const today = dayOf(now, timeZone);
  if (paidAt > today) throw Refusal.field('paid_in_future', 'paidAt', 'must not be after today');
  return {
    ...sale,
    ...given,
    ...orderIn(typed, planNamed(config, sale.plan), currency),
    member: holder.id,
    payer: typed.payer && (await memberNamedIn(reading, typed, 'payer')).id,
    // A day pass that is bought today runs from now, not from midnight.
    paidAt: paidAt === today ? undefined : paidAt,
  };
}

export const byHandForm = z.object({
  firstDay: day.optional(),
  lastDay: day.optional(),
  source: line(64).optional(),
  notes: notes.optional(),
  welcome: ticked,
});
