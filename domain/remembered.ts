const MOST_ANSWERS = 30_000;

/** Keeps a pure function's answers. When it has too many, it starts again with none. */
export function remembered<Args extends (string | number)[], Answer extends string | number>(
  work: (...args: Args) => Answer,
): (...args: Args) => Answer {
  const answers = new Map<string, Answer>();
  return (...args) => {
    const key = args.join(' ');
    let answer = answers.get(key);
    if (answer === undefined) {
      if (answers.size >= MOST_ANSWERS) answers.clear();
      answers.set(key, (answer = work(...args)));
    }
    return answer;
  };
}
