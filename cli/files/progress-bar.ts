const WIDTH = 30;
const LINE_EVERY_MS = 10_000;

/** A bar on a terminal. Anywhere else, such as a log, a plain line now and then. */
export class ProgressBar {
  private start: { at: number; done: number } | undefined;
  private lastLineAt = Date.now();

  constructor(
    private readonly unit: string,
    private readonly out: Pick<NodeJS.WriteStream, 'isTTY' | 'write'> = process.stderr,
  ) {}

  show(done: number, total: number): void {
    const now = Date.now();
    this.start ??= { at: now, done };
    const rate = (done - this.start.done) / (now - this.start.at);
    const left = rate > 0 && done < total ? `, about ${inWords((total - done) / rate)} left` : '';
    const counts = `${done.toLocaleString('en')} of ${total.toLocaleString('en')} ${this.unit}${left}`;
    if (this.out.isTTY) {
      const full = Math.floor((WIDTH * done) / Math.max(total, 1));
      this.out.write(`\r${'█'.repeat(full)}${'░'.repeat(WIDTH - full)} ${counts}\x1b[K`);
    } else if (now - this.lastLineAt >= LINE_EVERY_MS) {
      this.out.write(`${counts}\n`);
      this.lastLineAt = now;
    }
  }

  clear(): void {
    if (this.out.isTTY) this.out.write('\r\x1b[K');
  }
}

function inWords(ms: number): string {
  return ms < 90_000 ? `${Math.ceil(ms / 1000)} s` : `${Math.round(ms / 60_000)} min`;
}
