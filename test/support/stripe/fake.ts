// The part of Stripe's API that Tenure calls, on loopback, for the real SDK to talk to.
import express from 'express';
import { connectStripe } from '../../../gateways/stripe/client.js';
import { serve } from '../api.js';
import { Account, id } from './account.js';
import * as as from './objects.js';

export const STRIPE_KEY = 'sk_test_fake';

/** A status to answer with; or never answer; or act and then drop the connection. */
export type StripeFault = number | 'hang' | 'lose-reply';

export class StripeFake extends Account {
  url = '';
  pageSize = 100;
  requests: { method: string; path: string; body: any }[] = [];
  prices: as.Price[] = [];
  promotionCodes: Record<string, string> = {};
  /** Checkout Sessions that were created through the API, by id, with their parameters. */
  open = new Map<string, any>();
  fault: (request) => StripeFault | undefined = () => undefined;

  failNext(...faults: StripeFault[]) {
    this.fault = () => faults.shift();
  }

  connect(secretKey = STRIPE_KEY) {
    return connectStripe({ secretKey, apiUrl: this.url });
  }

  /** The buyer pays on Stripe's page. Gives the purchase or the subscription. */
  complete(session: string, buyer = {}) {
    const params = this.open.get(session);
    const {
      metadata,
      subscription_data: data,
      customer = id('cus'),
      customer_email: email = null,
    } = params;
    const lines = params.line_items.map(({ price_data, quantity }) => ({
      ...price_data,
      quantity: Number(quantity),
    }));
    const amount = lines
      .filter((line) => !line.recurring)
      .reduce((sum, line) => sum + line.unit_amount * line.quantity, 0);
    const common = { session, customer, email, ...buyer };
    if (params.mode === 'payment')
      return this.checkout({
        ...common,
        amount,
        metadata,
        intentMetadata: params.payment_intent_data.metadata,
      });

    const recurring = lines.find((line) => line.recurring);
    return this.subscribe({
      ...common,
      price: priceOf(recurring),
      quantity: recurring.quantity,
      fee: amount,
      metadata: data.metadata,
      sessionMetadata: metadata,
      trialEnd: data.trial_end && Number(data.trial_end),
      anchor: data.billing_cycle_anchor && Number(data.billing_cycle_anchor),
    });
  }
}

function priceOf({ unit_amount, recurring }) {
  return {
    id: id('price'),
    amount: Number(unit_amount),
    months: recurring.interval_count * (recurring.interval === 'year' ? 12 : 1),
  };
}

class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

function found<T>(object: T | undefined): T {
  if (!object) throw new Refused(404, 'No such object');
  return object;
}

