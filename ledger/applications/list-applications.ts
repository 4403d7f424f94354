import type { ApplicationState } from '../../domain/applications/application.js';
import { toApplication, WITH_APPLICANTS, type Application } from '../records/application.js';
import type { Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { findMember } from '../records/member.js';
import { visibleApplications } from '../records/visible.js';

export interface ApplicationFilter {
  state?: ApplicationState | ApplicationState[];
  /** Anyone who is named in it. */
  member?: string;
}

export async function listApplications(
  reading: Reading,
  { state, member }: ApplicationFilter,
  page: ListRequest,
): Promise<Listing<Application>> {
  const { after, direction, take } = windowOf(page);
  const memberId = member && (await findMember(reading, member)).id;
  const rows = await reading.db.application.findMany({
    where: {
      number: after,
      state: state && { in: [state].flat() },
      applicants: memberId ? { some: { memberId } } : undefined,
      AND: visibleApplications(reading),
    },
    include: WITH_APPLICANTS,
    orderBy: { number: direction },
    take,
  });
  return listingOf(rows.map(toApplication), page, ({ number }) => number);
}

export function countApplications(reading: Reading, state: ApplicationState): Promise<number> {
  return reading.db.application.count({ where: { state, AND: visibleApplications(reading) } });
}
