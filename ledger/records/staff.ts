import type { StaffRights } from '../../domain/callers/permissions.js';
import { isUuid } from '../../domain/fields.js';
import { spellingsOf } from '../../domain/people/email.js';
import { Refusal } from '../../domain/refusal.js';
import type { Staff as Row } from '../../prisma/database.js';
import type { Reading } from './ledger.js';

export type Staff = Omit<Row, 'role'> & StaffRights;

export function toStaff(row: Row): Staff {
  return row as Staff;
}

/** By id or email. */
export async function lookUpStaff({ db }: Reading, name: string): Promise<Staff | null> {
  const row = await db.staff.findFirst({
    where: isUuid(name) ? { id: name } : { email: { in: spellingsOf(name) } },
  });
  return row && toStaff(row);
}

export async function findStaff(reading: Reading, name: string): Promise<Staff> {
  const staff = await lookUpStaff(reading, name);
  if (!staff) throw Refusal.missing('staff', name);
  return staff;
}
