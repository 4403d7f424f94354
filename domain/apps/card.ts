import { covers, unbrokenUntil } from '../access.js';
import { planAt, type Source } from '../groups/stretches.js';

export interface CardFacts {
  plans: string[];
  /** Where paid time ends, with renewals and without grace. Null for life. */
  endsAt: Date | null;
}

/** Null for someone who is not a member at `at`. */
export function cardFactsOf(sources: Source[], at: Date): CardFacts | null {
  const memberships = sources.filter(({ group }) => group === null);
  const current = memberships.filter((source) => covers(source, at));
  if (current.length === 0) return null;

  const paid = (source: Source): Source => {
    const { endsAt, until } = source;
    return { ...source, until: endsAt && (!until || endsAt < until) ? endsAt : until };
  };
  const running = current.map(paid).filter((source) => covers(source, at));
  const ends = current.map((source) => paid(source).until?.getTime() ?? 0);
  return {
    plans: [
      ...new Set(
        (running.length > 0 ? running : current).flatMap((source) => planAt(source, at) ?? []),
      ),
    ],
    endsAt:
      running.length > 0 ? unbrokenUntil(memberships.map(paid), at) : new Date(Math.max(...ends)),
  };
}
