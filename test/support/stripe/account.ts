// A Stripe account that a test acts on. Each act changes its objects and emits what Stripe would.
import { randomBytes } from 'node:crypto';
import * as as from './objects.js';
import type { Invoice, Line, Paid, Price, Purchase, Shape, Subscription } from './objects.js';

export const id = (prefix: string) => `${prefix}_${randomBytes(9).toString('hex')}`;

function addMonths(seconds: number, months: number) {
  const date = new Date(seconds * 1000);
  return date.setUTCMonth(date.getUTCMonth() + months) / 1000;
}

export class Account {
  shape: Shape = 'since-basil';
  livemode = false;
  /** In seconds. Null follows the real clock. */
  clock: number | null = null;
  events: any[] = [];
  purchases: Purchase[] = [];
  subscriptions: Subscription[] = [];
  invoices: Invoice[] = [];
  refunded = new Map<string, number>();
  private taken = 0;

  get now() {
    return this.clock ?? Math.floor(Date.now() / 1000);
  }

  /** Sets the clock to an instant, or to midnight UTC of a day. */
  at(when: string) {
    this.clock = Date.parse(when) / 1000;
    return this;
  }

  emit(type, object) {
    const fields = { id: id('evt'), type, created: this.now, livemode: this.livemode };
    this.events.push(structuredClone(as.event(fields, object, this.shape)));
  }

  /** The events since this was last asked. */
  news() {
    return this.events.slice(this.taken, (this.taken = this.events.length));
  }

  checkout({ delayed = false, ...given }: Partial<Purchase> & { delayed?: boolean }) {
    const amount = given.amount ?? 12000;
    const defaults = {
      customer: null,
      email: null,
      name: null,
      metadata: {},
      intentMetadata: {},
      items: [],
    };
    const purchase = {
      ...defaults,
      session: id('cs'),
      intent: amount ? id('pi') : null,
      amount,
      paid: !delayed,
      ...given,
    };
    this.purchases.push(purchase);
    if (delayed) this.emit('payment_intent.processing', as.paymentIntent(purchase, 'processing'));
    else if (purchase.intent)
      this.emit('payment_intent.succeeded', as.paymentIntent(purchase, 'succeeded'));
    this.emit('checkout.session.completed', as.session(purchase));
    return purchase;
  }

  settle(purchase: Purchase, outcome: 'succeeded' | 'failed') {
    purchase.paid = outcome === 'succeeded';
    if (purchase.paid)
      this.emit('payment_intent.succeeded', as.paymentIntent(purchase, 'succeeded'));
    else
      this.emit(
        'payment_intent.payment_failed',
        as.paymentIntent(purchase, 'requires_payment_method'),
      );
    this.emit(`checkout.session.async_payment_${outcome}`, as.session(purchase));
  }

  subscribe({
    anchor,
    fee,
    session,
    sessionMetadata,
    ...given
  }: Partial<Subscription> & { price: Price; [more: string]: any }) {
    const { now } = this;
    const end = anchor ?? given.trialEnd ?? addMonths(now, given.price.months);
    const defaults = {
      customer: id('cus'),
      email: null,
      name: null,
      quantity: 1,
      metadata: {},
      pendingLines: [],
    };
    const status = given.trialEnd ? 'trialing' : anchor ? 'active' : 'incomplete';
    const subscription: Subscription = {
      ...defaults,
      id: id('sub'),
      created: now,
      status,
      start: now,
      end,
      ...given,
    };
    this.subscriptions.push(subscription);
    this.emit('customer.subscription.created', as.subscription(subscription, this.shape));

    if (!anchor) {
      const trial = given.trialEnd && { amount: 0, trial: true };
      const once = fee
        ? [{ ...this.line(subscription), price: id('price'), amount: fee, end: now, once: true }]
        : [];
      this.pay(this.bill(subscription, [...once, { ...this.line(subscription), ...trial }]));
    }
    if (sessionMetadata) {
      const { customer, email, name } = subscription;
      const purchase = {
        customer,
        email,
        name,
        session: session ?? id('cs'),
        subscription: subscription.id,
        metadata: sessionMetadata,
      };
      this.purchases.push({
        ...purchase,
        intent: null,
        amount: given.price.amount,
        paid: true,
        intentMetadata: {},
        items: [],
      });
      this.emit('checkout.session.completed', as.session(this.purchases.at(-1)));
    }
    return subscription;
  }

