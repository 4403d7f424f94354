import { SetupError } from '../process/setup-error.js';

/** For an installation that deploy/slim.sh has been through. */
export function notIncluded(): SetupError {
  return new SetupError(
    'The embedded servers are not included in this installation. Set DATABASE_URL and TEMPORAL_ADDRESS.',
  );
}
