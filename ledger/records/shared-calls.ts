import type { Ledger } from './ledger.js';

interface Waiting<Input, Output> {
  input: Input;
  resolve: (output: Output) => void;
  reject: (error: unknown) => void;
}

// The database can work on these while the process reads the next requests.
const ENOUGH_FOR_A_CALL = 16;
const MOST_IN_A_CALL = 64;
// More than one, so that a slow statement does not hold up everyone behind it.
const MOST_CALLS = 2;

/**
 * Lets requests that arrive together share one statement, which costs little more than one of their
 * own. None joins a statement that has begun, so each sees all that was committed before it came.
 */
export function shared<Input, Output>(
  run: (ledger: Ledger, inputs: Input[]) => Promise<Output>,
): (ledger: Ledger, input: Input) => Promise<Output> {
  const all = new WeakMap<Ledger, SharedCalls<Input, Output>>();
  return (ledger, input) => {
    const calls = all.get(ledger) ?? new SharedCalls((inputs: Input[]) => run(ledger, inputs));
    all.set(ledger, calls);
    return calls.join(input);
  };
}

class SharedCalls<Input, Output> {
  private readonly waiting: Waiting<Input, Output>[] = [];
  private underWay = 0;

  constructor(private readonly run: (inputs: Input[]) => Promise<Output>) {}

  /** Gives the result of the whole call that `input` was part of. */
  join(input: Input): Promise<Output> {
    return new Promise((resolve, reject) => {
      const count = this.waiting.push({ input, resolve, reject });
      // After this turn of the event loop, which reads every request that is ready.
      if (count === 1) setImmediate(() => this.next());
      if (count === ENOUGH_FOR_A_CALL) this.next();
    });
  }

  private next(): void {
    while (this.waiting.length > 0 && this.underWay < MOST_CALLS) {
      this.underWay += 1;
      void this.call(this.waiting.splice(0, MOST_IN_A_CALL)).then(() => {
        this.underWay -= 1;
        this.next();
      });
    }
  }

  private async call(batch: Waiting<Input, Output>[]): Promise<void> {
    try {
      const output = await this.run(batch.map(({ input }) => input));
      for (const { resolve } of batch) resolve(output);
    } catch (error) {
      // An input that the database refuses must fail alone.
      if (batch.length > 1 && isAboutData(error)) for (const one of batch) await this.call([one]);
      else for (const { reject } of batch) reject(error);
    }
  }
}

// PostgreSQL's class 22, "data exception".
function isAboutData(error: unknown): boolean {
  return error instanceof Error && 'code' in error && String(error.code).startsWith('22');
}
