// What the forms that start a term ask for.
import { z } from 'zod';
import type { Values } from '../../api/http/guard.js';
import { count, notes, paymentMethod, reference } from '../../api/http/inputs.js';
import { dayOf, type Day } from '../../domain/calendar.js';
import { planNamed } from '../../domain/config/config.js';
import { code, day, line, parseInput } from '../../domain/fields.js';
import { MAX_DURATION_DAYS } from '../../domain/terms/conditions.js';
import { renewsInto } from '../../domain/terms/sale.js';
import { isStopped } from '../../domain/terms/term.js';
import type { Subjects } from '../../ledger/callers/authorise.js';
import { usualChapter } from '../../ledger/memberships/usual-chapter.js';
import type { OfflinePayment } from '../../ledger/payments/record-offline-payment.js';
import type { Reading } from '../../ledger/records/ledger.js';
import type { Member } from '../../ledger/records/member.js';
import { standingsOf } from '../../ledger/reports/standing.js';
import { money, ticked } from '../frame/inputs.js';
import { orderIn } from '../parts/seat-mix.js';
import { onSale } from '../parts/values.js';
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

/** The plan and chapter that a member would renew on, if their track has one on sale. */
export async function ownSale(reading: Reading, holder: Member): Promise<Sale | undefined> {
  const [row] = await standingsOf(reading, { at: reading.now }, [holder]);
  const last = row?.terms.find((term) => !isStopped(term)) ?? row?.terms[0];
  if (!last) return undefined;
  const plan = renewsInto(reading.config, last, reading.now, 'staff');
  return plan ? { holder, plan: plan.code, chapter: last.chapterCode } : undefined;
}

/** With no plan or chapter chosen, it goes where the member already is. */
export async function usualSaleIn(typed: Values, reading: Reading): Promise<Sale> {
  const { config } = reading;
  const own = typed.plan
    ? undefined
    : await ownSale(reading, await memberNamedIn(reading, typed, 'member'));
  const sale = await saleIn({ plan: own?.plan ?? onSale(config)[0]?.code, ...typed }, reading);
  const usual = await usualChapter(reading, sale.holder.id, planNamed(config, sale.plan));
  return { ...sale, chapter: sale.chapter ?? (usual === undefined ? own?.chapter : usual) };
}

export function dayOfPayment({ config, now }: Reading): z.ZodType<Day> {
  const today = dayOf(now, config.organisation.timeZone);
  return day.refine((paidAt) => paidAt <= today, 'must not be after today');
}

export const aboutSale = (sale: Sale): Subjects => ({ member: sale.holder.id, place: sale });

export async function paymentIn(
  typed: Values,
  reading: Reading,
): Promise<OfflinePayment & { anyway: boolean }> {
  const { config, now } = reading;
  const { currency, timeZone } = config.organisation;
  const { holder, ...sale } = await saleIn(typed, reading);
  const { paidAt, ...given } = parseInput(
    z.object({
      paidAt: dayOfPayment(reading),
      amount: money(currency).optional(),
      method: paymentMethod.optional(),
      reference,
      durationDays: count(1, MAX_DURATION_DAYS).optional(),
      strict: ticked,
      anyway: ticked,
    }),
    typed,
  );
  const today = dayOf(now, timeZone);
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