export async function startStripe(listen = serve) {
  const fake = new StripeFake();
  const replies = new Map<string, unknown>();
  const app = express()
    .set('query parser', 'extended')
    .use(express.urlencoded({ extended: true }));

  function on(method: string, path: string, handle: (request) => unknown) {
    app[method](`/v1/${path}`, (request, response) => {
      fake.requests.push({ method: request.method, path: request.path, body: request.body });
      const fault = fake.fault(request);
      if (fault === 'hang') return;
      try {
        if (typeof fault === 'number') throw new Refused(fault, 'On demand');
        if (!/^Bearer sk_(test|live)_fake$/.test(request.get('authorization')))
          throw new Refused(401, `Invalid API Key provided: ${request.get('authorization')}`);
        const key = request.get('idempotency-key') ?? id('none');
        if (!replies.has(key)) replies.set(key, handle(request));
        if (fault === 'lose-reply') request.socket.destroy();
        else response.json(replies.get(key));
      } catch (error) {
        if (!(error instanceof Refused)) throw error;
        const type = error.status >= 500 ? 'api_error' : 'invalid_request_error';
        response
          .status(error.status)
          .set('stripe-should-retry', 'false')
          .json({ error: { type, message: error.message } });
      }
    });
  }

  function list(path: string, rows: (request) => any[]) {
    on('get', path, (request) => {
      const all = rows(request);
      const from = all.findIndex((row) => row.id === request.query.starting_after) + 1;
      const to = from + Math.min(Number(request.query.limit ?? 10), fake.pageSize);
      return {
        object: 'list',
        url: request.path,
        data: all.slice(from, to),
        has_more: to < all.length,
      };
    });
  }

  const subscriptionOf = ({ params }) =>
    found(fake.subscriptions.find((each) => each.id === params.id));
  const shape = 'since-basil';

  list('events', ({ query }) =>
    fake.events.filter(({ created }) => created >= Number(query.created?.gte ?? 0)).reverse(),
  );
  list('subscriptions', () =>
    fake.subscriptions
      .filter(({ status }) => status !== 'canceled')
      .map((each) => as.subscription(each, shape)),
  );
  list('invoices', ({ query }) =>
    fake.invoices
      .filter((each) => each.subscription.id === query.subscription && each.paidAt)
      .reverse()
      .map((each) => as.invoice(each, shape)),
  );
  list('invoices/:id/lines', ({ params }) => {
    const invoice = found(fake.invoices.find((each) => each.id === params.id));
    return invoice.lines.map((line) => as.invoiceLine(line, invoice.subscription, shape));
  });
  list('invoice_payments', ({ query }) =>
    fake.invoices
      .filter(
        (each) =>
          each.intent &&
          (each.id === query.invoice || each.intent === query.payment?.payment_intent),
      )
      .map(as.invoicePayment),
  );
  list('checkout/sessions', ({ query }) =>
    fake.purchases.filter((each) => each.subscription === query.subscription).map(as.session),
  );
  list('checkout/sessions/:id/line_items', ({ params }) =>
    found(fake.purchases.find((each) => each.session === params.id)).items.map(as.lineItem),
  );
  list('promotion_codes', ({ query }) =>
    Object.hasOwn(fake.promotionCodes, query.code) ? [{ id: fake.promotionCodes[query.code] }] : [],
  );

  on('get', 'customers/:id', ({ params }) => {
    const { email, name } = found(
      [...fake.purchases, ...fake.subscriptions].find((each) => each.customer === params.id),
    );
    return { id: params.id, object: 'customer', email, name };
  });
  on('get', 'subscriptions/:id', (request) => as.subscription(subscriptionOf(request), shape));
  on('delete', 'subscriptions/:id', (request) => {
    fake.end(subscriptionOf(request));
    return as.subscription(subscriptionOf(request), shape);
  });
  on('post', 'subscriptions/:id', (request) => {
    const subscription = subscriptionOf(request);
    const { items, cancel_at, cancel_at_period_end, proration_behavior } = request.body;
    if (subscription.status === 'canceled')
      throw new Refused(400, 'A canceled subscription cannot be updated');
    if (cancel_at_period_end)
      fake.update(subscription, { cancelAtPeriodEnd: cancel_at_period_end === 'true' });
    if (cancel_at === '') fake.update(subscription, { cancelAt: undefined });
    for (const item of items ?? []) {
      if (item.id !== `si_${subscription.id}`)
        throw new Refused(400, 'This would add a second item');
      const price = item.price
        ? found(fake.prices.find((each) => each.id === item.price))
        : subscription.price;
      fake.switch(
        subscription,
        { price, quantity: Number(item.quantity ?? 1) },
        proration_behavior,
      );
    }
    return as.subscription(subscription, shape);
  });
  // docs.stripe.com/api/refunds/create: by default all that is left, and never more than that.
  on('post', 'refunds', ({ body }) => {
    const paid = found(
      [...fake.purchases, ...fake.invoices].find(({ intent }) => intent === body.payment_intent),
    );
    const left = paid.amount - (fake.refunded.get(paid.intent) ?? 0);
    const amount = Number(body.amount ?? left);
    if (amount < 1 || amount > left)
      throw new Refused(400, 'Refund amount is greater than unrefunded amount on charge');
    return as.refund(paid, fake.refund(paid, amount).made);
  });
  on('post', 'prices', ({ body }) => {
    fake.prices.push(priceOf(body));
    return { id: fake.prices.at(-1).id, object: 'price' };
  });
  on('post', 'billing_portal/sessions', ({ body }) => ({
    id: id('bps'),
    url: `${fake.url}/portal/${body.customer}`,
  }));
  on('post', 'checkout/sessions', ({ body }) => {
    if (body.payment_method_types)
      throw new Refused(400, 'Received unknown parameter: payment_method_types');
    if (body.discounts && body.allow_promotion_codes)
      throw new Refused(400, 'Give discounts or allow_promotion_codes, not both');
    if (body.customer && (body.customer_email || body.customer_creation))
      throw new Refused(400, 'The customer is already given');
    if (body.subscription_data?.trial_end < fake.now + 48 * 3600)
      throw new Refused(400, 'trial_end must be 48 hours ahead');
    const session = id('cs');
    fake.open.set(session, body);
    return { id: session, object: 'checkout.session', url: `${fake.url}/pay/${session}` };
  });

  fake.url = await listen(() => app);
  return Object.assign(fake, { app });
}
