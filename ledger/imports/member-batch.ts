// The members that a batch is about: loaded and locked at once, changed in memory, saved at once.
import { randomUUID } from 'node:crypto';
import type { Person } from '../../domain/files/person.js';
import { emailKey, spellingsOf } from '../../domain/people/email.js';
import type { FieldValues } from '../../domain/people/field-values.js';
import { remembered } from '../../domain/remembered.js';
import type { SeatChoice } from '../../domain/seats/kinds.js';
import type { Member } from '../../prisma/database.js';
import type { Change } from '../records/ledger.js';
import { retrack } from '../records/retrack.js';
import { toTerm, type StoredTerm } from '../records/term.js';
import { contactKey, digest, numberKey, ownKey, type Named } from './member-keys.js';
import type { Job } from './stored-import.js';

const NOBODY = {
  ...{ email: null, name: null, givenName: null, familyName: null, notes: null, joinedOn: null },
  ...{
    contactId: null,
    mailStop: null,
    left: null,
    leftAt: null,
    erasedAt: null,
  },
  ...{ announcements: true, paymentReference: '' },
};

/** The number is null until a new member is saved, unless the file gives one. */
export type Details = Pick<Member, keyof typeof NOBODY | 'id' | 'kind'> & {
  number: number | null;
  fields: FieldValues;
};

export interface BatchMembership {
  id: string;
  track: string;
  chapterCode: string | null;
  /** As stored; null for a membership that is new. */
  before: StoredTerm[] | null;
  terms: StoredTerm[];
}

export interface BatchMember {
  before: Details | null;
  member: Details;
  memberships: BatchMembership[];
  /** The line that first named the member, for the audit log. */
  line: number;
}

export interface Memory {
  identity: string;
  memberId: string;
  seen: string[];
}

export class MemberBatch {
  /** By the line of a row, its member. */
  readonly byLine = new Map<number, BatchMember>();
  /** By member number, the id of the record that has it. */
  readonly numbers = new Map<number, string>();
  /** Of the aliases and contacts that rows name, those that other rows of the file are about. */
  readonly keysInFile = new Set<string>();
  readonly addedContacts: { line: number; key: string }[] = [];
  readonly people = new Map<string, BatchMember>();
  /** By Stripe customer and by term id, the member who has it. */
  readonly owners = new Map<string, string>();
  readonly newCustomers: { id: string; memberId: string }[] = [];
  /** By term id, for new terms that have their own counts of seats. */
  readonly mixes = new Map<string, SeatChoice[]>();
  private readonly identityOf = remembered(digest);
  readonly newMemories = new Map<string, Memory>();
  private readonly memories = new Map<string, Memory>();
  private readonly survivors = new Map<string, string>();
  /** By email, and by the key of each member that this batch adds. */
  readonly byKey = new Map<string, string>();
  private readonly stored = new Set<string>();

  static async load(
    change: Change,
    named: Named[],
    { id, options }: Pick<Job, 'id' | 'options'>,
  ): Promise<MemberBatch> {
    const batch = new MemberBatch();
    await batch.loadMembers(change, named, !options.dryRun);
    await batch.loadKeysInFile(change, named, { id, options });
    await batch.loadOwners(change, named);
    return batch;
  }

  /** By email, else as an earlier import knew them. */
  find(key: string): BatchMember | undefined {
    return this.withId(this.byKey.get(key) ?? this.memories.get(this.identityOf(key))?.memberId);
  }

  withId(id?: string | null): BatchMember | undefined {
    return id ? this.people.get(this.survivors.get(id) ?? id) : undefined;
  }

  householdOf(contactId: string): BatchMember[] {
    return [...this.people.values()].filter(({ member }) => member.contactId === contactId);
  }

  add({ id, kind }: Pick<Person, 'id' | 'kind'>, line: number): BatchMember {
    const member = { ...NOBODY, id: id ?? randomUUID(), kind, number: null, fields: {} };
    const added = { before: null, member, memberships: [], line };
    this.people.set(member.id, added);
    return added;
  }

  /** An earlier batch or file had this key. */
  knewBefore(key: string): boolean {
    return this.stored.has(this.identityOf(key));
  }

  hasFact(key: string, fact: string): boolean {
    return !!this.memories.get(this.identityOf(key))?.seen.includes(digest(`${key}/${fact}`));
  }

  /** True the first time that any file says `fact` of this person. */
  isNewFact(key: string, { member }: BatchMember, fact: string): boolean {
    const identity = this.identityOf(key);
    const stored = this.memories.get(identity);
    const same = stored && (this.survivors.get(stored.memberId) ?? stored.memberId) === member.id;
    const seen = same ? stored.seen : [];
    const said = digest(`${key}/${fact}`);
    if (seen.includes(said)) return false;
    const memory = { identity, memberId: member.id, seen: [...seen, said] };
    this.memories.set(identity, memory);
    this.newMemories.set(identity, memory);
    return true;
  }

