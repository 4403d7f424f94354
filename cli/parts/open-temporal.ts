import { connectTemporal, type Temporal } from '../../gateways/temporal/connection.js';
import { temporalSettingsOf } from '../process/settings.js';
import type { Context } from './open-ledger.js';

export function openTemporal({ settings, lifetime }: Context, address: string): Temporal {
  const temporal = connectTemporal(temporalSettingsOf(settings, address));
  lifetime.onStop(() => temporal.connection.close());
  return temporal;
}
