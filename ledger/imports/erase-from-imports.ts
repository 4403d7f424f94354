import type { Change } from '../ledger.js';

/** Deletes every stored row that names a person, and all that imports remember of them. */
export async function eraseFromImports(
  { db }: Change,
  { ids, emails }: { ids: string[]; emails: string[] },
): Promise<void> {
  // Someone without an email is known by a name, perhaps an earlier one.
  const names = await db.$queryRaw<{ name: string | null }[]>`
    SELECT name FROM member WHERE id = ANY(${ids}::uuid[])
    UNION
    SELECT personal #>> '{name,to}' FROM audit_entry WHERE member_id = ANY(${ids}::uuid[])`;
  const exact = (text: string): string =>
    text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, (sign) => `\\${sign}`);
  // As whole words: "ada@example.org" is not part of "nada@example.org".
  const mention = `(^|[^[:alnum:]._+-])(${[...ids, ...emails].map(exact).join('|')})($|[^[:alnum:].-]|\\.[^[:alnum:]])`;
  const keys = names.flatMap(({ name }) => (name ? `[${JSON.stringify(name.toLowerCase())},` : []));
  const lowered = names.flatMap(({ name }) => name?.toLowerCase() ?? []);
  // A row that was refused for its email, or whose header was not found, has only the name to go by.
  await db.$executeRaw`
    DELETE FROM import_row
    WHERE lower(cells::text) ~ ${mention}
       OR person ^@ ANY(${keys}::text[])
       OR ((person IS NULL OR reason IS NOT NULL) AND EXISTS (
             SELECT FROM unnest(${lowered}::text[]) AS name
             WHERE string_to_array(name, ' ') <@ regexp_split_to_array(lower(cells::text), '[][\\s",]+')))`;
  await db.importMemory.deleteMany({ where: { memberId: { in: ids } } });
}
