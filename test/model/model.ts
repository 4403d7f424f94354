// What has been paid and what staff have done, as a treasurer would note it. It holds no layout:
// the checks say from these notes which dates, access and money are right.
import { GUESTS, type Club, type Plan } from './club.js';
import type { Outcome, Step, View } from './driver.js';
import type { Purchase } from './sale.js';

export interface Noted extends Purchase {
  name: string;
  member: string;
  chapter: string;
  plan: Plan;
  amount: number;
  creditUsed: number;
  refunded: number;
  /** Staff added it, with or without dates. */
  given?: 'dated' | 'undated';
  /** The money bought no term. */
  unused?: boolean;
  /** It had bought none until this other payment was voided. */
  freedBy?: string;
  corrected?: boolean;
  void?: boolean;
  /** Its payment was corrected to another member. */
  passedOn?: boolean;
  stop?: { how: 'now' | 'at-end' | 'refund'; at: number; before?: Noted['stop'] };
  stopBeforeLeaving?: { stop: Noted['stop'] };
  replaces: string[];
  changes: PlanChange[];
  /** The days that it was sold with, as closely as they are known. */
  soldDays?: [least: number, most: number];
  /** The days that staff have added to those, or taken off. */
  extraDays?: [least: number, most: number];
  startSet?: boolean;
  /** Its membership has seen more than payments and their corrections. */
  handled?: boolean;
  /** Staff laid it over another term, by its dates or by joining two memberships. */
  laidOver?: boolean;
  /** A move to another chapter or holder has put it beside terms that were there. */
  visited?: boolean;
  /** Terms that it shared a membership with until a move. */
  parted: string[];
}

export interface PlanChange {
  from: Plan;
  /** The term that took its place, for a plan of another length. */
  by?: string;
  paid: number;
  /** The share of the term's money that comes back, and the most that may. */
  share: number;
  most: number;
}

const UNTOUCHED = {
  stop: undefined,
  extraDays: undefined,
  startSet: false,
  laidOver: false,
  handled: false,
};

export const lengthOf = ({ kind, months, days, hours, firstDay }: Plan) =>
  firstDay ??
  (kind === 'lifetime' ? kind : (hours ?? `${days ?? Math.floor(months * 30.44)} days`));
export const isStopped = ({ stop }: Noted) => !!stop && stop.how !== 'at-end';
export const together = (a: Noted, b: Noted) =>
  a.member === b.member && a.chapter === b.chapter && a.sold.track === b.sold.track;

export class Model {
  notes = new Map<string, Noted>();
  merged = new Set<string>();
  /** "gil t3" for each seat that was given up, and so is not carried over again. */
  givenUp = new Set<string>();
  view: View = { terms: {}, findings: [] };
  zone: string;

  constructor(readonly club: Club) {
    this.zone = club.zone;
  }

  plan = (code: string) => this.club.plans.find((each) => each.code === code);
  all = () => [...this.notes.values()];
  terms = () => this.all().filter((term) => !term.void && !term.unused);
  beside = (term: Noted) => this.terms().filter((other) => other !== term && together(term, other));
  waitingBeside = (term: Noted) =>
    this.all().filter((other) => other.unused && together(term, other));

  /** The payments that wait again if this void one is restored: not those that staff have dealt with. */
  standInsFor = (term: Noted) =>
    this.beside(term).filter(
      ({ freedBy, corrected, refunded }) => freedBy === term.name && !corrected && !refunded,
    );

  /** A change of plan goes with its money. */
  replacerOf = ({ name, changes }: Noted) =>
    changes.length === 0
      ? undefined
      : this.terms().find(
          ({ replaces, stop }) => replaces.includes(name) && stop?.how !== 'refund',
        );

