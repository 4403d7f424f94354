import { randomUUID } from 'node:crypto';
import type { Config } from '../../domain/config/config.js';
import { remindersOf, reviseRules } from '../../domain/messages/reminder-rules.js';
import { plansWithOtherGrants } from '../groups/grants.js';
import { sweepLater } from '../groups/sweep-groups.js';
import { audit } from '../records/audit.js';
import { reopenEvents, reopenEventsFor } from '../records/inbox.js';
import { asJson, type Change } from '../records/ledger.js';
import { rescheduleTermsOfPlans } from '../records/reschedule-terms.js';
import { moveToTrack } from './move-to-track.js';
import { previewConfig, type ConfigEffect } from './preview-config.js';
import { projectConfig } from './project-config.js';

/** Needs `Ledger.writeAlone`. Sold terms keep their length, price and grace. */
export async function applyConfig(change: Change, wanted: Config): Promise<ConfigEffect> {
  const effect = await previewConfig(change, wanted);
  const { config } = effect;
  const reminderRules = new Map(
    config.plans.map((plan) => {
      const old = change.reminderRules.get(plan.code) ?? [];
      return [plan.code, reviseRules(old, remindersOf(plan), change.now)];
    }),
  );
  const row = {
    version: randomUUID(),
    document: asJson(config),
    reminderRules: asJson([...reminderRules]),
  };
  await change.db.configuration.upsert({
    where: { id: 1 },
    create: { id: 1, ...row },
    update: row,
  });
  await projectConfig(change, config);

  const applied = { ...change, version: row.version, config, reminderRules };
  for (const plan of effect.retracked) await moveToTrack(applied, plan);
  await rescheduleTermsOfPlans(applied, effect.rescheduled);
  const regranted = plansWithOtherGrants(change.config, config);
  const sold = await change.db.plan.findMany({
    where: { code: { in: regranted }, OR: [{ terms: { some: {} } }, { seats: { some: {} } }] },
  });
  await sweepLater(change, ...sold.map(({ code }) => `plan/${code}` as const));
  if (effect.differences.length > 0) {
    // The plan or chapter that a payment was waiting for may be there now.
    await reopenEvents(change, {
      state: 'attention',
      code: { in: ['plan_not_found', 'chapter_not_found'] },
    });
    const listed = ({ plans }: Config): string[] =>
      plans.flatMap(({ stripePrices }) => stripePrices);
    const before = listed(change.config);
    await reopenEventsFor(
      change,
      listed(config).filter((price) => !before.includes(price)),
    );
    const changes = Object.fromEntries(
      effect.differences.map(({ path, ...values }) => [path, values]),
    );
    await audit(change, {
      action: 'config.applied',
      reason: 'The configuration was applied',
      changes,
    });
  }
  return effect;
}
