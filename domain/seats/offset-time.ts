import { Temporal } from 'temporal-polyfill';

/** Local time to the second, with its offset: `2027-07-21T00:00:00+10:00`. */
export function instantWithOffset(instant: Date, zone: string): string {
  return Temporal.Instant.fromEpochMilliseconds(instant.getTime()).toString({
    timeZone: zone,
    smallestUnit: 'second',
  });
}
