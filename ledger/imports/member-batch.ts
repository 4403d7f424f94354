// The members that a batch is about: loaded and locked at once, changed in memory, saved at once.
import { createHash, randomUUID } from 'node:crypto';
import { refuseRow } from '../../domain/files/names.js';
import type { Person } from '../../domain/files/person.js';
import type { SeatChoice } from '../../domain/seats/kinds.js';
import type { Member } from '../../prisma/database.js';
import type { Change } from '../records/ledger.js';
import { toTerm, type StoredTerm } from '../records/term.js';

export type Details = Pick<Member, 'id' | 'email' | 'name' | 'kind' | 'mailStop' | 'erasedAt'>;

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

export interface Named {
  key: string;
  person: Pick<Person, 'id' | 'email' | 'stripeCustomers'>;
  termIds: string[];
}

export function digest(text: string): string {
  return createHash('sha256').update(text).digest('base64url').slice(0, 22);
}

export class MemberBatch {
  readonly people = new Map<string, BatchMember>();
  /** By Stripe customer and by term id, the member who has it. */
  readonly owners = new Map<string, string>();
  readonly newCustomers: { id: string; memberId: string }[] = [];
  /** By term id, for new terms that have their own counts of seats. */
  readonly mixes = new Map<string, SeatChoice[]>();
  readonly newMemories = new Map<string, Memory>();
  private readonly memories = new Map<string, Memory>();
  private readonly survivors = new Map<string, string>();
  private readonly byKey = new Map<string, string>();

  static async load(
    change: Change,
    named: Named[],
    { lock }: { lock: boolean },
  ): Promise<MemberBatch> {
    const batch = new MemberBatch();
    await batch.loadMembers(change, named, lock);
    await batch.loadOwners(change, named);
    return batch;
  }

  /** By email, else as an earlier import knew them. */
  find(key: string): BatchMember | undefined {
    return this.withId(this.byKey.get(key) ?? this.memories.get(digest(key))?.memberId);
  }

  withId(id?: string | null): BatchMember | undefined {
    return id ? this.people.get(this.survivors.get(id) ?? id) : undefined;
  }

  /** Someone known, else the member with the row's id; failing those, a new member. */
  personOf({ key, person }: { key: string; person: Person }, line: number): BatchMember {
    const known = this.find(key);
    const found = known ?? this.withId(person.id);
    if (found?.member.erasedAt) throw refuseRow('This member has been erased.');
    if (!known && found?.member.email && person.email) {
      throw refuseRow(
        'The member with this id has another email. Edit it in Tenure, or clear the ids to add a new member.',
      );
    }
    if (found) return Object.assign(found, { line });
    const { email, kind, mailStop } = person;
    const id = person.id ?? randomUUID();
    const member = { id, email, name: null, kind, mailStop, erasedAt: null };
    const added = { before: null, member, memberships: [], line };
    this.people.set(id, added);
    this.byKey.set(key, id);
    return added;
  }

  /** True the first time that any file says `fact` of this person. */
  isNewFact(key: string, { member }: BatchMember, fact: string): boolean {
    const identity = digest(key);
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

  private async loadMembers({ db }: Change, named: Named[], lock: boolean): Promise<void> {
    const emails = named.flatMap(({ person }) => person.email?.toLowerCase() ?? []);
    // The lock that `ownerOfEmail` takes, so that nobody adds one of these members meanwhile.
    if (lock) {
      await db.$executeRaw`
        SELECT pg_advisory_xact_lock(hashtextextended('email/' || email, 0))
        FROM unnest(${emails.toSorted()}::text[]) AS email`;
    }
    const owners = await db.$queryRaw<{ given: string; id: string }[]>`
      SELECT given, (SELECT id FROM member WHERE email = given::citext) AS id
      FROM unnest(${emails}::text[]) AS given`;
    for (const { given, id } of owners) if (id) this.byKey.set(given, id);
    const memories = await db.$queryRaw<Memory[]>`
      SELECT identity, member_id AS "memberId", seen FROM import_memory
      WHERE identity = ANY(${named.map(({ key }) => digest(key))}::text[])`;
    for (const memory of memories) this.memories.set(memory.identity, memory);

    let ids = [
      ...this.byKey.values(),
      ...memories.map(({ memberId }) => memberId),
      ...named.flatMap(({ person }) => person.id ?? []),
    ];
    while (ids.length > 0) {
      if (lock) {
        await db.$executeRaw`
          SELECT FROM member WHERE id = ANY(${ids}::uuid[]) ORDER BY id FOR NO KEY UPDATE`;
      }
      const members = await db.member.findMany({ where: { id: { in: [...new Set(ids)] } } });
      for (const member of members) {
        if (member.mergedIntoId) this.survivors.set(member.id, member.mergedIntoId);
        else
          this.people.set(member.id, {
            before: member,
            member: { ...member },
            memberships: [],
            line: 0,
          });
      }
      ids = members.flatMap(({ mergedIntoId }) => mergedIntoId ?? []);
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
