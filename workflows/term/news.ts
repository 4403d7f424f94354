import { defineSignal, setHandler } from '@temporalio/workflow';
import type { TermSignal } from '../../domain/terms/schedule.js';

const SIGNALS: Record<TermSignal, string> = {
  renewed: 'A later term follows this one',
  cancelled: 'The term was cancelled',
  datesChanged: 'Its dates, plan, reminders or recipients changed',
};

/** The newest revision of the term that the workflow has heard of. What changed is in the ledger. */
export class News {
  private revision = 0;

  constructor() {
    for (const [name, description] of Object.entries(SIGNALS)) {
      const signal = defineSignal<[{ revision?: number }?]>(name);
      // An operator's signal from the UI has no revision, and always makes the term read again.
      setHandler(signal, (news) => this.hear(news?.revision ?? Infinity), { description });
    }
  }

  hear(revision: number): void {
    if (revision > this.revision) this.revision = revision;
  }

  isNewerThan(revision: number): boolean {
    return this.revision > revision;
  }

  clear(): void {
    this.revision = 0;
  }
}
