import { pingTemporal, type Temporal } from '../../gateways/temporal/connection.js';
import { registerAttributes, type Attribute } from '../../gateways/temporal/search-attributes.js';
import { keepSchedule, SCHEDULES } from '../../workers/schedules.js';
import { ATTRIBUTES } from '../../workflows/term/attributes.js';
import type { Settings } from '../process/settings.js';
import { SetupError } from '../process/setup-error.js';

const TYPE_NAMES = { KEYWORD: 'Keyword', DATETIME: 'Datetime', INT: 'Int' };

/** Gives the namespace the search attributes and Schedules that it lacks. */
export async function prepareNamespace(temporal: Temporal, settings: Settings): Promise<void> {
  await reachTemporal(temporal);
  const missing = await registerAttributes(temporal, Object.values(ATTRIBUTES));
  if (missing.length > 0) throw new SetupError(askForAttributes(temporal, missing));
  await keepSchedule(temporal.client, SCHEDULES.reconcile);
  await keepSchedule(temporal.client, SCHEDULES.books);
  if (settings.STRIPE_SECRET_KEY) await keepSchedule(temporal.client, SCHEDULES.stripeSync);
}

export async function reachTemporal(temporal: Temporal): Promise<void> {
  const { address, namespace } = temporal.settings;
  await pingTemporal(temporal).catch((error: Error & { details?: string }) => {
    const why = (error.details ?? error.message)
      .replace(/\s+/g, ' ')
      .replace(/^Deadline exceeded.*/, 'no answer came in time')
      .replace(/[. ]*(Resolution note.*)?$/, '');
    throw new SetupError(
      `Temporal at ${address} does not answer for the namespace "${namespace}": ${why}.`,
    );
  });
}

export function askForAttributes({ settings }: Temporal, missing: Attribute[]): string {
  const list = missing.map(({ name, type }) => `${name} (${TYPE_NAMES[type]})`).join(', ');
  return `Create these search attributes in the Temporal namespace "${settings.namespace}": ${list}.`;
}