  /** The period moves at its end, before any money comes. Gives the open invoice. */
  startNextPeriod(subscription: Subscription) {
    this.clock = subscription.end;
    this.update(subscription, {
      status: 'active',
      start: this.now,
      end: addMonths(this.now, subscription.price.months),
    });
    return this.bill(subscription, [this.line(subscription)]);
  }

  renew(subscription: Subscription) {
    const invoice = this.startNextPeriod(subscription);
    this.clock += 3600;
    return this.pay(invoice);
  }

  pay(invoice: Invoice) {
    const { subscription, intent, amount } = Object.assign(invoice, { paidAt: this.now });
    this.emit('invoice.paid', as.invoice(invoice, this.shape));
    this.emit('invoice.payment_succeeded', as.invoice(invoice, this.shape));
    if (intent)
      this.emit(
        'payment_intent.succeeded',
        as.paymentIntent(
          { intent, amount, customer: subscription.customer, intentMetadata: {} },
          'succeeded',
        ),
      );
    if (intent && this.shape === 'since-basil')
      this.emit('invoice_payment.paid', as.invoicePayment(invoice));
    if (['incomplete', 'past_due'].includes(subscription.status))
      this.update(subscription, { status: 'active' });
    return invoice;
  }

  decline(invoice: Invoice) {
    this.emit('invoice.payment_failed', as.invoice(invoice, this.shape));
    if (invoice.subscription.status !== 'past_due')
      this.update(invoice.subscription, { status: 'past_due' });
  }

  update(subscription: Subscription, changes: Partial<Subscription>) {
    this.emit(
      'customer.subscription.updated',
      as.subscription(Object.assign(subscription, changes), this.shape),
    );
  }

  switch(
    subscription: Subscription,
    changes: Partial<Subscription>,
    prorations = 'create_prorations',
  ) {
    const { now } = this;
    const share = (subscription.end - now) / (subscription.end - subscription.start);
    const prorated = (line: Line, factor: number) => ({
      ...line,
      start: now,
      proration: true,
      amount: Math.round(line.amount * factor),
    });
    const unused = prorated(this.line(subscription), -share);
    const newInterval = changes.price && changes.price.months !== subscription.price.months;
    this.update(subscription, {
      ...changes,
      ...(newInterval && { start: now, end: addMonths(now, changes.price.months) }),
    });
    if (prorations !== 'none')
      subscription.pendingLines.push(
        unused,
        prorated(this.line(subscription), newInterval ? 1 : share),
      );
    if (prorations === 'always_invoice' || newInterval)
      return this.pay(this.bill(subscription, []));
  }

  end(subscription: Subscription, endReason: Subscription['endReason'] = 'cancellation_requested') {
    Object.assign(subscription, { status: 'canceled', endedAt: this.now, endReason });
    this.emit('customer.subscription.deleted', as.subscription(subscription, this.shape));
  }

  refund(paid: Paid & { id?: string }, amount = paid.amount) {
    this.refunded.set(paid.intent, (this.refunded.get(paid.intent) ?? 0) + amount);
    const refund = { id: id('re'), amount, created: this.now, status: 'succeeded' };
    const invoice = this.shape === 'before-basil' && { invoice: paid.id ?? null };
    this.emit('charge.refunded', {
      ...as.charge(paid, this.refunded.get(paid.intent)),
      ...invoice,
    });
    return {
      made: refund,
      fail: () => {
        this.refunded.set(paid.intent, this.refunded.get(paid.intent) - amount);
        const type = this.shape === 'since-basil' ? 'refund.failed' : 'charge.refund.updated';
        this.emit(type, as.refund(paid, { ...refund, status: 'failed' }));
      },
    };
  }

  dispute(paid: Paid, status) {
    const stage = ['won', 'lost', 'warning_closed'].includes(status)
      ? 'closed'
      : status.endsWith('response')
        ? 'created'
        : 'updated';
    this.emit(`charge.dispute.${stage}`, as.dispute(paid, status));
  }

  private line({ price, quantity, start, end }: Subscription): Line {
    return { id: id('il'), price: price.id, quantity, amount: price.amount * quantity, start, end };
  }

  private bill(subscription: Subscription, lines: Line[]) {
    const all = [...subscription.pendingLines.splice(0), ...lines];
    const amount = Math.max(
      0,
      all.reduce((sum, line) => sum + line.amount, 0),
    );
    const invoice: Invoice = {
      id: id('in'),
      subscription,
      intent: amount ? id('pi') : null,
      created: this.now,
      paidAt: null,
      amount,
      lines: all,
    };
    this.invoices.push(invoice);
    return invoice;
  }
}
