import { isUuid } from '../../domain/fields.js';
import { requireToGive, scopesOf, type Caller, type Post } from '../../domain/permissions.js';
import { Refusal } from '../../domain/refusal.js';
import type { Staff as Row } from '../../prisma/database.js';
import { audit, changesOf } from '../audit/audit.js';
import { takeTurn, type Change, type Reading } from '../ledger.js';
import { pageOf, windowOf, type Page, type PageRequest } from '../paging.js';

export type Staff = Omit<Row, 'role'> & Post;
export type StaffEdit = Partial<Post> & { name?: string | null };

export function toStaff(row: Row): Staff {
  return row as Staff;
}

/** By id or email. */
export async function lookUpStaff({ db }: Reading, name: string): Promise<Staff | null> {
  const row = await db.staff.findUnique({ where: isUuid(name) ? { id: name } : { email: name } });
  return row && toStaff(row);
}

export async function findStaff(reading: Reading, name: string): Promise<Staff> {
  const staff = await lookUpStaff(reading, name);
  if (!staff) throw Refusal.missing('staff', name);
  return staff;
}

export async function listStaff({ db }: Reading, page: PageRequest): Promise<Page<Staff>> {
  const { after, direction, take } = windowOf(page);
  const rows = await db.staff.findMany({
    where: { number: after },
    orderBy: { number: direction },
    take,
  });
  return pageOf(rows.map(toStaff), page, ({ number }) => number);
}

export async function addStaff(
  change: Change,
  by: Caller,
  request: StaffEdit & Pick<Staff, 'email' | 'role'>,
): Promise<Staff> {
  const { email, name, role, chapters = [], managesGrants = false } = request;
  await takeTurn(change, 'staff');
  checkPost(change, by, { role, chapters, managesGrants });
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
  checkPost(change, by, after);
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
  await takeTurn(change, 'staff');
  const staff = await findStaff(change, name);
  requireToGive(by, scopesOf(staff));
  return staff;
}

function checkPost({ config }: Change, by: Caller, post: Post): void {
  requireToGive(by, scopesOf(post));
  const unknown = post.chapters.find((name) => !config.chapters.some(({ code }) => code === name));
  if (unknown) throw Refusal.missing('chapter', unknown);
  if (post.managesGrants && (post.role === 'read-only' || post.chapters.length > 0)) {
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
  const facts = ({ role, chapters, managesGrants }: Staff): Post => ({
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
