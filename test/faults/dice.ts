import { createHash } from 'node:crypto';

/** Chance that follows from a seed. Each user takes dice of its own, so timing cannot shift the rolls. */
export function diceOf(seed: string) {
  let rolls = 0;
  const roll = () =>
    createHash('sha256')
      .update(`${seed}/${(rolls += 1)}`)
      .digest()
      .readUInt32BE() /
    2 ** 32;
  return {
    chance: (share: number) => roll() < share,
    between: (low: number, high: number) => low + roll() * (high - low),
    pick: <T>(items: readonly T[]) => items[Math.floor(roll() * items.length)],
    shuffle: <T>(items: readonly T[]) =>
      items
        .map((item) => ({ item, place: roll() }))
        .sort((a, b) => a.place - b.place)
        .map(({ item }) => item),
  };
}

export type Dice = ReturnType<typeof diceOf>;
