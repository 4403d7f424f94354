// Every sum has bought time, become credit, gone back or been flagged.
import { DAY, dayIn, daysFrom } from './days.js';
import { must, type Outcome, type Shown, type Step, type View } from './driver.js';
import { type Model, type Noted } from './model.js';
import { daysOf, nextOf, wholeDays } from './sale.js';

const sum = (amounts: number[]) => amounts.reduce((a, b) => a + b, 0);
const isStanding = (term: Noted) =>
  !term.void && (term.refunded === 0 || term.refunded < term.amount);
const paidFor = (term: Noted) =>
  isStanding(term) ? term.amount + term.creditUsed - term.refunded : 0;

function priceOf({ sold }: Noted, is?: Shown) {
  if (!sold.prorate || !is) return sold.price;
  return Math.round(sold.price * Math.min(daysOf(sold, is) / wholeDays(sold, is.firstDay), 1));
}

/** The part of a term that lies after an instant, that day included. */
function unusedShare({ sold, zone }: Noted, shown: Shown, at: number) {
  if (!shown.lastDay || at <= shown.startsAt) return 1;
  const left = sold.hours ? (shown.endsAt - at) / DAY : daysFrom(dayIn(zone, at), nextOf(shown));
  return Math.min(Math.max(left, 0) / daysOf(sold, shown), 1);
}

/** Exact for a term's first change of plan. After more, it is no more than went into the term. */
function creditOf(model: Model, term: Noted): [least: number, most: number] {
  const changes = term.changes.filter(({ by }) => !by || isStanding(model.notes.get(by)));
  if (changes.length === 0) return [0, 0];
  if (term.changes.length > 1) return [0, paidFor(term) + sum(changes.map(({ paid }) => paid))];
  const [{ share, most }] = changes;
  const due = paidFor(term) * share;
  return [Math.min(due, most) - 1, Math.min(due + 1, paidFor(term))];
}

export function checkPrices(model: Model, step: Step, { balance }: Outcome, before: View) {
  const { terms } = model.view;
  const [term, second] = [model.notes.get(step.term), model.notes.get(step.second)];
  if (step.kind === 'pay' && !step.amount)
    for (const each of second ? [term, second] : [term])
      must(
        paidFor(each) === priceOf(each, terms[each.name]),
        'money',
        `${each.name} cost ${paidFor(each)}`,
      );
  if (step.kind !== 'changePlan') return;

  if (second) {
    const replaced = second.replaces.map((name) => model.notes.get(name));
    for (const each of replaced)
      each.changes.at(-1).share = unusedShare(
        each,
        before.terms[each.name],
        Math.max(step.at, terms[second.name].startsAt),
      );
    const credit = priceOf(second, terms[second.name]) - balance;
    const [least, most] = [0, 1].map((end) =>
      sum(replaced.map((each) => creditOf(model, each)[end])),
    );
    return must(
      credit >= least && credit <= most,
      'credit',
      `${credit} was set against the price, not ${least} to ${most}`,
    );
  }
  const [change, was] = [term.changes.at(-1), before.terms[term.name]];
  const difference = term.plan.price - change.from.price;
  const left = unusedShare(term, was, step.at);
  // At list prices a day costs a share of the plan's own length, or of the term if that is as it was sold.
  const byDay = left * (daysOf(term.sold, was) / wholeDays(term.sold, was.firstDay) || 1);
  const [least, most] = [Math.min(left, byDay) * 0.9, Math.max(left, byDay) * 1.11].map(
    (part) => part * Math.abs(difference),
  );
  if (difference >= 0)
    return must(
      balance >= least - 1 && balance <= most + 1,
      'money',
      `the upgrade cost ${balance}`,
    );
  Object.assign(change, { share: (left * -difference) / change.from.price, most: least });
  const [low, high] = creditOf(model, term);
  must(
    -balance >= low && -balance <= high,
    'credit',
    `${-balance} came back, not ${low} to ${high}`,
  );
}

export function checkMoney(model: Model, step: Step) {
  const { payments, credit, revenue } = model.view;
  if (!payments) return;
  const bought = model.all().filter(({ given }) => !given);
  for (const term of bought) {
    const { amount, refunded, status, creditUsed, member } = payments[term.name];
    // A corrected amount may leave more or less to be met from credit.
    if (step.kind === 'correct' && step.term === term.name) term.creditUsed = creditUsed;
    const isRight =
      amount === term.amount &&
      refunded === term.refunded &&
      creditUsed === term.creditUsed &&
      (status === 'void') === !!term.void;
    must(
      isRight && member === term.member,
      'money',
      `payment ${term.name} is ${JSON.stringify(payments[term.name])}`,
    );
  }
  const upgrades = model.all().flatMap(({ changes }) => changes.map(({ paid }) => paid));
  const kept = sum([
    ...bought.filter((term) => !term.void).map(({ amount, refunded }) => amount - refunded),
    ...upgrades,
  ]);
  must(revenue === kept, 'revenue', `it is ${revenue}, and ${kept} was kept`);

  const held = sum(Object.values(credit));
  const given = held + sum(bought.filter(isStanding).map(({ creditUsed }) => creditUsed));
  const [least, most] = [0, 1].map((end) =>
    sum(model.all().map((term) => creditOf(model, term)[end])),
  );
  // Credit that was spent before its money went back cannot be taken back, and is flagged.
  const isOwed = Object.values(payments).some(({ flag }) => flag === 'credit_already_spent');
  must(
    given >= least && (isOwed || (given <= most && held <= kept)),
    'credit',
    `${given} was given in all, not ${least} to ${most}`,
  );
}