  /** Whether staff could take this step. A history that is being shortened loses the ones that they could not. */
  allows(step: Step) {
    if ([step.member, step.duplicate].some((name) => this.merged.has(name))) return false;
    if (step.kind === 'pay' || step.kind === 'give' || !step.term) return true;
    const term = this.notes.get(step.term);
    if (!term || term.unused) return false;
    if (step.kind === 'restorePayment')
      return term.void
        ? term.replaces.length === 0 &&
            this.standInsFor(term).every(({ changes }) => changes.length === 0)
        : term.refunded > 0;
    if (term.void) return false;

    const shown = this.view.terms[step.term];
    const isPlain = term.changes.length + term.replaces.length === 0;
    const runs = !isStopped(term) && !this.replacerOf(term) && shown.endsAt > step.at;
    const seated = this.view.seats?.includes(`${step.guest} ${step.term}`);
    switch (step.kind) {
      case 'void':
        return !term.given && isPlain;
      case 'refund':
        return term.amount - term.refunded >= (step.amount ? step.amount + 1 : 1);
      case 'correct':
        if (step.amount)
          return !term.given && step.amount > term.refunded && term.refunded < (term.amount || 1);
        return (
          !term.given &&
          isPlain &&
          !term.refunded &&
          step.plan !== term.plan.code &&
          step.member !== term.member &&
          !(step.member && term.passedOn)
        );
      case 'edit':
        return (
          (step.firstDay ?? shown.firstDay) <= (step.lastDay ?? shown.lastDay ?? '9') &&
          (step.startsAt ?? shown.startsAt) < (step.endsAt ?? shown.endsAt) &&
          !!term.sold.hours === !(step.firstDay || step.lastDay) &&
          !(step.lastDay && !shown.lastDay)
        );
      case 'extend':
        return !isStopped(term) && !!shown.lastDay;
      case 'cancel':
        return step.when === 'now'
          ? !isStopped(term) && shown.state !== 'cancelled'
          : !term.stop && !!shown.lastDay;
      case 'restore':
        return !!term.stop && term.stop.how !== 'refund';
      case 'changePlan':
        return (
          runs && step.plan !== term.plan.code && this.plan(step.plan).track === term.plan.track
        );
      case 'undoPlanChange': {
        const last = term.changes.at(-1);
        const by = this.notes.get(last?.by);
        return (
          !!last &&
          (!by || (by.changes.length === 0 && !by.refunded && by === this.replacerOf(term)))
        );
      }
      case 'chapter':
        return step.chapter !== term.chapter;
      case 'transfer':
        return step.member !== term.member;
      case 'seat':
        return runs && !!term.plan.seats && !seated;
      case 'unseat':
        return runs && seated;
      default:
        return true;
    }
  }