  private async loadMembers(change: Change, named: Named[], lock: boolean): Promise<void> {
    const { db } = change;
    const emails = named
      .flatMap(({ person }) => [person.email, person.contact?.email])
      .flatMap((email) => (email ? spellingsOf(email.toLowerCase()) : []));
    // The lock that `ownerOfEmail` takes, so that nobody adds one of these members meanwhile.
    if (lock) {
      await db.$executeRaw`
        SELECT pg_advisory_xact_lock(hashtextextended('email/' || email, 0))
        FROM unnest(${emails.map(emailKey).sort()}::text[]) AS email`;
    }
    const owners = await db.$queryRaw<{ given: string; id: string }[]>`
      SELECT given, (SELECT id FROM member WHERE email = given::citext) AS id
      FROM unnest(${emails}::text[]) AS given`;
    for (const { given, id } of owners) if (id) this.byKey.set(given, id).set(emailKey(given), id);
    const numbered = await db.$queryRaw<{ number: number; id: string }[]>`
      SELECT number, id FROM member WHERE number = ANY(${named.flatMap(({ person }) => person.number ?? [])}::int[])`;
    for (const { number, id } of numbered) this.numbers.set(number, id);
    const keys = named.flatMap((row) => [
      row.key,
      ownKey(row),
      numberKey(row.person),
      row.person.alias?.key,
    ]);
    const contacts = named.map(({ person: { contact } }) => contact && contactKey(contact));
    const identities = [...keys, ...contacts].flatMap((key) => (key ? this.identityOf(key) : []));
    const memories = await db.$queryRaw<Memory[]>`
      SELECT identity, member_id AS "memberId", seen FROM import_memory
      WHERE identity = ANY(${identities}::text[])`;
    for (const memory of memories) {
      this.memories.set(memory.identity, memory);
      this.stored.add(memory.identity);
    }

    let ids = [
      ...this.byKey.values(),
      ...memories.map(({ memberId }) => memberId),
      ...this.numbers.values(),
      ...named.flatMap(({ person }) => [person.id ?? [], person.contact?.id ?? []].flat()),
    ];
    while (ids.length > 0) {
      if (lock) {
        await db.$executeRaw`
          SELECT FROM member WHERE id = ANY(${ids}::uuid[]) ORDER BY id FOR NO KEY UPDATE`;
        await retrack(change, ids);
      }
      const members = await db.member.findMany({ where: { id: { in: [...new Set(ids)] } } });
      for (const member of members) {
        if (member.mergedIntoId) this.survivors.set(member.id, member.mergedIntoId);
        else {
          const before = detailsOf(member);
          this.people.set(member.id, { before, member: { ...before }, memberships: [], line: 0 });
        }
      }
      const households = await db.$queryRaw<{ id: string }[]>`
        SELECT id FROM member WHERE contact_id = ANY(${ids}::uuid[]) AND merged_into_id IS NULL`;
      const related = members.flatMap(
        ({ mergedIntoId, contactId }) => mergedIntoId ?? contactId ?? [],
      );
      ids = [...related, ...households.map(({ id }) => id)].filter(
        (id) => !this.people.has(id) && !this.survivors.has(id),
      );
    }
    if (this.people.size === 0) return;

    const memberships = await db.membership.findMany({
      where: { memberId: { in: [...this.people.keys()] } },
      include: { terms: { orderBy: { position: 'asc' } } },
    });
    for (const { memberId, terms, ...membership } of memberships) {
      const before = terms.map(toTerm);
      this.people.get(memberId)?.memberships.push({ ...membership, before, terms: before });
    }
  }

  private async loadKeysInFile(
    { db }: Change,
    named: Named[],
    job: Pick<Job, 'id' | 'options'>,
  ): Promise<void> {
    const keys = named.flatMap(({ person: { alias, contact } }) => [
      ...(alias && !alias.certain && this.knewBefore(alias.key) ? [alias.key] : []),
      ...(contact && job.options.dryRun ? [contactKey(contact)] : []),
    ]);
    if (keys.length === 0) return;
    const rows = await db.$queryRaw<{ key: string }[]>`
      SELECT key FROM unnest(${keys}::text[]) AS key
      WHERE EXISTS (SELECT FROM import_row WHERE person = key AND import_id = ${job.id}::uuid AND reason IS NULL)
         OR EXISTS (SELECT FROM import_row WHERE ref = 'contact ' || key AND import_id = ${job.id}::uuid)`;
    for (const { key } of rows) this.keysInFile.add(key);
  }

  private async loadOwners({ db }: Change, named: Named[]): Promise<void> {
    const customers = named.flatMap(({ person }) => person.stripeCustomers);
    const terms = named.flatMap(({ termIds }) => termIds);
    if (customers.length + terms.length === 0) return;
    const rows = await db.$queryRaw<{ id: string; owner: string }[]>`
      SELECT id, member_id AS owner FROM stripe_customer WHERE id = ANY(${customers}::text[])
      UNION ALL
      SELECT id::text, member_id FROM term WHERE id = ANY(${terms}::uuid[])`;
    for (const { id, owner } of rows) this.owners.set(id, owner);
  }
}

function detailsOf(member: Member): Details {
  const names = [...Object.keys(NOBODY), 'id', 'kind', 'number', 'fields'] as (keyof Details)[];
  return Object.fromEntries(names.map((name) => [name, member[name]])) as Details;
}
