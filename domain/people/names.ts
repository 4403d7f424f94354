export type PersonName = Record<'name' | 'givenName' | 'familyName', string | null>;

const PARTS = ['givenName', 'familyName'] as const;

export function wholeName({ givenName, familyName }: Partial<PersonName>): string | null {
  return [givenName, familyName].filter(Boolean).join(' ') || null;
}

/** Keeps a name and its parts in step. A name is never split: parts that no longer fit it are dropped. */
export function namesAfter(before: PersonName, edit: Partial<PersonName>): PersonName {
  const { name = before.name, givenName = before.givenName, familyName = before.familyName } = edit;
  const after = { name, givenName, familyName };
  const changed = PARTS.filter((part) => after[part] !== before[part]);

  if (name && name !== before.name) {
    for (const part of PARTS)
      if (!changed.includes(part) && !hasPart(name, after[part])) after[part] = null;
    return after;
  }
  if (!name) {
    // Taking the name away takes its parts too, unless they are given anew.
    const isCleared =
      edit.givenName === undefined && edit.familyName === undefined && !!before.name;
    return isCleared
      ? { name: null, givenName: null, familyName: null }
      : { ...after, name: wholeName(after) };
  }
  if (changed.length === 0) return after;
  if (name === wholeName(before)) return { ...after, name: wholeName(after) ?? name };
  // "Dr Ada King" stays as it is written while it has both parts.
  const fits = PARTS.every((part) => hasPart(name, after[part]));
  return fits || !givenName || !familyName ? after : { ...after, name: wholeName(after) };
}

/** As whole words, so that Ann is no part of Anna. */
export function hasPart(name: string, part: string | null): boolean {
  const words = (text: string): string => ` ${text.split(/[\s,]+/).join(' ')} `;
  return !part || words(name).includes(words(part));
}
