import { isDeepStrictEqual } from 'node:util';
import { OPEN_STATES } from '../../domain/applications/application.js';
import { checkConfig } from '../../domain/config-file/config-file.js';
import type { Config } from '../../domain/config/config.js';
import { differences, type Difference } from '../../domain/config/difference.js';
import { trackOf, type Plan } from '../../domain/config/plan.js';
import { remindersOf } from '../../domain/messages/reminder-rules.js';
import { Refusal } from '../../domain/refusal.js';
import type { Reading } from '../records/ledger.js';
import { OPEN_TERM } from '../records/reschedule-terms.js';

export interface ConfigEffect {
  /** What would stand: the wanted document, and the used plans that it left out, archived. */
  config: Config;
  differences: Difference[];
  /** Codes of the plans whose running terms get other reminders, or their first seats. */
  rescheduled: string[];
  retracked: string[];
}

export async function previewConfig(reading: Reading, wanted: Config): Promise<ConfigEffect> {
  const before = reading.config;
  await refuseLosingChapters(reading, wanted);
  await refuseLosingGroups(reading, wanted);
  await refuseOtherCurrency(reading, wanted);
  const archived = await plansToArchive(reading, wanted);
  const config = archived.length
    ? checkConfig({ ...wanted, plans: [...wanted.plans, ...archived] })
    : wanted;

  const changed = (aspect: (plan: Plan, config: Config) => unknown): Plan[] =>
    config.plans.filter((plan) => {
      const old = before.plans.find(({ code }) => code === plan.code);
      return old && !isDeepStrictEqual(aspect(old, before), aspect(plan, config));
    });
  const rescheduled = changed((plan, { organisation }) => {
    const reminders = remindersOf(plan);
    return [reminders, reminders.length > 0 && organisation.sendAt, plan.seats.length > 0];
  }).map(({ code }) => code);
  const retracked = changed(trackOf).map(({ code }) => code);
  return { config, differences: differences(before, config), rescheduled, retracked };
}

export function countTouched({ db }: Reading, effect: ConfigEffect): Promise<number> {
  const rescheduled = { planCode: { in: effect.rescheduled }, ...OPEN_TERM };
  return db.term.count({ where: { OR: [rescheduled, { planCode: { in: effect.retracked } }] } });
}

async function plansToArchive(reading: Reading, wanted: Config): Promise<Plan[]> {
  const archived: Plan[] = [];
  for (const plan of leftOut(reading.config.plans, wanted.plans)) {
    if (!(await isUsed(reading, plan.code))) continue;
    // Its Stripe prices and its chapter may have gone elsewhere in the new document.
    const taken = wanted.plans.flatMap(({ stripePrices }) => stripePrices);
    const stripePrices = plan.stripePrices.filter((price) => !taken.includes(price));
    const chapter = wanted.chapters.find(({ code }) => code === plan.chapter)?.code;
    archived.push({ ...plan, stripePrices, chapter, archived: true });
  }
  const kept = new Set([...wanted.plans, ...archived].map(({ code }) => code));
  return archived.map((plan) => ({
    ...plan,
    seats: plan.seats.filter((rule) => kept.has(rule.plan)),
  }));
}

async function isUsed({ db }: Reading, planCode: string): Promise<boolean> {
  const select = { id: true };
  return Boolean(
    (await db.term.findFirst({
      where: { OR: [{ planCode }, { nextPlanCode: planCode }] },
      select,
    })) ??
    (await db.payment.findFirst({ where: { planCode }, select })) ??
    (await db.seat.findFirst({ where: { planCode }, select })) ??
    (await db.applicant.findFirst({ where: { planCode } })) ??
    (await db.stripeObservation.findFirst({ where: { planCode }, select })) ??
    (await db.planChange.findFirst({ where: { fromPlanCode: planCode }, select })),
  );
}

async function refuseLosingChapters({ db, config }: Reading, wanted: Config): Promise<void> {
  const gone = leftOut(config.chapters, wanted.chapters).map(({ code }) => code);
  const used = await db.term.findFirst({ where: { chapterCode: { in: gone } } });
  const appliedTo = await db.application.findFirst({
    where: { chapterCode: { in: gone }, state: { in: [...OPEN_STATES] } },
  });
  if (used ?? appliedTo) {
    throw Refusal.field(
      'chapter_in_use',
      'chapters',
      `"${(used ?? appliedTo)?.chapterCode}" has ${used ? 'terms' : 'applications'}, so it cannot be removed`,
    );
  }
}

async function refuseLosingGroups({ db, config }: Reading, wanted: Config): Promise<void> {
  const gone = leftOut(config.groups, wanted.groups).map(({ code }) => code);
  const used = await db.assignment.findFirst({ where: { groupCode: { in: gone }, endedAt: null } });
  if (used) {
    throw Refusal.field(
      'group_in_use',
      'groups',
      `"${used.groupCode}" is assigned or held, so it cannot be removed`,
    );
  }
  const app = await db.app.findFirst({ where: { groupCode: { in: gone } } });
  if (app)
    throw Refusal.field(
      'group_in_use',
      'groups',
      `"${app.groupCode}" opens the app ${app.name}, so it cannot be removed`,
    );
}

// Credit is a bare number of minor units, which another currency would silently revalue.
async function refuseOtherCurrency({ db, config }: Reading, wanted: Config): Promise<void> {
  if (config.organisation.currency === wanted.organisation.currency) return;
  if (await db.member.findFirst({ where: { credit: { gt: 0 } } })) {
    throw Refusal.field(
      'credit_outstanding',
      'organisation.currency',
      'cannot change while members hold credit',
    );
  }
}

function leftOut<Entry extends { code: string }>(before: Entry[], after: Entry[]): Entry[] {
  return before.filter((entry) => !after.some(({ code }) => code === entry.code));
}
