import { randomUUID } from 'node:crypto';
import type { Config } from '../../domain/config/config.js';
import { remindersOf, reviseRules } from '../../domain/messages/reminder-rules.js';
import { plansWithOtherGrants } from '../groups/grants.js';
import { audit } from '../records/audit.js';
import { asJson, type Change } from '../records/ledger.js';
import { enqueue } from '../records/outbox.js';
import { CONFIG_ID, type UnfinishedConfig } from '../records/stored-config.js';
import { previewConfig, type ConfigEffect } from './preview-config.js';
import { projectConfig } from './project-config.js';

/**
 * Needs `Ledger.writeAlone`, so it leaves all that grows with the club to `finishConfig`.
 * Sold terms keep their length, price and grace.
 */
export async function applyConfig(change: Change, wanted: Config): Promise<ConfigEffect> {
  const effect = await previewConfig(change, wanted);
  const { config, differences } = effect;
  const reminderRules = config.plans.map((plan) => {
    const old = change.reminderRules.get(plan.code) ?? [];
    return [plan.code, reviseRules(old, remindersOf(plan), change.now)];
  });
  const unfinished = leftToDo(change, effect);
  const row = {
    version: randomUUID(),
    document: asJson(config),
    reminderRules: asJson(reminderRules),
    unfinished: unfinished && asJson(unfinished),
  };
  await change.db.configuration.upsert({
    where: { id: CONFIG_ID },
    create: { id: CONFIG_ID, ...row },
    update: row,
  });
  await projectConfig(change, config);
  if (unfinished)
    await enqueue(change, { topic: 'config', subjectId: `${CONFIG_ID}`, priority: 'normal' });
  if (differences.length > 0) {
    await audit(change, {
      action: 'config.applied',
      reason: 'The configuration was applied',
      changes: Object.fromEntries(differences.map(({ path, ...values }) => [path, values])),
    });
  }
  return effect;
}

/** With what an earlier configuration has yet to do. Fields are only read, so they leave nothing. */
function leftToDo(change: Change, effect: ConfigEffect): UnfinishedConfig | undefined {
  const { config, differences, retracked, rescheduled } = effect;
  if (differences.every(({ path }) => path.startsWith('fields'))) return undefined;
  const pricesOf = ({ plans }: Config): string[] => plans.flatMap((plan) => plan.stripePrices);
  const listed = pricesOf(change.config);
  const earlier = change.unfinished;
  const both = (now: string[], before: string[] = []): string[] => [
    ...new Set([...before, ...now]),
  ];
  return {
    actor: earlier && retracked.length === 0 ? earlier.actor : change.actor,
    retracked: both(retracked, earlier?.retracked),
    rescheduled: both(rescheduled, earlier?.rescheduled),
    regranted: both(plansWithOtherGrants(change.config, config), earlier?.regranted),
    newPrices: both(
      pricesOf(config).filter((price) => !listed.includes(price)),
      earlier?.newPrices,
    ),
  };
}
