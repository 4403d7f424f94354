/** What a signal carries. An operator's, from the Temporal UI, carries nothing. */
export type SignalArguments = [{ revision?: number }?];

/** The newest revision of the term that the workflow has heard of. What changed is in the ledger. */
export class TermSignals {
  private revision = 0;

  /** With no revision, the term is always read again. */
  readonly hear = (...[signal]: SignalArguments): void => {
    this.revision = Math.max(this.revision, signal?.revision ?? Infinity);
  };

  areNewerThan(revision: number): boolean {
    return this.revision > revision;
  }

  clear(): void {
    this.revision = 0;
  }
}
