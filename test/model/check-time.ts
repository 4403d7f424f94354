// No paid day is lost or given twice, and nobody who has paid waits.
import { datesOf, overlap } from './check-step.js';
import { addDays, dayIn, daysFrom, endsAMonth, midnightIn } from './days.js';
import { must, type Shown, type Step, type View } from './driver.js';
import { isStopped, type Model, type Noted } from './model.js';
import { boundaries, daysOf, joining, nextOf, sale, wholeDays } from './sale.js';

// Months and years differ by this many days.
const UNEVEN = 3;
const PAYMENTS = ['pay', 'void', 'restorePayment', 'correct'];
const HANDLING = [
  'give',
  'edit',
  'extend',
  'cancel',
  'refund',
  'leave',
  'chapter',
  'transfer',
  'merge',
];
/** These change what was held when later payments were made, and so what those bought. */
const SELL_AGAIN = [...PAYMENTS, 'restore', 'undoLeave', 'undoPlanChange', 'asSold'];

export function checkTime(model: Model, step: Step, before: View, near: Noted[]) {
  const subject = model.notes.get(step.term);
  const hadEdits = before.terms[step.term]?.edited;
  const isNew = ({ name }: Noted) => !before.terms[name];
  const isPrompt = step.kind === 'pay' && !step.paidAt;
  // A back-dated payment for another plan does not go ahead of a running term that has people on it.
  const isBackDated = (term: Noted) =>
    term === subject && step.member
      ? step.kind === 'correct' || !!step.paidAt
      : !!term.freedBy && isNew(term);
  const sparesSeats = near
    .filter(isBackDated)
    .some((late) =>
      near.some(
        ({ name, plan }) =>
          plan !== late.plan && before.seats?.some((seat) => seat.endsWith(` ${name}`)),
      ),
    );
  const handled =
    HANDLING.includes(step.kind) ||
    sparesSeats ||
    near.some((term) => term.handled || term.replaces.length > 0);
  for (const term of near) term.handled ||= handled;

  for (const term of model.terms()) {
    const [was, is] = [before.terms[term.name], model.view.terms[term.name]];
    if (!near.includes(term)) continue;
    // An edit may give a term back the dates that it was sold with, and so take off an earlier one.
    const takesEditOff =
      step.kind === 'edit' && term !== subject && hadEdits && !model.view.terms[step.term].edited;
    const soldAgain =
      !term.given &&
      ((SELL_AGAIN.includes(step.kind) && !isPrompt && !(step.kind === 'correct' && step.amount)) ||
        takesEditOff);
    if (!term.soldDays || soldAgain) term.soldDays = anySale(term, is);

    if (
      !term.handled ||
      (isNew(term) &&
        (isPrompt || term.given === 'undated') &&
        term.paidAt === step.at &&
        step.kind !== 'restorePayment')
    )
      checkSale(model, term);
    if (term === subject && ['edit', 'extend'].includes(step.kind)) noteEdit(term, was, is);
    else if (was?.startsAt === is.startsAt && !soldAgain && term !== subject)
      must(was.endsAt === is.endsAt, 'length', `${term.name} was ${datesOf(was)}`);
    checkLength(term, is);
  }
  // Only now is the step's own edit noted.
  for (const term of model.terms()) {
    if (!near.includes(term) || isStopped(term) || isLeftWithNothing(model, term)) continue;
    checkStart(model, term, model.view.terms[term.name]);
    checkOverlaps(model, term, model.view.terms[term.name]);
  }
}

