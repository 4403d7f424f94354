// The one owner of shutdown: parts stop in the reverse of the order in which they started.

type Stop = () => Promise<unknown>;

/** Thrown into a command that is still starting when it is told to stop. */
class Interrupted extends Error {}

export class Lifetime {
  private readonly stops: Stop[] = [];
  private readonly ending = new AbortController();
  private failure: unknown;

  /** Runs a command, then stops whatever it started, however it ended. */
  static async run(command: (lifetime: Lifetime) => Promise<void>): Promise<void> {
    const lifetime = new Lifetime();
    // Not `once`: npm passes Ctrl-C on, so it can come twice.
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
      process.on(signal, () => lifetime.ending.abort());
    try {
      await command(lifetime);
    } catch (error) {
      if (!lifetime.signal.aborted) lifetime.failure = error;
    }
    await lifetime.stopFrom(0);
    if (lifetime.failure) throw lifetime.failure as Error;
  }

  /** Aborts when the command should stop. */
  get signal(): AbortSignal {
    return this.ending.signal;
  }

  onStop(stop: Stop): void {
    this.stops.push(stop);
    if (this.signal.aborted) throw new Interrupted();
  }

  /** Gives a way to stop what starts from now on, while the rest keeps running. */
  mark(): () => Promise<void> {
    const { length } = this.stops;
    return () => this.stopFrom(length);
  }

  private async stopFrom(index: number): Promise<void> {
    for (const stop of this.stops.splice(index).reverse()) {
      await stop().catch((error: unknown) => (this.failure ??= error));
    }
  }

  /** Ends the command with an error if a part that it cannot do without gives up. */
  watch(part: Promise<unknown>): void {
    part.catch((error: unknown) => {
      if (!this.signal.aborted) this.failure = error;
      this.ending.abort();
    });
  }

  async untilStopped(): Promise<void> {
    if (this.signal.aborted) return;
    await new Promise((resolve) => this.signal.addEventListener('abort', resolve));
  }
}
