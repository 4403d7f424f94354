import { MISTAKES } from './mistakes.js';
import { run, type Open } from './run.js';
import { STEP_KINDS } from './steps.js';

interface Runs {
  /** In all, and for each seed. */
  steps: number;
  stepsPerSeed: number;
  /** Whether a failing history is played again and again, to drop the steps that play no part. */
  shorten: boolean;
  lacks?: string[];
}

/** One test a seed. A long enough series must also have tried every kind of step and mistake. */
export function testSeeds(open: Open, { steps, stepsPerSeed, shorten, lacks = [] }: Runs) {
  const first = Number(process.env.MODEL_SEED ?? 0);
  const seeds = Array.from(
    { length: Math.ceil(steps / stepsPerSeed) },
    (_, index) => first + index,
  );
  const tried = new Set<string>();

  test.each(seeds)(
    'seed %i',
    async (seed) => {
      const { taken, corrected, failure } = await run(seed, open, { steps: stepsPerSeed, shorten });
      if (failure) throw new Error(failure.report);
      expect(taken.length).toBeGreaterThanOrEqual(stepsPerSeed);
      for (const name of [...taken, ...corrected.map((mistake) => `mistake: ${mistake}`)])
        tried.add(name);
    },
    600_000,
  );

  if (steps < 800) return;
  test('the seeds have tried every kind of step and mistake', () => {
    const all = [...STEP_KINDS, ...Object.keys(MISTAKES).map((mistake) => `mistake: ${mistake}`)];
    expect(all.filter((name) => !tried.has(name))).toEqual(lacks);
  });
}
