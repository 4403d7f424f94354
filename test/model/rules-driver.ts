// The pure rules, called as the ledger calls them. Seats, balances and mail need the database.
import { isDeepStrictEqual } from 'node:util';
import { checkAccount } from '../../domain/books/check.js';
import { planSchema } from '../../domain/config/plan.js';
import { creditBy, stretchOf } from '../../domain/payments/credit.js';
import { Refusal } from '../../domain/refusal.js';
import { manualTerm } from '../../domain/terms/by-hand.js';
import {
  cancel,
  makeVoid,
  restore,
  stop,
  undoStop,
  undoVoid,
} from '../../domain/terms/cancellation.js';
import { layOut, swap, withDatedTerm } from '../../domain/terms/chain.js';
import { conditionsOf } from '../../domain/terms/conditions.js';
import { edit, extend, unpin } from '../../domain/terms/edit.js';
import { hasTimeLeft, paidAheadOf } from '../../domain/terms/handover.js';
import { detached, moveBetween, withTieTo } from '../../domain/terms/move.js';
import { refuseObstacle } from '../../domain/terms/obstacles.js';
import { isEdited } from '../../domain/terms/pins.js';
import { differInLength, priceOf, priceOfChange } from '../../domain/terms/price.js';
import {
  newPurchase,
  withCorrectedPurchase,
  withoutPurchase,
  withPurchase,
} from '../../domain/terms/purchase.js';
import {
  firstDayOf,
  givesAccess,
  isStopped,
  isVoid,
  lastDayOf,
  stateAt,
} from '../../domain/terms/term.js';
import { HOLDERS, planConfigOf, type Club } from './club.js';
import { must, type Driver, type Outcome, type Step } from './driver.js';

const instant = (at?: number) => (at === undefined ? undefined : new Date(at));

const nameOf = (id: string) => id.replace("'", '');

function orRefuse<T>(result: T | string): T {
  if (typeof result === 'string') throw refuseObstacle(result as any);
  return result;
}