/** The exact dates: of a new purchase, and of every term in a membership that has only seen payments. */
function checkSale(model: Model, term: Noted) {
  const { terms } = model.view;
  const order = model.all();
  const isEarlier = (other: Noted) =>
    other.sold.lastDay && other.sold.lastDay < term.sold.firstDay
      ? true
      : other.paidAt === term.paidAt
        ? order.indexOf(other) < order.indexOf(term)
        : other.paidAt < term.paidAt;
  const held = model
    .beside(term)
    .filter((other) => isEarlier(other) && !isStopped(other) && !model.replacerOf(other))
    .map(({ name, stop }) =>
      stop ? { ...terms[name], cutoffAt: terms[name].endsAt } : terms[name],
    );
  const [due, is] = [sale(term, held), terms[term.name]];
  // An earlier payment that was heard of late has left it nothing to buy. The books check names that.
  if (!due)
    return must(
      term.soldDays && model.beside(term).length > 0,
      'sale',
      `${term.name} should buy nothing`,
    );

  const over = daysOf(term.sold, is) - due.days || 0;
  const fits = over === 0 || (over > 0 && over <= UNEVEN && keepsMonthEnd(term, is));
  const starts = is.startsAt === due.startsAt && is.firstDay === (due.firstDay ?? is.firstDay);
  must(
    starts && fits,
    'sale',
    `${term.name} should run ${due.days} days from ${due.firstDay} (${new Date(due.startsAt).toISOString()})`,
  );
  term.soldDays = term.sold.kind === 'rolling' && !due.rolledOver ? [0, 0] : [due.days, due.days];
}

/** Monthly from 31 January goes on from 28 February to 31 March. */
const keepsMonthEnd = ({ sold }: Noted, is: Shown) =>
  sold.kind === 'rolling' && !!sold.months && endsAMonth(is.firstDay);

/**
 * The days that any sale could give, for a payment that is corrected or heard of late among terms
 * that staff have handled. The history without the mistake is what pins those down. Zero stands for a rolling plan's length.
 */
function anySale(term: Noted, is: Shown): [number, number] {
  if (term.given === 'dated') return [daysOf(term.sold, is), daysOf(term.sold, is)];
  const { sold } = term;
  const fresh = joining(
    term.replaces.length > 0 ? { ...term, paidAt: Math.max(term.paidAt, is.startsAt) } : term,
  );
  const whole = wholeDays(sold, is.firstDay);
  if (sold.kind === 'rolling') return [0, fresh.rolledOver ? fresh.days : 0];
  // It may have been sold in a longer period than the one that it now starts in.
  if (sold.kind === 'fixed')
    return [Math.min(fresh.days, whole / 2 - UNEVEN), Math.max(fresh.days, (whole + UNEVEN) * 1.5)];
  return sold.kind === 'season' ? [1, whole] : [Infinity, Infinity];
}

/** The days that a term has where it now starts, before staff add any. */
function ownDays(term: Noted, is: Shown): [number, number] {
  const {
    sold,
    soldDays: [least, most],
  } = term;
  if (term.given === 'dated' || sold.kind === 'lifetime') return [least, most];
  const whole = wholeDays(sold, is.firstDay);
  if (sold.kind === 'rolling')
    return [least || whole, most || whole + (keepsMonthEnd(term, is) ? UNEVEN : 0)];
  // Brought forward, it may still run to the end of the season or period that was sold.
  if (sold.kind === 'season')
    return [least, Math.max(most, daysFrom(is.firstDay, sold.lastDay) + 1)];
  const isWhole = boundaries(sold, is.firstDay).includes(is.firstDay);
  const [nearest, further] = boundaries(sold, is.firstDay)
    .filter((day) => day > is.firstDay)
    .map((day) => daysFrom(is.firstDay, day));
  return [
    least - (isWhole ? UNEVEN : 0),
    Math.max(most, further <= whole * 1.5 + UNEVEN ? further : nearest),
  ];
}

function noteEdit(term: Noted, was: Shown, is: Shown) {
  const days = daysOf(term.sold, is);
  if (days === Infinity) return;
  const [least, most] = ownDays(term, is);
  const [low, high] = term.extraDays ?? [0, 0];
  const added = days - daysOf(term.sold, was);
  term.extraDays =
    was.startsAt === is.startsAt
      ? [low + added, (least + low > UNEVEN ? high : Math.max(high, 0)) + added]
      : [days - most, days - least];
}

