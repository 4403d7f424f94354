// Nobody who has paid is without access, seat holders included, and nobody has more than was paid for.
import { GUESTS } from './club.js';
import { iso } from './days.js';
import { must, type Driver, type Step, type View } from './driver.js';
import { isStopped, together, type Model, type Noted } from './model.js';

export async function checkAccess(model: Model, step: Step, near: Noted[], driver: Driver) {
  const shown = near.flatMap(({ name }) => model.view.terms[name] ?? []);
  const edges = shown.flatMap(({ startsAt, endsAt, cutoffAt }) => [
    endsAt - 1,
    startsAt,
    endsAt,
    cutoffAt - 1,
    cutoffAt,
  ]);
  const instants = [...new Set(edges)].filter((at) => at < Infinity);
  // A driver that cannot ask about them all starts at another one each time.
  const turn = model.notes.size * 7;
  const asked = instants
    .map((_, index) => instants[(index + turn) % instants.length])
    .slice(0, driver.probes);
  for (const at of [step.at, ...asked]) {
    const access = await driver.accessAt(at);
    for (const term of at === step.at
      ? model.terms()
      : near.filter(({ name }) => model.view.terms[name]))
      checkTerm(model, term, at, access);
    if (model.view.seats && at >= step.at) checkGuests(model, at, access);
  }
  for (const term of model.terms()) checkState(model, term, step.at);
}

function checkTerm(model: Model, term: Noted, at: number, access: string[]) {
  const { terms } = model.view;
  const { startsAt, endsAt, cutoffAt } = terms[term.name];
  const gives = ({ member, name }: Noted) => access.includes(`${member} ${name}`);
  const replacedAt = terms[model.replacerOf(term)?.name]?.startsAt ?? Infinity;
  const stopsAt = !term.stop
    ? Infinity
    : isStopped(term)
      ? term.stop.at
      : Math.max(endsAt, term.stop.at);
  if (at < startsAt || at >= Math.min(cutoffAt, stopsAt, replacedAt))
    return gives(term) && must(false, 'access', `${term.name} should give none at ${iso(at)}`);
  if (gives(term)) return;

  const others = model
    .terms()
    .filter(
      (other) => other !== term && (together(other, term) || term.parted.includes(other.name)),
    );
  const later = others.filter(
    ({ name }) => terms[name].endsAt > endsAt && terms[name].startsAt <= at,
  );
  // Grace gives way to any later term. Paid time gives way only to a renewal from the day of payment.
  const handedOver =
    at >= endsAt
      ? later.length > 0
      : later.some(({ sold }) => sold.renewal === 'from-payment') && others.some(gives);
  must(handedOver, 'access', `${term.name} gives none at ${iso(at)}`);
}

/** Someone who is paid up is not in grace, and not asked to renew. */
function checkState(model: Model, term: Noted, now: number) {
  const { terms } = model.view;
  const { startsAt, endsAt, cutoffAt, state } = terms[term.name];
  const isNext = (other: Noted) =>
    !isStopped(other) && !model.replacerOf(other) && terms[other.name].startsAt === endsAt;
  const byDates = now < endsAt ? 'active' : now < cutoffAt ? 'expiring' : 'expired';
  let states = [byDates];
  if (isStopped(term)) states = ['cancelled'];
  else if (model.replacerOf(term)) states = ['pending', 'renewed', 'cancelled'];
  else if (now < startsAt) states = ['pending'];
  else if (model.beside(term).some(isNext)) states = ['renewed'];
  else {
    if (term.stop && now >= endsAt) states = ['cancelled'];
    if (
      term.parted.some((name) => terms[name]) ||
      model
        .beside(term)
        .some(({ name }) => terms[name].endsAt > endsAt && terms[name].startsAt <= cutoffAt)
    )
      states.push('renewed');
  }
  must(
    states.includes(state),
    'state',
    `${term.name} is ${state}, and should be ${states.join(' or ')}`,
  );
}

function checkGuests(model: Model, at: number, access: string[]) {
  for (const guest of GUESTS)
    for (const { name, member } of model.terms()) {
      const due =
        model.view.seats.includes(`${guest} ${name}`) && access.includes(`${member} ${name}`);
      must(
        access.includes(`${guest} ${name}`) === due,
        'seats',
        `${guest} should have ${due ? '' : 'no '}access by ${name} at ${iso(at)}`,
      );
    }
}

/** Seats follow their people wherever the terms move. */
export function checkSeats(model: Model, step: Step, before: View) {
  const { terms, seats } = model.view;
  if (!seats) return;
  const seat = `${step.guest} ${step.term}`;
  if (step.guest)
    must(seats.includes(seat) === (step.kind === 'seat'), 'seats', `${seat} is not as asked`);
  const isOpen = (term: Noted) =>
    term.plan.seats &&
    !isStopped(term) &&
    !model.replacerOf(term) &&
    terms[term.name].endsAt > step.at;
  const runs = ({ startsAt, endsAt }) => startsAt <= step.at && step.at < endsAt;

  for (const guest of GUESTS.filter((each) => step.kind !== 'unseat' || each !== step.guest)) {
    const sits = ({ name }: Noted) => seats.includes(`${guest} ${name}`);
    const isOwed = (term: Noted) =>
      isOpen(term) && !sits(term) && !model.givenUp.has(`${guest} ${term.name}`);
    for (const term of model.terms().filter(({ plan }) => plan.seats)) {
      const [was, is] = [before.terms[term.name], terms[term.name]];
      const sat = before.seats?.includes(`${guest} ${term.name}`) && was?.member === is.member;
      must(!sat || sits(term), 'seats', `${guest} lost the seat on ${term.name}`);
      if (!sits(term) || isStopped(term)) continue;
      const follows = model.replacerOf(term)
        ? [model.replacerOf(term)]
        : model.beside(term).filter(({ name }) => terms[name].startsAt === is.endsAt);
      const pushedOn =
        sat && runs(was) && is.startsAt > step.at
          ? model.beside(term).filter(({ name }) => runs(terms[name]))
          : [];
      // Terms that only meet by a move share no seats, since the move may be a mistake.
      if (['chapter', 'transfer'].includes(step.kind))
        for (const { name } of follows) {
          const { member, chapter } = before.terms[name];
          const isNew = member !== was.member || chapter !== was.chapter;
          if (isNew && !term.parted.includes(name)) model.givenUp.add(`${guest} ${name}`);
        }
      const missed = [...follows, ...pushedOn].find(isOwed);
      must(!missed, 'seats', `${guest} sits on ${term.name} and not on ${missed?.name}`);
    }
  }
}
