import {
  requireToAppoint,
  type Caller,
  type StaffRights,
} from '../../domain/callers/permissions.js';
import { Refusal } from '../../domain/refusal.js';
import { audit, changesOf } from '../records/audit.js';
import { lockName, type Change, type Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { findStaff, lookUpStaff, toStaff, type Staff } from '../records/staff.js';

export type StaffEdit = Partial<StaffRights> & { name?: string | null };

export async function listStaff({ db }: Reading, page: ListRequest): Promise<Listing<Staff>> {
  const { after, direction, take } = windowOf(page);
  const rows = await db.staff.findMany({
    where: { number: after },
    orderBy: { number: direction },
    take,
  });
  return listingOf(rows.map(toStaff), page, ({ number }) => number);
}

export async function addStaff(
  change: Change,
  by: Caller,
  request: StaffEdit & Pick<Staff, 'email' | 'role'>,
): Promise<Staff> {
  const { email, name, role, chapters = [], managesGrants = false } = request;
  await lockName(change, 'staff');
  checkRights(change, by, { role, chapters, managesGrants });
  if (await lookUpStaff(change, email))
    throw new Refusal('conflict', 'email_taken', 'Someone on the staff already has this email.');
  const data = { email, name, role, chapters, managesGrants, createdAt: change.now };
  const staff = toStaff(await change.db.staff.create({ data }));
  await record(change, 'staff.added', null, staff);
  return staff;
}

export async function editStaff(
  change: Change,
  by: Caller,
  { staff: name, edit }: { staff: string; edit: StaffEdit },
): Promise<Staff> {
  const before = await open(change, by, name);
  const after = toStaff(await change.db.staff.update({ where: { id: before.id }, data: edit }));
  checkRights(change, by, after);
  await keepAnOwner(change, before);
  await record(change, 'staff.edited', before, after);
  return after;
}

/** Their tokens go with them. */
export async function removeStaff(change: Change, by: Caller, name: string): Promise<Staff> {
  const staff = await open(change, by, name);
  await change.db.staff.delete({ where: { id: staff.id } });
  await keepAnOwner(change, staff);
  await audit(change, {
    action: 'staff.removed',
    reason: `The staff record ${staff.id} was removed`,
    changes: { role: { from: staff.role, to: null } },
  });
  return staff;
}

async function open(change: Change, by: Caller, name: string): Promise<Staff> {
  await lockName(change, 'staff');
  const staff = await findStaff(change, name);
  requireToAppoint(by, staff);
  return staff;
}

function checkRights({ config }: Change, by: Caller, rights: StaffRights): void {
  requireToAppoint(by, rights);
  const unknown = rights.chapters.find(
    (name) => !config.chapters.some(({ code }) => code === name),
  );
  if (unknown) throw Refusal.missing('chapter', unknown);
  if (rights.managesGrants && (rights.role === 'read-only' || rights.chapters.length > 0)) {
    throw Refusal.field(
      'cannot_manage_grants',
      'managesGrants',
      'is not for staff who are read-only or limited to chapters',
    );
  }
}

async function keepAnOwner({ db }: Change, before: Staff): Promise<void> {
  if (before.role !== 'owner' || before.chapters.length > 0) return;
  if ((await db.staff.count({ where: { role: 'owner', chapters: { isEmpty: true } } })) === 0)
    throw new Refusal('conflict', 'last_owner', 'This is the last owner. Add another first.');
}

function record(change: Change, action: string, before: Staff | null, after: Staff): Promise<void> {
  const facts = ({ role, chapters, managesGrants }: Staff): StaffRights => ({
    role,
    chapters,
    managesGrants,
  });
  const identity = ({ email, name }: Staff): object => ({ email, name });
  return audit(change, {
    action,
    reason: `The staff record ${after.id} was saved`,
    changes: changesOf(before && facts(before), facts(after)),
    // The address is always there, so that an erasure can find the entry.
    personal: {
      ...changesOf(before && identity(before), identity(after)),
      email: { from: before?.email ?? null, to: after.email },
    },
  });
}
