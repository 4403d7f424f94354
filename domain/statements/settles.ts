export interface Owed {
  memberId: string;
  amount: number;
  applicationId?: string;
}

/**
 * The dues that an amount is just right for: those of the member, or of their household together.
 * Null when it fits none, or could be for different ones.
 */
export function settledBy<Each extends Owed>(
  amount: number,
  memberId: string,
  household: Each[],
  isCurrent: (due: Each) => boolean,
): Each[] | null {
  const all = household.filter((due) => due.amount > 0);
  const own = all.filter((due) => due.memberId === memberId);
  const fits = (dues: Each[]): boolean => dues.reduce((sum, due) => sum + due.amount, 0) === amount;
  if (own.length > 0 && fits(own)) return own;

  const groups = [
    ...own.map((due) => [due]),
    ...own.map(({ applicationId: id }) => all.filter((due) => id && due.applicationId === id)),
    all,
    // A child who gave up last year is not what the family pays for.
    all.filter(isCurrent),
  ].filter((dues) => dues.length > 0 && fits(dues));
  const [first] = groups;
  const isSame = (dues: Each[]): boolean =>
    dues.length === first?.length && dues.every((due) => first.includes(due));
  return first && groups.every(isSame) ? first : null;
}
