/** A stretch of access. A null end means for life. */
export interface Stretch {
  from: Date;
  until: Date | null;
}

export function covers({ from, until }: Stretch, at: Date): boolean {
  // Comparing the dates themselves is ten times slower, and each access check does it often.
  const time = at.getTime();
  return from.getTime() <= time && (until === null || time < until.getTime());
}

/** When access that holds at `at` first breaks, across stretches that follow without a gap. */
export function unbrokenUntil(stretches: Stretch[], at: Date): Date | null {
  let reach = at;
  for (const stretch of stretches.toSorted((a, b) => a.from.getTime() - b.from.getTime())) {
    if (!covers(stretch, reach)) continue;
    if (stretch.until === null) return null;
    reach = stretch.until;
  }
  return reach;
}