function checkLength(term: Noted, is: Shown) {
  const [least, most] = ownDays(term, is);
  const [low, high] = term.extraDays
    ? [term.extraDays[0] - UNEVEN, term.extraDays[1] + UNEVEN]
    : [0, 0];
  const days = daysOf(term.sold, is);
  must(days >= least + low, 'length', `${term.name} has ${days} days, and is owed ${least + low}`);
  // An edit that would now leave nothing of the term is set aside.
  const limit = most + (least + low > 0 ? high : Math.max(high, 0));
  must(
    days <= limit,
    'length',
    `${term.name} has ${days} days, and only ${limit} were paid for or given`,
  );
  if (term.sold.hours || !is.lastDay) return;
  const cutoff = midnightIn(term.zone, addDays(nextOf(is), term.sold.graceDays));
  must(
    is.endsAt === midnightIn(term.zone, nextOf(is)) && is.cutoffAt === cutoff,
    'length',
    `${term.name} ends or is cut off at the wrong instant`,
  );
}

/**
 * A correction, or a payment that is heard of late, can put a term for life or for the same season
 * ahead of a purchase. No layout can give it time then, so it keeps its dates and the books check names it.
 */
export function isLeftWithNothing(model: Model, term: Noted) {
  const { terms } = model.view;
  const isSameSeason = ({ sold }: Noted) =>
    sold.kind === 'season' && sold.lastDay === term.sold.lastDay;
  const others = [
    ...model.beside(term),
    ...model.terms().filter(({ name }) => term.parted.includes(name)),
  ];
  const isAhead = (other: Noted) =>
    other.paidAt <= term.paidAt || terms[other.name].startsAt <= terms[term.name].startsAt;
  return others.some(
    (other) =>
      (!terms[other.name].lastDay || isSameSeason(other)) &&
      isAhead(other) &&
      !model.replacerOf(other) &&
      (!isStopped(other) || other.stop.how === 'now'),
  );
}

/** A purchase starts when it is paid, or where something that the member held gives out. */
function checkStart(model: Model, term: Noted, is: Shown) {
  if (term.given || term.startSet) return;
  const fresh = joining(term);
  const others = [
    ...model.beside(term),
    ...model.terms().filter(({ name }) => term.parted.includes(name)),
  ];
  const givesOut = (other: Noted) => {
    const { startsAt, endsAt } = model.view.terms[other.name];
    if (term.replaces.includes(other.name))
      return [startsAt, joining({ ...term, paidAt: startsAt }).startsAt];
    if (other.stop?.how !== 'refund' || endsAt <= other.stop.at) return [endsAt];
    return [
      other.sold.hours ? other.stop.at : midnightIn(other.zone, dayIn(other.zone, other.stop.at)),
    ];
  };
  must(
    is.startsAt === fresh.startsAt || others.flatMap(givesOut).includes(is.startsAt),
    'waiting',
    `${term.name} follows nothing`,
  );
  if (!term.extraDays)
    must(is.endsAt > term.paidAt, 'length', `${term.name} was over before it was paid`);
}

function checkOverlaps(model: Model, term: Noted, is: Shown) {
  const isExcused = (each: Noted) => each.given || each.laidOver || model.replacerOf(each);
  const takesOver = (next: Noted, shown: Shown, old: Shown) =>
    next.sold.renewal === 'from-payment' &&
    shown.startsAt === joining(next).startsAt &&
    (shown.endsAt > old.endsAt || shown.edited);
  for (const other of model.beside(term)) {
    const theirs = model.view.terms[other.name];
    if (isStopped(other) || !overlap(is, theirs) || isExcused(term) || isExcused(other)) continue;
    const excused =
      takesOver(term, is, theirs) ||
      takesOver(other, theirs, is) ||
      isLeftWithNothing(model, other);
    // A change of plan stays where the term that it replaced was, so an earlier season may grow into it,
    // or share with it the hours between two zones' midnights.
    const sharesNoDay = is.lastDay < theirs.firstDay || theirs.lastDay < is.firstDay;
    const isOutOfOrder =
      [term, other].every(({ sold }) => sold.kind === 'season') &&
      [term, other].some(({ replaces }) => replaces.length > 0) &&
      term.sold.lastDay !== other.sold.lastDay &&
      (sharesNoDay ||
        [term, ...model.beside(term)].some(({ extraDays, given }) => extraDays || given));
    must(excused || isOutOfOrder, 'twice', `${term.name} overlaps ${other.name}`);
  }
}
