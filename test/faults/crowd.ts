// Members who pay, renew and have their terms edited, and a record of what they were promised.
import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { dayOf } from '../../domain/calendar.js';
import { camt } from '../statements/files.js';
import type { Api } from '../support/api.js';
import { configWith, plan, ZONE } from '../support/plans.js';
import { YEARLY } from '../support/stripe/office.js';
import type { Cluster } from './cluster.js';
import { diceOf, type Dice } from './dice.js';

const TIP_AFTER_SECONDS = 10;

export const CONFIG = configWith(
  [
    plan('annual', { stripePrices: [YEARLY.id] }),
    // Its one reminder stays true for months, so no outage excuses losing it.
    plan('long', {
      term: { kind: 'rolling', length: 'PT2000H' },
      reminders: [{ template: 'renew-soon', anchor: 'start', offset: `PT${TIP_AFTER_SECONDS}S` }],
    }),
    plan('squad', { approval: true }),
    plan('brief', {
      term: { kind: 'rolling', length: 'PT8S' },
      grace: 'PT6S',
      reminders: [
        { template: 'renew-now', anchor: 'end', offset: '-PT4S' },
        { template: 'in-grace', anchor: 'end', offset: 'PT2S' },
      ],
    }),
  ],
  {
    groups: [{ code: 'members', name: 'Members' }],
    grants: ['annual', 'brief'].map((code) => ({ plan: code, group: 'members' })),
  },
);

/** One member. Everything here was answered with a 2xx, and is known without asking Tenure. */
export class Person {
  payments = 0;
  extensions = 0;
  cancellations = 0;
  /** How many of each template must reach them. Of any other, one at most. */
  mail: Record<string, number> = {};
  readonly dice: Dice;

  constructor(
    private readonly cluster: Cluster,
    readonly email: string,
    seed: string,
  ) {
    this.dice = diceOf(`${seed}/${email}`);
  }

  /** As Stripe does: again until it is acknowledged, and sometimes again after that. */
  private async insist(send: (api: Api) => ReturnType<Api['call']>) {
    const { doors } = this.cluster;
    let repeats = this.dice.chance(0.3) ? 1 : 0;
    for (let attempt = 0, door = this.dice.pick([0, 1]); attempt < 200; attempt += 1, door += 1) {
      const answer = await send(doors[door % doors.length]).catch((error) => {
        if (error.name !== 'TypeError') throw error;
      });
      if (!answer || answer.status >= 500) await setTimeout(Math.min(100 * 2 ** attempt, 1500));
      else if (answer.status >= 300) throw new Error(JSON.stringify(answer.body));
      else if (repeats-- === 0) return answer.body;
    }
    throw new Error(`A request for ${this.email} was never acknowledged.`);
  }

  private post(path: string, body = {}, method = 'POST') {
    const headers = { 'idempotency-key': randomUUID() };
    return this.insist((api) => api.call(method, path, body, headers));
  }

  /** Delivers what Stripe has just emitted, in any order and all at once. */
  private async deliver() {
    const events = this.dice.shuffle(this.cluster.stripe.news());
    await Promise.all(events.map((event) => this.insist((api) => api.deliver(event))));
    this.payments += 1;
  }

  /** Stripe makes members by itself; an offline payment needs one. A repeat finds them there. */
  async join() {
    const body = { email: this.email };
    await this.insist(async (api) => {
      const answer = await api.call('POST', 'members', body);
      return answer.status === 409 ? { ...answer, status: 200 } : answer;
    });
  }

  async payOffline(code: string) {
    const { term } = await this.post('payments', { member: this.email, plan: code });
    this.payments += 1;
    return term;
  }

  async apply() {
    const application = await this.post('applications', { member: this.email, plan: 'squad' });
    await this.post(`applications/${application.id}/approve`);
    return application;
  }

  /** Two statements that both hold the transfer, at once. */
  async payByTransfer({ paymentReference: text }) {
    const line = { on: dayOf(new Date(), ZONE), amount: '120.00', text, id: text };
    const gift = { ...line, amount: '5.00', text: 'Gift', id: `${text}-gift` };
    await Promise.all(
      [camt([line]), camt([gift, line])].map((file) => this.post('statements', file)),
    );
    this.payments += 1;
  }

