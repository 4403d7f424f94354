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
      if (!changed.includes(part) && !name.includes(after[part] ?? '')) after[part] = null;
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
  const fits = PARTS.every((part) => name.includes(after[part] ?? ''));
  return fits || !givenName || !familyName ? after : { ...after, name: wholeName(after) };
}
