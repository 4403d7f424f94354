// What one step may do to dates: all that was asked, and nothing else.
import { addMonths, dayIn, daysFrom, endsAMonth } from './days.js';
import { must, type Shown, type Step, type View } from './driver.js';
import { isStopped, type Model, type Noted } from './model.js';
import { nextOf, sale } from './sale.js';

const MOVE_NO_DATE = [
  'wait',
  'zone',
  'give',
  'cancel',
  'leave',
  'chapter',
  'transfer',
  'merge',
  'seat',
  'unseat',
];
const JOIN = ['chapter', 'transfer', 'merge'];

export const datesOf = ({ firstDay, lastDay }: Shown) => `${firstDay} to ${lastDay}`;
const isSame = (a: Shown, b: Shown) => a.startsAt === b.startsAt && a.endsAt === b.endsAt;
export const overlap = (a: Shown, b: Shown) => a.startsAt < b.endsAt && b.startsAt < a.endsAt;

/** `near` has the terms that share a membership with the step's term, before the step or after it, or once did. */
export function checkStep(model: Model, step: Step, before: View, near: Noted[]) {
  const after = model.view;
  const term = model.notes.get(step.term);
  const names = (terms: Noted[]) =>
    terms
      .map(({ name }) => name)
      .sort()
      .join();
  must(
    names(model.terms()) === Object.keys(after.terms).sort().join(),
    'terms',
    `expected ${names(model.terms())}`,
  );

  const movesNone =
    MOVE_NO_DATE.includes(step.kind) ||
    (['refund', 'correct'].includes(step.kind) && step.amount) ||
    (step.kind === 'changePlan' && !model.notes.has(step.second));
  for (const each of model.terms()) {
    const [was, is] = [before.terms[each.name], after.terms[each.name]];
    const place = `${each.member} ${each.chapter} ${each.plan.code}`;
    must(
      place === `${is.member} ${is.chapter} ${is.plan}`,
      'terms',
      `${each.name} should be ${place}`,
    );
    if (!was) continue;
    if (movesNone || !near.includes(each))
      must(isSame(was, is), 'still', `${each.name} was ${datesOf(was)}`);
    // A term that a move brought beside another renews it only while it stays, since the move may be a mistake.
    if (JOIN.includes(step.kind) && !each.visited && was.state === 'renewed' && !isStopped(each))
      must(is.state === 'renewed', 'renewed', `${each.name} is ${is.state} after a move`);
  }

  const [was, is] = [before.terms[step.term], after.terms[step.term]];
  if (step.kind === 'edit' || (step.kind === 'give' && step.firstDay)) {
    const fields = term.sold.hours && was ? ['startsAt', 'endsAt'] : ['firstDay', 'lastDay'];
    for (const field of fields)
      must(is[field] === (step[field] ?? was[field]), 'asked', `${term.name} has another ${field}`);
  }
  if (step.kind === 'extend') {
    const next = (shown: Shown) =>
      term.sold.hours ? dayIn(term.zone, shown.endsAt) : nextOf(shown);
    const over = daysFrom(addMonths(next(was), step.months), next(is));
    const fits = over === 0 || (over > 0 && over <= 3 && endsAMonth(next(was)));
    must(fits && is.startsAt === was.startsAt, 'asked', `${term.name} was ${datesOf(was)}`);
  }
  if (step.kind === 'pay')
    for (const each of [term, model.notes.get(step.second)])
      if (each?.unused) checkUnused(model, each);
  if (step.kind === 'void' && after.payments)
    for (const each of model.waitingBeside(term)) checkUnused(model, { ...each, zone: model.zone });
  noteOverlaps(model, step, before, near);
}

/** Money buys nothing only for a season that is over or held, or on a track that is held for life. */
function checkUnused(model: Model, term: Noted) {
  const held = model
    .beside(term)
    .filter(
      (other) =>
        !model.replacerOf(other) &&
        (!isStopped(other) || (other.stop.how === 'refund' && other.stop.at > term.paidAt)),
    )
    .map(({ name, sold, given, startSet }) => ({
      ...model.view.terms[name],
      // A season is still held when it has been pushed on.
      ...(sold.kind === 'season' && !given && !startSet && { firstDay: sold.firstDay }),
    }));
  must(!sale(term, held), 'sale', `${term.name} bought nothing`);
  must(
    model.view.payments?.[term.name].flag !== null,
    'money',
    `${term.name} bought nothing, unflagged`,
  );
}

function noteOverlaps(model: Model, step: Step, before: View, near: Noted[]) {
  const { terms } = model.view;
  const term = model.notes.get(step.term);
  if (step.kind === 'edit' && (step.firstDay || step.startsAt)) {
    // It was set to start before the end of a term that it had been behind.
    term.laidOver ||= model
      .beside(term)
      .some(
        ({ name }) =>
          before.terms[name].startsAt <= before.terms[term.name].startsAt &&
          terms[name].endsAt > terms[term.name].startsAt,
      );
  }
  if (!JOIN.includes(step.kind)) return;
  // Void terms are not shown, and come back where they were.
  for (const each of near) each.laidOver ||= each.void;
  const placeOf = ({ name }: Noted) => `${before.terms[name].member} ${before.terms[name].chapter}`;
  for (const each of model.terms()) {
    const met = model.beside(each).filter((other) => placeOf(other) !== placeOf(each));
    each.laidOver ||= met.some(({ name }) => overlap(terms[each.name], terms[name]));
    each.visited ||= step.kind !== 'merge' && met.length > 0;
  }
}
