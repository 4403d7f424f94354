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
  /** On by default for some accounts since July 2026 (TryGhost/Ghost pull 29715). */
  managedPayments = false;
  /** The least charge, for a currency that is converted on payout. */
  leastCharge = 50;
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

export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly details = {},
  ) {
    super(message);
  }
}

function found<T>(object: T | undefined): T {
  if (!object) throw new Refused(404, 'No such object', { code: 'resource_missing' });
  return object;
}

function answerOf(handle: () => unknown) {
  try {
    return handle();
  } catch (error) {
    if (error instanceof Refused) return error;
    throw error;
  }
}

function updateSubscription(fake: StripeFake, subscription: as.Subscription, params) {
  const { items: [item] = [], cancel_at, cancel_at_period_end, trial_end } = params;
  if (subscription.status === 'canceled')
    throw new Refused(400, 'A canceled subscription cannot be updated');
  // dust-tt/dust pull 32051
  if (subscription.schedule && (cancel_at ?? cancel_at_period_end) !== undefined)
    throw new Refused(400, 'The subscription is managed by a schedule. Update that instead');
  // docs.stripe.com/billing/subscriptions/pending-updates
  if (params.payment_behavior === 'pending_if_incomplete')
    if (subscription.sendInvoice || subscription.byDebit)
      throw new Refused(400, 'pending_if_incomplete is not supported for this subscription');
  // SubscriptionUpdateParams.trial_end
  if (trial_end <= fake.now || trial_end > fake.now + 730 * 86_400)
    throw new Refused(400, 'trial_end must be in the future, and at most two years ahead');
  if (item && item.id !== subscription.item) throw new Refused(400, 'This would add a second item');

  if (cancel_at_period_end)
    fake.update(subscription, { cancelAtPeriodEnd: cancel_at_period_end === 'true' });
  if (cancel_at !== undefined)
    fake.update(subscription, { cancelAt: Number(cancel_at) || undefined });
  const changes = item && {
    price: item.price ? found(fake.prices.find(({ id }) => id === item.price)) : subscription.price,
    quantity: Number(item.quantity ?? 1),
  };
  if (trial_end === 'now') fake.endTrial(subscription, changes);
  else if (trial_end) fake.addTrial(subscription, Number(trial_end), changes);
  else if (changes)
    fake.switch(subscription, changes, params.proration_behavior, (invoice) =>
      subscription.sendInvoice
        ? invoice
        : subscription.byDebit
          ? fake.debit(invoice)
          : fake.pay(invoice),
    );
}