export async function openRules(club: Club): Promise<Driver> {
  const plans = Object.fromEntries(
    club.plans.map((plan) => [plan.code, planSchema.parse(planConfigOf(plan))]),
  );
  /** By "holder chapter track". A term also carries its `plan`, `formerPlans` and what was `paid`. */
  const memberships = new Map<string, any[]>();
  /** A term's id is its name, until its payment goes to another member and buys a new one. */
  const ids: Record<string, string> = {};
  const unchecked = new Set<string>();
  let [zone, now, count] = [club.zone, new Date(0), 0];

  const held = (key: string) => memberships.get(key) ?? [];
  const keyOf = (id: string) =>
    [...memberships.keys()].find((key) => held(key).some((term) => term.id === id));
  const keyWith = (key: string, { member, chapter, plan }: Partial<Step>) =>
    [member, chapter, plans[plan]?.track]
      .map((part, index) => part ?? key.split(' ')[index])
      .join(' ');

  function save(key: string, terms: any[]) {
    const before = held(key);
    memberships.set(key, terms);
    unchecked.add(key);
    for (const term of terms) {
      const old = before.find(({ id }) => id === term.id);
      for (const { id } of isDeepStrictEqual(old, term) ? [] : (old?.pins.ties ?? [])) {
        const [other, isTied] = [keyOf(id), term.pins.ties?.some((tie) => tie.id === id)];
        if (other && other !== key)
          save(other, withTieTo(held(other), term.id, isTied ? term : null));
      }
    }
  }

  function move(from: string, to: string, terms: { from: any[]; to: any[] }) {
    const moved = held(from).filter(({ id }) => !terms.from.some((term) => term.id === id));
    memberships.set(to, [...held(to), ...moved]);
    memberships.set(
      from,
      held(from).filter((term) => !moved.includes(term)),
    );
    save(from, terms.from);
    save(to, terms.to);
  }

  const moveAll = (from: string, to: string, ids: string[], how = {}) =>
    move(from, to, moveBetween({ from: held(from), to: held(to) }, ids, how));

  function buy(key: string, id: string, { plan, paidAt, amount, replaces, timeZone = zone }: any) {
    const entered = { id, createdAt: now, paidAt: instant(paidAt) ?? now, replaces };
    const bought = newPurchase(held(key), entered, conditionsOf(plans[plan], timeZone));
    if (typeof bought === 'string') return bought;
    const terms = withPurchase(held(key), {
      ...bought,
      plan,
      formerPlans: [],
      number: (count += 1),
    });
    const term = terms.find((each) => each.id === id);
    const paid = amount ?? priceOf(plans[plan], term);
    return { term, paid, terms: swap(terms, { ...term, paid, refunded: 0 }) };
  }

  function pay(step: Step): Outcome {
    const key = keyWith('', step);
    const outcome = { paid: {}, unused: 0 };
    for (const id of [step.term, step.second].filter(Boolean)) {
      const bought = buy(key, id, step);
      if (typeof bought === 'string') outcome.unused += 1;
      else save(key, bought.terms);
      outcome.paid[id] = { amount: (bought as any).paid ?? plans[step.plan].price, creditUsed: 0 };
    }
    return outcome;
  }

  function changePlan(key: string, term, step: Step): Outcome {
    const [terms, from, to] = [held(key), plans[term.plan], plans[step.plan]];
    if (!hasTimeLeft(term, terms, now)) return { refused: 'term_over' };
    const credit = (each, rule = {}, at = now) =>
      creditBy(
        { ...rule, stretch: stretchOf(each) },
        [{ amount: each.paid - each.refunded, from: null }],
        at,
      );
    if (!differInLength(from, to)) {
      const price = priceOfChange(term, { from, to }, now);
      save(
        key,
        swap(terms, { ...term, plan: to.code, formerPlans: [...term.formerPlans, from.code] }),
      );
      const balance =
        price >= 0
          ? price
          : -credit(term, { share: [from.price - to.price, from.price], most: -price });
      return { balance, paid: { [step.second]: { amount: Math.max(balance, 0), creditUsed: 0 } } };
    }
    const replaced = [term, ...(to.term.kind === 'lifetime' ? paidAheadOf(term, terms, now) : [])];
    const bought = orRefuse(
      buy(key, step.second, { plan: to.code, replaces: replaced.map(({ id }) => id) }),
    );
    save(key, bought.terms);
    const unusedFrom = bought.term.startsAt > now ? bought.term.startsAt : now;
    const balance = replaced.reduce(
      (price, each) => price - credit(each, {}, unusedFrom),
      bought.paid,
    );
    return { balance, paid: { [step.second]: { amount: bought.paid, creditUsed: 0 } } };
  }

  function correct(key: string, term, step: Step) {
    const [terms, to] = [held(key), keyWith(key, step)];
    if (step.amount) return save(key, swap(terms, { ...term, paid: step.amount }));
    if (step.member) {
      const again = {
        plan: term.plan,
        paidAt: term.paidAt.getTime(),
        amount: term.paid,
        timeZone: term.timeZone,
      };
      const bought = orRefuse(buy(to, `${term.id}'`, again));
      ids[step.term] = bought.term.id;
      save(key, makeVoid(terms, term, now));
      return save(to, bought.terms);
    }
    const corrected = {
      ...(to === key ? term : detached(term)),
      ...(step.plan && { ...conditionsOf(plans[step.plan], term.timeZone), plan: step.plan }),
      paidAt: instant(step.paidAt) ?? term.paidAt,
    };
    const left = withoutPurchase(terms, term);
    const placed = orRefuse(withCorrectedPurchase(to === key ? left : held(to), corrected));
    return to === key ? save(key, placed) : move(key, to, { from: left, to: placed });
  }

  function take(step: Step): Outcome | void {
    const key = keyOf(ids[step.term] ?? step.term);
    const terms = held(key);
    const term = terms.find(({ id }) => id === (ids[step.term] ?? step.term));
    const dates = {
      firstDay: step.firstDay,
      lastDay: step.lastDay,
      startsAt: instant(step.startsAt),
      endsAt: instant(step.endsAt),
    };
    switch (step.kind) {
      case 'pay':
        return pay(step);
      case 'give': {
        const to = keyWith('', step);
        const given = manualTerm(
          { id: step.term, now, conditions: conditionsOf(plans[step.plan], zone), dates },
          held(to),
        );
        return save(
          to,
          withDatedTerm(held(to), {
            ...given,
            plan: step.plan,
            formerPlans: [],
            paid: 0,
            refunded: 0,
            number: (count += 1),
          }),
        );
      }
      case 'edit':
        return save(key, edit(terms, term, dates));
      case 'extend':
        return save(key, extend(terms, term, step.months));
      case 'asSold':
        return save(key, unpin(terms, term));
      case 'cancel':
        return save(key, cancel(terms, term, step.when, now));
      case 'restore':
        return save(key, restore(terms, term));
      case 'void':
        return save(key, makeVoid(terms, term, now));
      case 'refund': {
        const refunded = {
          ...term,
          refunded: step.amount ? term.refunded + step.amount : term.paid,
        };
        const stays = step.amount || (isStopped(term) && term.cancelledAt < now);
        return save(key, stays ? swap(terms, refunded) : stop(terms, refunded, 'refund', now));
      }
      case 'restorePayment': {
        if (isVoid(term)) return save(key, undoVoid(terms, term));
        const paid = { ...term, refunded: 0 };
        return save(
          key,
          term.cancellation === 'refund' ? undoStop(terms, paid) : swap(terms, paid),
        );
      }
      case 'correct':
        return correct(key, term, step);
      case 'changePlan':
        return changePlan(key, term, step);
      case 'undoPlanChange': {
        const by = [...memberships.values()]
          .flat()
          .find(
            (each) =>
              each.replaces.includes(term.id) && !isVoid(each) && each.cancellation !== 'refund',
          );
        if (by) return save(keyOf(by.id), makeVoid(held(keyOf(by.id)), by, now));
        return save(
          key,
          swap(terms, {
            ...term,
            plan: term.formerPlans.at(-1),
            formerPlans: term.formerPlans.slice(0, -1),
          }),
        );
      }
      case 'chapter':
        return moveAll(key, keyWith(key, step), [term.id]);
      case 'transfer':
        return moveAll(
          key,
          keyWith(key, step),
          terms.map(({ id }) => id).filter((id) => !step.stay?.includes(nameOf(id))),
        );
      case 'merge':
        for (const from of [...memberships.keys()].filter((each) =>
          each.startsWith(`${step.duplicate} `),
        ))
          moveAll(
            from,
            keyWith(from, step),
            held(from).map(({ id }) => id),
            { merged: true },
          );
        return;
      case 'zone':
        zone = step.zone;
    }
  }

  function findingsOf(holder: string) {
    const own = [...memberships]
      .filter(([key]) => key.startsWith(`${holder} `))
      .map(([id, terms]) => ({
        id,
        track: id.split(' ')[2],
        terms: terms.map((term) => ({ ...term, membershipId: id, planCode: term.plan })),
      }));
    const payments = own
      .flatMap(({ terms }) => terms)
      .filter((term) => !isVoid(term) && term.paid > term.refunded)
      .map(({ id, number, paid, refunded, paidAt }) => ({
        ...{ id, number, termId: id, amount: paid - refunded, currency: 'usd', paidAt },
        ...{
          purpose: 'term',
          source: 'offline',
          ofSubscription: false,
          flag: null,
          dismissedFlags: [],
        },
      }));
    const rest = { credits: [], seats: [], subscriptions: [], invoices: [], histories: new Map() };
    const account = {
      holder: { id: holder, left: null, credit: 0 },
      memberships: own,
      payments,
      ...rest,
    };
    const found = checkAccount(account, { now, plans: Object.values(plans), currency: 'usd' });
    return found.map(({ code, term, reason }) => ({ code, term: nameOf(term), reason }));
  }

  const standing = () =>
    [...memberships].flatMap(([key, terms]) =>
      terms.filter((term) => !isVoid(term)).map((term) => [term, ...key.split(' ')]),
    );
  return {
    lacks: ['seat', 'unseat', 'leave', 'undoLeave'],
    probes: 12,
    async take(step) {
      now = new Date(step.at);
      try {
        return take(step) || {};
      } catch (error) {
        if (error instanceof Refusal) return { refused: error.code };
        throw error;
      }
    },
    async view() {
      for (const key of unchecked) checkLayOut(held(key));
      unchecked.clear();
      return {
        findings: HOLDERS.flatMap(findingsOf),
        terms: Object.fromEntries(
          standing().map(([term, member, chapter]) => [
            nameOf(term.id),
            {
              ...{
                member,
                chapter,
                plan: term.plan,
                state: stateAt(term, now),
                edited: isEdited(term),
              },
              ...{
                firstDay: firstDayOf(term),
                lastDay: lastDayOf(term),
                startsAt: term.startsAt.getTime(),
              },
              ...{
                endsAt: term.endsAt?.getTime() ?? Infinity,
                cutoffAt: term.cutoffAt?.getTime() ?? Infinity,
              },
            },
          ]),
        ),
      };
    },
    async accessAt(at) {
      const when = new Date(at);
      return [...memberships].flatMap(([key, terms]) =>
        terms
          .filter((term) => givesAccess(term, when))
          .map(({ id }) => `${key.split(' ')[0]} ${nameOf(id)}`),
      );
    },
  };
}

/** Dates are a function of what was sold and what is pinned, so neither the right ones nor wrong ones matter. */
function checkLayOut(terms: any[]) {
  const wrong = new Date(0);
  const dates = {
    startsAt: wrong,
    startZone: 'Asia/Tokyo',
    endsAt: wrong,
    anchorDay: 30,
    cutoffAt: wrong,
    handoverAt: wrong,
    followed: true,
    stopsAt: wrong,
    accessEndsAt: wrong,
  };
  const isSame = (again: any[]) =>
    again.every((term, index) =>
      Object.keys(term).every((key) => isDeepStrictEqual(term[key], terms[index][key])),
    );
  must(isSame(layOut(terms)), 'layout', 'laying the terms out again changes them');
  must(
    isSame(layOut(terms.map((term) => ({ ...term, ...dates })))),
    'layout',
    'it depends on the dates that it is given',
  );
}
