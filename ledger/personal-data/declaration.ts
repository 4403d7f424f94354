import { Prisma } from '../../prisma/database.js';
import type { Change, Reading } from '../records/ledger.js';
import type { Member } from '../records/member.js';

/** An email, and when it was this person's. The ends are open unless someone else has had it too. */
export interface Address {
  email: string;
  since: Date | null;
  until: Date | null;
}

export interface Person {
  member: Member;
  /** Theirs, and those of the records that were merged into it. */
  ids: string[];
  addresses: Address[];
}

export interface Merging {
  /** The ids of the duplicate and of the survivor. Both are locked. */
  from: string;
  to: string;
}

/** How one kind of record follows a person. Where nothing is to be done, a sentence says why. */
export interface Declaration {
  tables: Prisma.ModelName[];
  merge: ((change: Change, merging: Merging) => Promise<unknown>) | string;
  export: ((reading: Reading, member: Member) => Promise<unknown>) | string;
  /** Safe to repeat, and it may refuse. */
  erase: ((change: Change, person: Person) => Promise<unknown>) | string;
}

/** SQL: `test` holds for an address that was the person's at `at`. It can read `address.email`. */
export function byAddress({ addresses }: Person, test: Prisma.Sql, at: Prisma.Sql): Prisma.Sql {
  return Prisma.sql`EXISTS (
    SELECT FROM jsonb_to_recordset(${JSON.stringify(addresses)}::jsonb)
      AS address(email citext, since timestamptz, until timestamptz)
    WHERE tstzrange(address.since, address.until) @> ${at} AND ${test})`;
}

/** SQL: nobody on the staff has the address now, so what was stored for staff under it is no colleague's. */
export const NOT_OF_STAFF = Prisma.sql`address.email NOT IN (SELECT email FROM staff)`;
