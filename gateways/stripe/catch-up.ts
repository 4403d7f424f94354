// Reads from Stripe what no webhook brought.
import { setTimeout } from 'node:timers/promises';
import { sameInstant } from '../../domain/calendar.js';
import { OWN_EVENTS, type InvoiceLine, type ReceivedEvent } from '../../domain/stripe/facts.js';
import { hasEnded } from '../../domain/stripe/subscription.js';
import { ask, StripeUnavailable, type StripeAccount } from './client.js';
import { inSeconds } from './fields.js';
import { STRIPE_EVENT_TYPES } from './read-event.js';
import { readInvoice } from './read-invoice.js';

export interface EventBatch {
  events: ReceivedEvent[];
  /** When the newest event on the page was made, whether or not it concerns us. */
  newest?: Date;
}

/** Newest first, a page at a time. Stripe keeps 30 days of them. */
export async function* eventsSince(
  { sdk }: StripeAccount,
  since: Date,
): AsyncGenerator<EventBatch> {
  const created = { gte: inSeconds(since) };
  for await (const page of pages((after) =>
    sdk.events.list({ created, limit: 100, starting_after: after }),
  )) {
    yield {
      events: page
        .filter(({ type }) => STRIPE_EVENT_TYPES.includes(type))
        .map((event) => ({ id: event.id, type: event.type, body: JSON.stringify(event) })),
      newest: new Date(Math.max(...page.map((event) => event.created)) * 1000),
    };
  }
}

/** For each live subscription, what was last paid, as events. "Active" alone does not mean paid. */
export async function* liveSubscriptions({ sdk, live }: StripeAccount): AsyncGenerator<EventBatch> {
  for await (const page of pages((after) =>
    sdk.subscriptions.list({ limit: 100, starting_after: after }),
  )) {
    for (const { id } of page.filter((subscription) => !hasEnded(subscription))) {
      const { data } = await patiently(() =>
        sdk.invoices.list({ subscription: id, status: 'paid', limit: 100 }),
      );
      const lines = data.map((object) =>
        (readInvoice(object, 'paid', new Date()).lines ?? []).filter(({ credit }) => !credit),
      );
      // For each item, the period that began last: after a switch, an older one may end later.
      const newestFirst = lines.flat().sort((a, b) => b.start.getTime() - a.start.getTime());
      const isCurrent = ({ itemId, end }: InvoiceLine): boolean =>
        sameInstant(end, newestFirst.find((line) => line.itemId === itemId)?.end ?? null);
      // The newest may have more lines than it shows, and so seem to buy nothing.
      const current = data.filter(
        (object, index) => lines[index]?.some(isCurrent) || (index === 0 && object.lines.has_more),
      );
      yield {
        events: current.map((object) => ({
          id: `adopt_${object.id}`,
          type: OWN_EVENTS.adopt,
          body: JSON.stringify({ created: object.created, livemode: live, data: { object } }),
        })),
      };
    }
  }
}

async function* pages<Row extends { id: string }>(
  list: (after: string | undefined) => PromiseLike<{ data: Row[]; has_more: boolean }>,
): AsyncGenerator<Row[]> {
  let after: string | undefined;
  do {
    const { data, has_more } = await patiently(() => list(after));
    if (data.length > 0) yield data;
    after = has_more ? data.at(-1)?.id : undefined;
  } while (after);
}

// The SDK does not retry a 429, and a long read is what meets one.
async function patiently<Result>(call: () => PromiseLike<Result>): Promise<Result> {
  for (let wait = 500; ; wait *= 2) {
    try {
      return await ask(call());
    } catch (error) {
      if (!(error instanceof StripeUnavailable) || wait > 8000) throw error;
      await setTimeout(wait);
    }
  }
}
