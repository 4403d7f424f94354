import type { Declaration } from '../personal-data/declaration.js';
import { PERSONAL_DATA } from '../personal-data/index.js';
import type { Reading } from '../records/ledger.js';
import { findMember } from '../records/member.js';

type Kinds = typeof PERSONAL_DATA;

/** What each kind of record exports, under the kind's name. */
export type MemberData = {
  [Name in keyof Kinds as Kinds[Name]['export'] extends string ? never : Name]: Awaited<
    ReturnType<Exclude<Kinds[Name]['export'], string>>
  >;
};

/** Everything on record about one person, for a request to see their data. */
export async function exportMember(reading: Reading, name: string): Promise<MemberData> {
  const member = await findMember(reading, name);
  const data: Record<string, unknown> = {};
  for (const [kind, declared] of Object.entries<Declaration>(PERSONAL_DATA))
    if (typeof declared.export !== 'string') data[kind] = await declared.export(reading, member);
  return data as MemberData;
}