  /** Notes a step that was taken. `this.view` is still the one from before it. */
  note(step: Step, { paid }: Outcome, after: View) {
    const term = this.notes.get(step.term);
    const { at } = step;
    const enter = (name: string, place, more = {}) => {
      const plan = this.plan(step.plan);
      const { member, chapter } = place;
      this.notes.set(name, {
        ...{ name, member, chapter, plan, sold: plan, zone: this.zone, paidAt: step.paidAt ?? at },
        ...{ amount: 0, creditUsed: 0, refunded: 0, replaces: [], changes: [], parted: [] },
        ...{ unused: !after.terms[name], ...paid?.[name], ...more },
      });
    };

    const makeVoid = (voided: Noted) => {
      voided.void = true;
      for (const each of this.waitingBeside(voided).filter(({ name }) => after.terms[name]))
        Object.assign(each, { unused: false, freedBy: voided.name, zone: this.zone });
    };

    // On a plan with no seats, its people have lost theirs.
    if (term?.plan.seats && step.plan && !this.plan(step.plan).seats)
      for (const guest of GUESTS) this.givenUp.add(`${guest} ${term.name}`);

    switch (step.kind) {
      case 'pay':
        return [step.term, step.second].forEach((name) => name && enter(name, step));
      case 'give':
        return enter(step.term, step, { given: step.firstDay ? 'dated' : 'undated' });
      case 'void':
        return makeVoid(term);
      case 'restorePayment':
        if (term.void) {
          for (const each of this.standInsFor(term))
            Object.assign(each, UNTOUCHED, { unused: true, soldDays: undefined, parted: [] });
          for (const each of this.all()) if (each.freedBy === term.name) each.freedBy = undefined;
          return void (term.void = false);
        }
        if (term.stop?.how === 'refund') term.stop = term.stop.before;
        return void (term.refunded = 0);
      case 'refund':
        term.refunded += step.amount ?? term.amount - term.refunded;
        if (!step.amount && !(isStopped(term) && term.stop.at < at))
          term.stop = { how: 'refund', at, before: term.stop };
        return;
      case 'correct':
        term.corrected ||= ['amount', 'paidAt', 'member', 'plan'].some(
          (field) => step[field] && step[field] !== term[field],
        );
        if (step.member) {
          // The right member gets a term of their own, without what staff did to the other.
          Object.assign(term, UNTOUCHED, { member: step.member, parted: [], passedOn: true });
        }
        if (
          step.plan &&
          (this.plan(step.plan).kind === 'lifetime') !== (term.sold.kind === 'lifetime')
        )
          term.extraDays = undefined;
        if (step.plan) term.plan = term.sold = this.plan(step.plan);
        return void Object.assign(term, {
          amount: step.amount ?? term.amount,
          paidAt: step.paidAt ?? term.paidAt,
        });
      case 'edit':
        return void (term.startSet ||= !!(step.firstDay || step.startsAt));
      case 'asSold':
        return void Object.assign(term, { extraDays: undefined, startSet: false });
      case 'cancel':
        return void (term.stop = { how: step.when, at });
      case 'restore':
        return void (term.stop = undefined);
      case 'changePlan': {
        const to = this.plan(step.plan);
        const change = { from: term.plan, paid: 0, share: 0, most: Infinity };
        if (lengthOf(to) === lengthOf(term.plan)) {
          term.changes.push({ ...change, paid: paid[step.second]?.amount ?? 0 });
          return void (term.plan = to);
        }
        const { startsAt, endsAt } = this.view.terms[term.name];
        const isPaidAhead = (other: Noted) =>
          !isStopped(other) &&
          !this.replacerOf(other) &&
          (this.view.terms[other.name].startsAt > startsAt ||
            this.view.terms[other.name].endsAt > endsAt) &&
          this.view.terms[other.name].endsAt > at;
        const replaced = [
          term,
          ...(to.kind === 'lifetime' ? this.beside(term).filter(isPaidAhead) : []),
        ];
        for (const each of replaced)
          each.changes.push({ ...change, from: each.plan, by: step.second });
        return enter(step.second, term, { replaces: replaced.map(({ name }) => name) });
      }
      case 'undoPlanChange': {
        const { by, from } = term.changes.at(-1);
        if (!by) return void (term.changes.pop(), (term.plan = from));
        for (const each of this.all())
          each.changes = each.changes.filter((change) => change.by !== by);
        return makeVoid(this.notes.get(by));
      }
      case 'chapter':
        // A void term too, since it comes back ahead of those that it was ahead of.
        for (const other of this.all()) {
          if (other === term || other.unused || !together(term, other)) continue;
          term.parted.push(other.name);
          other.parted.push(term.name);
        }
        return void (term.chapter = step.chapter);
      case 'transfer':
        // Money that bought no term stays. So does what the other holder had before, if it passes back.
        for (const each of this.all().filter((other) => !other.unused && together(other, term)))
          if (each === term || !step.stay?.includes(each.name)) each.member = step.member;
        return;
      case 'merge':
        for (const each of this.all())
          if (each.member === step.duplicate) each.member = step.member;
        return void this.merged.add(step.duplicate);
      case 'zone':
        return void (this.zone = step.zone);
      case 'leave':
        for (const each of this.terms().filter(({ member }) => member === step.member)) {
          const { lastDay, state } = this.view.terms[each.name];
          const keeps = step.reason === 'resigned';
          if (isStopped(each) || state === 'cancelled' || (keeps && (each.stop || !lastDay)))
            continue;
          const { cutoffAt, endsAt } = this.view.terms[each.name];
          if ((state === 'renewed' ? endsAt : cutoffAt) <= at) continue;
          each.stopBeforeLeaving = { stop: each.stop };
          each.stop = { how: keeps ? 'at-end' : 'now', at };
        }
        return;
      case 'undoLeave':
        for (const each of this.all().filter(({ stopBeforeLeaving }) => stopBeforeLeaving))
          Object.assign(each, each.stopBeforeLeaving, { stopBeforeLeaving: undefined });
        return;
      case 'unseat':
        for (const each of this.terms()) this.givenUp.add(`${step.guest} ${each.name}`);
    }
  }
}
