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
  deletedCustomers = new Set<string>();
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
      others: [],
      pendingLines: [],
    };
    // docs.stripe.com/billing/subscriptions/overview: a bank debit makes it active before it clears.
    const status = given.trialEnd ? 'trialing' : anchor || given.byDebit ? 'active' : 'incomplete';
    const subscription: Subscription = {
      ...defaults,
      id: id('sub'),
      item: id('si'),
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
      const first = this.bill(subscription, [...once, { ...this.line(subscription), ...trial }]);
      if (given.byDebit) this.debit(first);
      else this.pay(first);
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
        invoice: subscription.latestInvoice,
        paid: !given.byDebit,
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

  /** Adds an item with a period of its own, which is billed at once. */
  addItem(subscription: Subscription, price: Price) {
    const { now } = this;
    const item = {
      item: id('si'),
      price,
      quantity: 1,
      start: now,
      end: addMonths(now, price.months),
    };
    this.update(subscription, { others: [...subscription.others, item] });
    return this.pay(this.bill(subscription, [this.line(item)]));
  }

  renewItem(subscription: Subscription, [item] = subscription.others) {
    this.clock = item.end;
    Object.assign(item, { start: this.now, end: addMonths(this.now, item.price.months) });
    this.update(subscription, {});
    return this.pay(this.bill(subscription, [this.line(item)]));
  }

  /** An invoice from the Dashboard's editor, still open. */
  invoiceFor(buyer: Partial<Invoice>, price: Price, quantity = 1) {
    const line = this.line({ item: undefined, price, quantity, start: this.now, end: this.now });
    return Object.assign(this.bill(null, [{ ...line, once: true }]), buyer);
  }

  renew(subscription: Subscription) {
    const invoice = this.startNextPeriod(subscription);
    this.clock += 3600;
    return this.pay(invoice);
  }

  pay(invoice: Invoice, how: Partial<Invoice> = {}) {
    const { subscription } = Object.assign(invoice, how, { paidAt: this.now });
    if (how.outOfBand || how.parts) invoice.intent = null;
    this.emit('invoice.paid', as.invoice(invoice, this.shape));
    if (!how.outOfBand) this.emit('invoice.payment_succeeded', as.invoice(invoice, this.shape));
    if (invoice.intent) this.emit('payment_intent.succeeded', this.intentOf(invoice, 'succeeded'));
    if (this.shape === 'since-basil')
      for (const payment of as.invoicePayments(invoice)) this.emit('invoice_payment.paid', payment);
    if (['incomplete', 'past_due', 'unpaid'].includes(subscription?.status))
      this.update(subscription, { status: 'active' });
    return invoice;
  }

  /** docs.stripe.com/payments/sepa-debit: while a debit is on its way, only its intent says so. */
  debit(invoice: Invoice) {
    this.emit('payment_intent.processing', this.intentOf(invoice, 'processing'));
    return invoice;
  }

  decline(invoice: Invoice) {
    const { subscription } = invoice;
    const purchase = this.purchases.find((each) => each.invoice === invoice.id && !each.paid);
    if (subscription.byDebit)
      this.emit('payment_intent.payment_failed', this.intentOf(invoice, 'requires_payment_method'));
    this.emit('invoice.payment_failed', as.invoice(invoice, this.shape));
    if (purchase) this.emit('checkout.session.async_payment_failed', as.session(purchase));
    // docs.stripe.com/billing/subscriptions/overview: a first debit that fails voids its invoice,
    // and the subscription stays active.
    invoice.void = subscription.byDebit && invoice.created === subscription.created;
    if (!invoice.void && !['past_due', 'canceled'].includes(subscription.status))
      this.update(subscription, { status: 'past_due' });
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
    collect = (invoice: Invoice) => this.pay(invoice),
  ) {
    const { now } = this;
    const unused = this.unused(subscription);
    const trialing = subscription.status === 'trialing';
    const newInterval =
      !trialing && changes.price && changes.price.months !== subscription.price.months;
    this.update(subscription, {
      ...changes,
      ...(newInterval && { start: now, end: addMonths(now, changes.price.months) }),
    });
    if (trialing) return;
    const rest = this.unused(subscription);
    if (prorations !== 'none')
      subscription.pendingLines.push(unused, { ...rest, amount: -rest.amount });
    // SubscriptionResource.update: a new interval is billed at once, with no credit under `none`.
    else if (newInterval) subscription.pendingLines.push(this.line(subscription));
    if (prorations === 'always_invoice' || newInterval) return collect(this.bill(subscription, []));
  }

  /** docs.stripe.com/billing/subscriptions/billing-cycle: a trial moves the date, with an invoice for 0. */
  addTrial(subscription: Subscription, trialEnd: number, changes: Partial<Subscription> = {}) {
    const period = { start: this.now, end: trialEnd };
    this.update(subscription, { ...changes, ...period, trialEnd, status: 'trialing' });
    this.pay(this.bill(subscription, [{ ...this.line(subscription), amount: 0, trial: true }]));
  }

  /** As a change in the portal does, by default. */
  endTrial(subscription: Subscription, changes: Partial<Subscription> = {}) {
    Object.assign(subscription, changes, { end: this.now, trialEnd: this.now });
    return this.pay(this.startNextPeriod(subscription));
  }

  /** SubscriptionPauseParams: by default the unused time is credited, on the next invoice. */
  pause(subscription: Subscription) {
    subscription.pendingLines.push(this.unused(subscription));
    Object.assign(subscription, { status: 'paused', pausedAt: this.now });
    this.emit('customer.subscription.paused', as.subscription(subscription, this.shape));
  }

  /** SubscriptionResumeParams: a new period by default, or a proration for the rest of the old one. */
  resume(subscription: Subscription, anchor = 'now') {
    const period = { start: this.now, end: addMonths(this.now, subscription.price.months) };
    Object.assign(
      subscription,
      { status: 'active', pausedAt: undefined },
      anchor === 'now' && period,
    );
    this.emit('customer.subscription.resumed', as.subscription(subscription, this.shape));
    if (anchor === 'now') return this.pay(this.bill(subscription, [this.line(subscription)]));
    const rest = this.unused(subscription);
    subscription.pendingLines.push({ ...rest, amount: -rest.amount });
  }

  creditNote(invoice: Invoice, amount = invoice.amount) {
    this.emit('credit_note.created', as.creditNote(invoice, amount));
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

  private intentOf({ id, intent, amount, customer }: Invoice, status) {
    return {
      ...as.paymentIntent({ intent, amount, customer, intentMetadata: {} }, status),
      ...(this.shape === 'before-basil' && { invoice: id }),
    };
  }

  private line({ item, price, quantity, start, end }: as.Item): Line {
    const amount = price.amount * quantity;
    return { id: id('il'), item, price: price.id, quantity, amount, start, end };
  }

  private unused(item: as.Item): Line {
    const line = this.line(item);
    const share = (item.end - this.now) / (item.end - item.start);
    return { ...line, start: this.now, proration: true, amount: Math.round(-line.amount * share) };
  }

  private bill(subscription: Subscription | null, lines: Line[]) {
    const all = [...(subscription?.pendingLines.splice(0) ?? []), ...lines];
    const total = all.reduce((sum, line) => sum + line.amount, 0);
    const amount = Math.max(0, total * (1 - (subscription?.percentOff ?? 0) / 100));
    const { customer = id('cus'), email = null, name = null, metadata = {} } = subscription ?? {};
    const invoice: Invoice = {
      ...{ id: id('in'), subscription, customer, email, name, metadata },
      ...{ intent: amount ? id('pi') : null, created: this.now, paidAt: null, amount, lines: all },
    };
    if (subscription) subscription.latestInvoice = invoice.id;
    this.invoices.push(invoice);
    return invoice;
  }
}
