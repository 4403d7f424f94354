/** Counts the seconds of a slow step: in place on a terminal, and a line now and then in a log. */
export async function showProgress<T>(doing: string, work: Promise<T>): Promise<T> {
  const { stdout } = process;
  const start = Date.now();
  const tick = (): void => {
    const line = `${doing}... ${Math.round((Date.now() - start) / 1000)} s`;
    stdout.write(stdout.isTTY ? `\r${line}\x1b[K` : `${line}\n`);
  };
  const timer = setInterval(tick, stdout.isTTY ? 1000 : 10_000);
  try {
    return await work;
  } finally {
    clearInterval(timer);
    if (stdout.isTTY) stdout.write('\r\x1b[K');
  }
}