  /** Either both events name the plan, or only Stripe's API can say what was sold. */
  payAtCheckout() {
    const named = { tenure_plan: 'annual' };
    const what = this.dice.chance(0.5)
      ? { metadata: named, intentMetadata: { ...named, tenure_member: this.email } }
      : { items: [{ price: YEARLY.id, quantity: 1 }] };
    this.cluster.stripe.checkout({ email: this.email, ...what });
    return this.deliver();
  }

  async subscribe() {
    this.cluster.stripe.subscribe({ email: this.email, price: YEARLY });
    await this.deliver();
  }

  announce(subject: string) {
    return this.post('announcements', { subject, text: subject, audience: {} });
  }

  async extend(term) {
    await this.post(`terms/${term.id}/extend`, { months: 1 });
    this.extensions += 1;
  }

  async cancel(term) {
    await this.post(`terms/${term.id}/cancel`);
    this.cancellations += 1;
  }

  get operations() {
    return this.payments + this.extensions + this.cancellations;
  }
}

const beforeTip = (term) => Date.now() < Date.parse(term.startsAt) + TIP_AFTER_SECONDS * 1000;

export const LIVES: Record<string, (person: Person) => Promise<void>> = {
  async 'pays by cheque and is given more time'(person) {
    const term = await person.payOffline('long');
    await person.extend(term);
    await person.extend(term);
    person.mail = { welcome: 1, 'renew-soon': 1 };
  },
  async 'renews before the reminder'(person) {
    const term = await person.payOffline('long');
    await person.payOffline('long');
    person.mail = { welcome: 1, 'renewal-thanks': 1, ...(beforeTip(term) && { 'renew-soon': 0 }) };
    await person.extend(term);
  },
  async 'cancels before the reminder'(person) {
    const term = await person.payOffline('long');
    await person.cancel(term);
    person.mail = { expired: 0, ...(beforeTip(term) && { 'renew-soon': 0 }) };
  },
  async 'lets a term run out'(person) {
    await person.payOffline('brief');
    person.mail = { expired: 1 };
  },
  async 'pays at Checkout twice at once'(person) {
    await Promise.all([person.payAtCheckout(), person.payAtCheckout()]);
    person.mail = { welcome: 1, 'renewal-thanks': 1 };
  },
  async 'pays by cheque and renews at Checkout'(person) {
    const term = await person.payOffline('annual');
    await Promise.all([person.payAtCheckout(), person.extend(term)]);
    person.mail = { welcome: 1, 'renewal-thanks': 1 };
  },
  async 'applies, is approved and pays by transfer'(person) {
    await person.payByTransfer(await person.apply());
    person.mail = { welcome: 1 };
  },
  async 'is approved and has yet to pay'(person) {
    await person.apply();
    person.mail = { 'application-approved': 1, welcome: 0 };
  },
  async subscribes(person) {
    await person.subscribe();
    person.mail = { welcome: 1 };
  },
};

export class Crowd {
  readonly people: Person[] = [];
  /** By subject, those who must get each announcement. */
  readonly announced = new Map<string, string[]>();

  constructor(
    private readonly cluster: Cluster,
    private readonly seed: string,
  ) {}

  get operations() {
    return this.people.reduce((sum, person) => sum + person.operations, 0);
  }

  async announce() {
    const subject = `News ${this.announced.size}`;
    this.announced.set(
      subject,
      this.people.filter(({ operations }) => operations > 0).map(({ email }) => email),
    );
    await new Person(this.cluster, subject, this.seed).announce(subject);
  }

  /** Six at a time, each with the next kind of life, for as long as `goOn` says. */
  async arrive(goOn: () => boolean, pauseMs = 0) {
    const lives = Object.values(LIVES);
    const queue = async () => {
      while (goOn()) {
        const number = this.people.length;
        const person = new Person(this.cluster, `member${number}@example.org`, this.seed);
        this.people.push(person);
        await person.join();
        await lives[number % lives.length](person);
        await setTimeout(person.dice.between(0, 2 * pauseMs));
      }
    };
    await Promise.all(Array.from({ length: 6 }, queue));
  }
}