export async function startStripe(listen = serve) {
  const fake = new StripeFake();
  const replies = new Map<string, { body: string; reply: unknown }>();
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
        const body = JSON.stringify(request.body);
        // docs.stripe.com/api/idempotent_requests: the first answer is kept, even an error.
        if (!replies.has(key)) replies.set(key, { body, reply: answerOf(() => handle(request)) });
        if (replies.get(key).body !== body)
          throw new Refused(400, 'Keys can only be used with the same parameters');
        const { reply } = replies.get(key);
        if (reply instanceof Refused) throw reply;
        if (fault === 'lose-reply') request.socket.destroy();
        else response.json(reply);
      } catch (error) {
        if (!(error instanceof Refused)) throw error;
        const type = error.status >= 500 ? 'api_error' : 'invalid_request_error';
        response
          .status(error.status)
          .set('stripe-should-retry', 'false')
          .json({ error: { type, message: error.message, ...error.details } });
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
      .filter((each) => each.subscription?.id === query.subscription && each.paidAt)
      .reverse()
      .map((each) => as.invoice(each, shape)),
  );
  list('invoices/:id/lines', ({ params }) => {
    const invoice = found(fake.invoices.find((each) => each.id === params.id));
    return invoice.lines.map((line) => as.invoiceLine(line, invoice, shape));
  });
  list('invoice_payments', ({ query }) =>
    fake.invoices
      .flatMap(as.invoicePayments)
      .filter(
        ({ invoice, payment }) =>
          invoice === query.invoice || payment.payment_intent === query.payment?.payment_intent,
      ),
  );
  on('get', 'invoices/:id', ({ params }) =>
    as.invoice(found(fake.invoices.find((each) => each.id === params.id)), shape),
  );
  on('post', 'invoices/create_preview', ({ body }) => {
    const {
      price,
      quantity,
      percentOff = 0,
    } = subscriptionOf({ params: { id: body.subscription } });
    const amount_due = price.amount * quantity * (1 - percentOff / 100);
    return { object: 'invoice', amount_due, currency: 'usd' };
  });
  list('checkout/sessions', ({ query }) =>
    fake.purchases.filter((each) => each.subscription === query.subscription).map(as.session),
  );
  list('checkout/sessions/:id/line_items', ({ params }) =>
    found(fake.purchases.find((each) => each.session === params.id)).items.map(as.lineItem),
  );
  list('promotion_codes', ({ query }) =>
    Object.hasOwn(fake.promotionCodes, query.code) ? [{ id: fake.promotionCodes[query.code] }] : [],
  );

  // docs.stripe.com/error-codes#resource-missing
  const checkCustomer = (customer?: string, status = 400) => {
    if (fake.deletedCustomers.has(customer))
      throw new Refused(status, `No such customer: '${customer}'`, {
        code: 'resource_missing',
        param: status === 400 ? 'customer' : 'id',
      });
  };
  const customerOf = ({ params }) =>
    found([...fake.purchases, ...fake.subscriptions].find((each) => each.customer === params.id));
  on('get', 'customers/:id', (request) => {
    const { customer, email, name } = customerOf(request);
    return { id: customer, object: 'customer', email, name };
  });
  on('post', 'customers/:id', (request) => {
    checkCustomer(request.params.id, 404);
    customerOf(request).email = request.body.email;
    return { id: request.params.id, object: 'customer' };
  });
  on('get', 'subscriptions/:id', (request) => as.subscription(subscriptionOf(request), shape));
  on('delete', 'subscriptions/:id', (request) => {
    fake.end(subscriptionOf(request));
    return as.subscription(subscriptionOf(request), shape);
  });
  on('post', 'subscriptions/:id', (request) => {
    updateSubscription(fake, subscriptionOf(request), request.body);
    return as.subscription(subscriptionOf(request), shape);
  });
  // SubscriptionScheduleReleaseParams: the schedule's cancellation goes with it, unless it is kept.
  on('post', 'subscription_schedules/:id/release', ({ params, body }) => {
    const subscription = found(fake.subscriptions.find((each) => each.schedule === params.id));
    const keeps = body?.preserve_cancel_date === 'true';
    fake.update(subscription, { schedule: undefined, ...(!keeps && { cancelAt: undefined }) });
    return { id: params.id, object: 'subscription_schedule', status: 'released' };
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
  on('post', 'billing_portal/sessions', ({ body }) => {
    checkCustomer(body.customer);
    return { id: id('bps'), url: `${fake.url}/portal/${body.customer}` };
  });
  on('post', 'checkout/sessions', ({ body }) => {
    if (body.payment_method_types)
      throw new Refused(400, 'Received unknown parameter: payment_method_types');
    if (body.discounts && body.allow_promotion_codes)
      throw new Refused(400, 'Give discounts or allow_promotion_codes, not both');
    if (body.customer && (body.customer_email || body.customer_creation))
      throw new Refused(400, 'The customer is already given');
    if (body.subscription_data?.trial_end < fake.now + 48 * 3600)
      throw new Refused(400, 'trial_end must be 48 hours ahead');
    checkCustomer(body.customer);
    if (fake.managedPayments && body.managed_payments?.enabled !== 'false')
      throw new Refused(400, 'With Managed Payments, each product needs a tax code');
    // docs.stripe.com/currencies, under the special cases and the least charge.
    const prices = body.line_items.map(({ price_data, quantity }) => ({ ...price_data, quantity }));
    if (prices.some((each) => ['isk', 'ugx'].includes(each.currency) && each.unit_amount % 100))
      throw new Refused(400, 'The amount must be evenly divisible by 100');
    const total = prices.reduce((sum, each) => sum + each.unit_amount * each.quantity, 0);
    if (body.mode === 'payment' && total > 0 && total < fake.leastCharge)
      throw new Refused(400, 'The total is below the least charge', { code: 'amount_too_small' });
    const session = id('cs');
    fake.open.set(session, body);
    return { id: session, object: 'checkout.session', url: `${fake.url}/pay/${session}` };
  });

  fake.url = await listen(() => app);
  return Object.assign(fake, { app });
}
