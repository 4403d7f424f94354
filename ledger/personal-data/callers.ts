import { Refusal } from '../../domain/refusal.js';
import { Prisma } from '../../prisma/database.js';
import { lookUpStaff } from '../records/staff.js';
import { byAddress, NOT_OF_STAFF, type Declaration } from './declaration.js';

export const tokens = {
  tables: ['Credential'],
  merge: ({ db }, { from, to }) =>
    db.credential.updateMany({ where: { memberId: from }, data: { memberId: to } }),
  export: ({ db }, { id }) =>
    db.credential.findMany({ where: { memberId: id }, orderBy: { number: 'asc' } }),
  erase: ({ db }, { ids }) => db.credential.deleteMany({ where: { memberId: { in: ids } } }),
} satisfies Declaration;

export const staff = {
  tables: ['Staff'],
  merge: 'A staff record belongs to an email, not to a member.',
  // Only an email ties the two records, and whoever edits members can give a member any email.
  async export(reading, { email }) {
    const allowed =
      reading.viewer?.scopes.includes('staff:manage') !== false && !reading.viewer?.chapters;
    return email && allowed ? lookUpStaff(reading, email) : null;
  },

  async erase(change, { member: { email } }) {
    // Removing it here would let someone who may erase members remove an owner.
    if (email && (await lookUpStaff(change, email)))
      throw new Refusal(
        'conflict',
        'member_is_staff',
        'This person is on the staff. Remove their staff record first.',
      );
  },
} satisfies Declaration;

export const signInLinks = {
  tables: ['SignInLink'],
  merge: 'A link belongs to an email, not to a member.',
  export: 'A link lasts half an hour, and its letter is among the messages.',

  erase({ db }, person) {
    const theirs = Prisma.sql`sign_in_link.email = address.email AND (purpose <> 'staff' OR ${NOT_OF_STAFF})`;
    return db.$executeRaw`DELETE FROM sign_in_link WHERE member_id = ANY(${person.ids}::uuid[]) OR ${byAddress(person, theirs, Prisma.sql`created_at`)}`;
  },
} satisfies Declaration;

export const keptAnswers = {
  tables: ['IdempotencyKey'],
  merge: 'An answer stays as it was given.',
  export: 'It repeats records that are exported themselves.',

  erase({ db }, person) {
    const asStaff = Prisma.sql`(response ->> 'email')::citext = address.email AND ${NOT_OF_STAFF}`;
    return db.$executeRaw`
      UPDATE idempotency_key SET response = '{"erased": true}'
      WHERE response::text LIKE ANY(${person.ids.map((id) => `%${id}%`)})
        OR ${byAddress(person, asStaff, Prisma.sql`created_at`)}`;
  },
} satisfies Declaration;
