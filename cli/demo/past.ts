// Lives through the past by setting the ledger's clock back, so that sample data is made by the
// same use cases as real data. Workflows cannot run in the past, so this takes their steps itself.
import type { Services } from '../../api/http/services.js';
import { prepareMessage } from '../../ledger/messages/prepare-message.js';
import { recordCaptured } from '../../ledger/messages/record-outcome.js';
import { Ledger, type Work } from '../../ledger/records/ledger.js';
import { advanceTerm } from '../../ledger/terms/advance-term.js';

export class Past {
  constructor(private readonly services: Pick<Services, 'ledger' | 'publicUrl'>) {}

  ledgerAt(at: Date): Ledger {
    return new Ledger(this.services.ledger.database, () => at);
  }

  /** No workflow hears of it. */
  write<Result>(at: Date, work: Work<Result>): Promise<Result> {
    return this.services.ledger.write('sample', async (change) => {
      const result = await work({ ...change, now: at });
      await change.db.$executeRaw`DELETE FROM outbox WHERE xmin = pg_current_xact_id()::xid`;
      return result;
    });
  }

  /** Captures each of a term's messages at its time, and records its changes of state, up to `until`. */
  async liveThrough(termId: string, until: Date): Promise<void> {
    const { publicUrl } = this.services;
    await this.write(until, async (change) => {
      const due = await change.db.message.findMany({
        where: { termId, state: 'scheduled', dueAt: { lte: until } },
        orderBy: { dueAt: 'asc' },
      });
      for (const { id, dueAt, planned } of due) {
        const then = { ...change, now: dueAt };
        if (planned) await advanceTerm(then, termId);
        const { envelope } = await prepareMessage(then, id, { publicUrl });
        if (envelope) await recordCaptured(then, [id]);
      }
      await advanceTerm(change, termId);
    });
  }
}
