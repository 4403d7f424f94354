import { Refusal } from '../domain/refusal.js';
import { readEvent } from '../gateways/stripe/read-event.js';
import { applyOneOff } from '../ledger/stripe/apply-one-off.js';
import type { Dependencies } from './dependencies.js';

export interface StripeActivities {
  applyStripeEvent(eventId: string): Promise<void>;
}

export function stripeActivities({ ledger }: Dependencies): StripeActivities {
  return {
    async applyStripeEvent(id) {
      const { db, now } = await ledger.read();
      const event = await db.stripeEvent.findUnique({ where: { id } });
      if (event?.state !== 'received') return;
      try {
        const fact = readEvent(event);
        await ledger.write(`stripe:${id}`, async (change) => {
          const applied = fact.kind === 'one-off' && (await applyOneOff(change, fact));
          await change.db.stripeEvent.update({
            where: { id },
            data: { state: applied ? 'applied' : 'ignored', settledAt: now },
          });
        });
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        await db.stripeEvent.update({
          where: { id },
          data: { state: 'attention', reason: error.message },
        });
      }
    },
  };
}
