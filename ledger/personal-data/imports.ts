import { emailKey } from '../../domain/people/email.js';
import type { Declaration } from './declaration.js';

const exact = (text: string): string =>
  text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, (sign) => `\\${sign}`);
// As whole words: "ada@example.org" is not part of "nada@example.org".
const mentionOf = (text: string): string =>
  `(^|[^[:alnum:]._+-])${exact(text)}($|[^[:alnum:].-]|\\.[^[:alnum:]])`;

export const imports = {
  tables: ['ImportRow', 'ImportMemory'],
  merge: 'An import follows a merged id to the survivor.',
  export: 'Rows are kept for 30 days, and what was read from them is exported as member and terms.',

  /** Deletes every stored row that names the person, and all that imports remember of them. */
  async erase({ db }, { member, ids, addresses }) {
    // Someone without an email is known by a name, perhaps an earlier one.
    const names = await db.$queryRaw<{ name: string | null }[]>`
      SELECT name FROM member WHERE id = ANY(${ids}::uuid[])
      UNION
      SELECT personal #>> '{name,to}' FROM audit_entry WHERE member_id = ANY(${ids}::uuid[])`;
    const lowered = names.flatMap(({ name }) => name?.toLowerCase() ?? []);
    const keys = lowered.map((name) => `[${JSON.stringify(name)},`);
    const contact = member.contactId
      ? await db.member.findUnique({ where: { id: member.contactId } })
      : null;
    const shared = contact?.email ? emailKey(contact.email) : null;
    // Only the name tells a row that was refused for its email, whose header was not found, or that
    // has a household's address. A sample also shows what an earlier file said.
    await db.$executeRaw`
      DELETE FROM import_row
      WHERE lower(cells::text) ~ ANY(${ids.map(mentionOf)}::text[])
        OR person ^@ ANY(${keys}::text[])
        OR lower(sample ->> 'name') = ANY(${lowered}::text[]) AND sample ->> 'email' IS NULL
        OR ((person IS NULL OR reason IS NOT NULL OR person = ${shared} OR number = ${member.number}) AND EXISTS (
          SELECT FROM unnest(${lowered}::text[]) AS name
          WHERE string_to_array(name, ' ') <@ regexp_split_to_array(lower(cells::text), '[][\\s",]+')))`;
    for (const { email, since, until } of addresses) {
      await db.$executeRaw`
        DELETE FROM import_row USING import
        WHERE import.id = import_id AND tstzrange(${since}::timestamptz, ${until}::timestamptz) @> created_at
          AND lower(concat(cells, sample)) ~ ${mentionOf(email)}`;
    }
    await db.importMemory.deleteMany({ where: { memberId: { in: ids } } });
  },
} satisfies Declaration;
