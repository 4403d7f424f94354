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
  async erase({ db }, { ids, addresses }) {
    // Someone without an email is known by a name, perhaps an earlier one.
    const names = await db.$queryRaw<{ name: string | null }[]>`
      SELECT name FROM member WHERE id = ANY(${ids}::uuid[])
      UNION
      SELECT personal #>> '{name,to}' FROM audit_entry WHERE member_id = ANY(${ids}::uuid[])`;
    const lowered = names.flatMap(({ name }) => name?.toLowerCase() ?? []);
    const keys = lowered.map((name) => `[${JSON.stringify(name)},`);
    // A row that was refused for its email, or whose header was not found, has only the name to go by.
    await db.$executeRaw`
      DELETE FROM import_row
      WHERE lower(cells::text) ~ ANY(${ids.map(mentionOf)}::text[])
        OR person ^@ ANY(${keys}::text[])
        OR ((person IS NULL OR reason IS NOT NULL) AND EXISTS (
          SELECT FROM unnest(${lowered}::text[]) AS name
          WHERE string_to_array(name, ' ') <@ regexp_split_to_array(lower(cells::text), '[][\\s",]+')))`;
    for (const { email, since, until } of addresses) {
      await db.$executeRaw`
        DELETE FROM import_row USING import
        WHERE import.id = import_id AND tstzrange(${since}::timestamptz, ${until}::timestamptz) @> created_at
          AND lower(cells::text) ~ ${mentionOf(email)}`;
    }
    await db.importMemory.deleteMany({ where: { memberId: { in: ids } } });
  },
} satisfies Declaration;
