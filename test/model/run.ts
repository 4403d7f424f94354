// Plays a seed in two clubs at once. One has the mistakes and their corrections, and the other does not.
import { isDeepStrictEqual } from 'node:util';
import { diceOf } from '../faults/dice.js';
import { checkAccess, checkSeats } from './check-access.js';
import { checkBooks } from './check-books.js';
import { checkMoney, checkPrices } from './check-money.js';
import { checkStep, datesOf } from './check-step.js';
import { checkTime, isLeftWithNothing } from './check-time.js';
import { clubOf, KINDS, type Club } from './club.js';
import { DAY, iso } from './days.js';
import { Broken, must, type Driver, type Outcome, type Step, type View } from './driver.js';
import { anyMistake, holdersOf, type Mistake } from './mistakes.js';
import { Model, together, type Noted } from './model.js';
import { anyStep, nextInstant, whole } from './steps.js';

export type Open = (club: Club) => Promise<Driver>;

/** What the rules may answer to a step that staff could try. */
const REFUSALS = [
  'held_for_life',
  'season_over',
  'season_already_held',
  'term_over',
  'seat_expired',
  'credit_already_spent',
];

class Play {
  model: Model;
  mistaken: Driver;
  sound: Driver;
  history: Step[] = [];
  /** The mistake that has not been corrected yet. */
  openPair: number | undefined;
  /** Terms that only the history with the mistakes has. */
  neverSound = new Set<string>();

  constructor(
    readonly club: Club,
    readonly open: Open,
  ) {
    this.model = new Model(club);
  }

  /** False if the step could not be taken. */
  async take(step: Step) {
    const { model, mistaken } = this;
    if (step.pair && this.openPair !== (step.corrects === false ? undefined : step.pair))
      return false;
    if (step.only === 'sound') {
      this.history.push(step);
      this.neverSound.delete(step.term);
      if ((await this.sound.take(step)).unused) await this.keepMistake();
      return true;
    }
    if (mistaken.lacks.includes(step.kind) || !model.allows(step)) return false;
    if (this.neverSound.has(step.term) && !step.corrects) return false;
    const before =
      step.at === this.history.at(-1)?.at ? model.view : await viewAt(mistaken, step.at);
    this.history.push(step);
    model.view = before;
    const outcome = await mistaken.take(step);
    const after = await mistaken.view();
    const other = step.only ? { refused: outcome.refused } : await this.sound.take(step);
    // What a mistaken void frees is for its correction to put back.
    const freesOthers =
      step.corrects !== false && `${outcome.freed ?? ''}` !== `${other.freed ?? ''}`;
    if (outcome.refused) {
      must(REFUSALS.includes(outcome.refused), 'refusal', outcome.refused);
      must(isDeepStrictEqual(before, after), 'refusal', 'it changed something');
    } else {
      await this.check(step, outcome, after);
      if (step.pair) this.openPair = step.corrects ? undefined : step.pair;
      if (step.corrects === false)
        for (const name of outcome.freed ?? [step.second ?? (step.kind === 'pay' ? step.term : '')])
          this.neverSound.add(name);
      if (step.corrects && !freesOthers) await this.compare(step.at, step);
    }
    const differs =
      other.refused !== outcome.refused ||
      (other.unused ?? 0) !== (outcome.unused ?? 0) ||
      freesOthers;
    if (differs && !this.openPair && !(step.corrects && freesOthers))
      must(false, 'correction', 'the step went otherwise without the mistakes');
    const isInVain =
      this.openPair &&
      !step.pair &&
      this.near(step).some((term) => model.view.terms[term.name] && isLeftWithNothing(model, term));
    if (differs || isInVain || (step.corrects && outcome.refused)) await this.keepMistake();
    return !outcome.refused;
  }

  async check(step: Step, outcome: Outcome, after: View) {
    const { model } = this;
    const before = model.view;
    const wasNear = this.near(step);
    model.note(step, outcome, after);
    const near = [...new Set([...wasNear, ...this.near(step)])];
    model.view = after;
    checkStep(model, step, before, near);
    checkTime(model, step, before, near);
    await checkAccess(model, step, near, this.mistaken);
    checkSeats(model, step, before);
    checkPrices(model, step, outcome, before);
    checkMoney(model, step);
    checkBooks(model, step.at);
  }

  /** The mistake decided whether a payment bought a term at all, so it becomes part of both histories. */
  async keepMistake() {
    this.sound = await this.open(this.club);
    for (const step of this.history) if (step.only !== 'sound') await this.sound.take(step);
    this.openPair = undefined;
  }

  near(step: Step) {
    const { model } = this;
    const term = model.notes.get(step.term);
    const near = new Set(
      term
        ? [term]
        : model
            .all()
            .filter(({ member }) => !step.term && [step.member, step.duplicate].includes(member)),
    );
    for (const each of near)
      for (const other of model.notes.values())
        if (together(each, other) || each.parted.includes(other.name)) near.add(other);
    return [...near];
  }

  /** A mistake and its correction leave what the history without them has. */
  async compare(at: number, correction?: Step) {
    const edges = Object.values(this.model.view.terms).flatMap(({ endsAt }) =>
      endsAt > at && endsAt < Infinity ? [endsAt - 1, endsAt] : [],
    );
    const facts = async (driver: Driver) => {
      const { terms, payments = {}, credit = {}, revenue, seats = [] } = await viewAt(driver, at);
      const lines = [
        ...Object.entries(terms).map(
          ([name, term]) => `${name} ${datesOf(term)} ${Object.values(term).join(' ')}`,
        ),
        ...Object.entries(payments)
          .filter(([, { status }]) => status !== 'void')
          .map(([name, { flag: _, ...payment }]) => `payment ${name} ${JSON.stringify(payment)}`),
        ...Object.entries(credit).map((entry) => `credit ${entry.join(' ')}`),
        ...seats.map((seat) => `seat ${seat}`),
        ...((await driver.mail?.()) ?? []),
        `revenue ${revenue}`,
      ];
      for (const instant of [at, ...edges.slice(0, driver.probes)])
        lines.push(
          ...(await driver.accessAt(instant)).map((access) => `access ${iso(instant)} ${access}`),
        );
      return lines;
    };
    const [all, sound] = [await facts(this.mistaken), await facts(this.sound)];
    const kept = this.seatsCutOffBy(correction).filter((seat) => !sound.includes(`seat ${seat}`));
    const isOfKept = (line: string) =>
      kept.some((seat) => seat.split(' ').every((name) => line.split(' ').includes(name)));
    const mistaken = all.filter((line) => !isOfKept(line));
    const only = (a: string[], b: string[]) =>
      a
        .filter((line) => !b.includes(line))
        .slice(0, 4)
        .join('\n    ');
    must(
      isDeepStrictEqual(mistaken.toSorted(), sound.toSorted()),
      'correction',
      `\n  with the mistake:\n    ${only(mistaken, sound)}\n  without it:\n    ${only(sound, mistaken)}`,
    );
    if (kept.length > 0) await this.keepMistake();
  }

  /** A correction can break a run of terms with seats. Those who carried over meanwhile keep theirs. */
  seatsCutOffBy(correction?: Step) {
    const { model } = this;
    const { terms, seats = [] } = model.view;
    const term = model.notes.get(correction?.term);
    if (!terms[term?.name]) return [];
    const isBehind = (next: Noted, other: Noted) =>
      terms[next.name].startsAt >= terms[other.name].endsAt;
    const isCutOff = (next: Noted) =>
      correction.kind === 'chapter'
        ? model
            .terms()
            .some(
              (other) =>
                [next, other].includes(term) &&
                next.parted.includes(other.name) &&
                !together(next, other) &&
                isBehind(next, other),
            )
        : !term.plan.seats && together(next, term) && isBehind(next, term);
    return model
      .terms()
      .filter(isCutOff)
      .flatMap(({ name }) => seats.filter((seat) => seat.endsWith(` ${name}`)));
  }
}

async function viewAt(driver: Driver, at: number) {
  await driver.take({ kind: 'wait', at });
  return driver.view();
}

async function playing(club: Club, open: Open, work: (play: Play) => Promise<void>) {
  const play = new Play(club, open);
  [play.mistaken, play.sound] = [await open(club), await open(club)];
  try {
    await work(play);
    if (!play.openPair && play.history.length > 0) await play.compare(play.history.at(-1).at);
    return { play };
  } catch (error) {
    return { play, error };
  }
}

export interface Run {
  /** What was taken and checked: the kinds of step, and the names of the mistakes that were put right. */
  taken: string[];
  corrected: string[];
  failure?: { invariant: string; report: string };
}

export async function run(
  seed: number,
  open: Open,
  { steps = 40, shorten = true } = {},
): Promise<Run> {
  const dice = diceOf(`model/${seed}`);
  const kinds = Object.keys(KINDS);
  const club = clubOf(dice, kinds[seed % kinds.length]);
  const result: Run = { taken: [], corrected: [] };

  const { play, error } = await playing(club, open, async (play) => {
    const { model } = play;
    let at =
      Date.parse('2027-01-01T09:00:00Z') + whole(dice, 0, club.plans[0].firstDay ? 150 : 364) * DAY;
    let pending: (Mistake & { name: string; holders: string[]; pair: number }) | undefined;
    const take = async (step: Step) =>
      (await play.take(step)) && !!result.taken.push(step.kind) && !!(at = step.at);

    for (let turn = 1; result.taken.length < steps || play.openPair; turn += 1) {
      if (!play.openPair) pending = undefined;
      const next = { at: nextInstant(dice, model, at), name: `t${turn}` };
      if (pending && dice.chance(0.15)) {
        const correction = {
          ...pending.correction,
          at: next.at,
          only: 'mistaken',
          pair: pending.pair,
          corrects: true,
        };
        if (await take(correction as Step)) result.corrected.push(pending.name);
        else if (play.openPair) await play.keepMistake();
      } else if (!pending && model.notes.size > 1 && dice.chance(0.15)) {
        const mistake = anyMistake(dice, model, next);
        if (
          !mistake ||
          play.mistaken.lacks.includes(mistake.correction.kind) ||
          !model.allows(mistake.right ?? mistake.wrong)
        )
          continue;
        const holders = [mistake.wrong, mistake.correction].flatMap((step) =>
          holdersOf(model, step),
        );
        if (!(await take({ ...mistake.wrong, only: 'mistaken', pair: turn, corrects: false })))
          continue;
        if (mistake.right) await play.take({ ...mistake.right, only: 'sound', pair: turn });
        pending = { ...mistake, holders, pair: turn };
      } else {
        const step = anyStep(dice, model, next);
        if (!pending || !holdersOf(model, step).some((holder) => pending.holders.includes(holder)))
          await take(step);
        else if (step.term !== pending.wrong.term && pending.meanwhile.includes(step.kind))
          // Paid in full, since the mistake may have changed what credit there is to spend.
          await take(step.kind === 'pay' ? { ...step, amount: model.plan(step.plan).price } : step);
      }
    }
  });
  if (!error) return result;
  const short = shorten ? await shortened(club, open, play, error) : { play, error };
  return {
    ...result,
    failure: { invariant: invariantOf(error), report: reportOf(seed, club, short) },
  };
}

const invariantOf = (error) => (error instanceof Broken ? error.invariant : 'error');

/** Drops steps, a mistake with its correction, for as long as the same invariant breaks. */
async function shortened(club: Club, open: Open, play: Play, error) {
  let best = { play, error };
  for (let index = play.history.length - 1; index >= 0; index -= 1) {
    const dropped = best.play.history[index];
    if (!dropped) continue;
    const rest = best.play.history.filter(
      (step) => step !== dropped && (!step.pair || step.pair !== dropped.pair),
    );
    const tried = await playing(club, open, async (again) => {
      for (const step of rest) await again.take(step);
    });
    if (tried.error && invariantOf(tried.error) === invariantOf(error))
      best = { play: tried.play, error: tried.error };
  }
  return best;
}

function reportOf(seed: number, club: Club, { play, error }) {
  const words = (details: object) =>
    Object.entries(details)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${key}=${key.endsWith('At') ? iso(value).slice(0, 16) : value}`)
      .join(' ');
  const used = club.plans.filter(({ code }) => play.history.some(({ plan }) => plan === code));
  return [
    `Seed ${seed}, in ${club.zone}. ${error instanceof Broken ? error.message : error.stack}`,
    ...used.map(({ code, ...plan }) => `  ${code}: ${words(plan)}`),
    ...play.history.map(({ at, kind, term = '', only, pair, corrects, ...details }: Step) => {
      const role = pair
        ? only === 'sound'
          ? ' (without the mistake)'
          : corrects
            ? ' (correction)'
            : ' (mistake)'
        : '';
      return `  ${iso(at).slice(0, 16)} ${kind} ${term} ${words(details)}${role}`;
    }),
    ...Object.entries((play.model.view as View).terms).map(
      ([name, term]) => `  = ${name} ${term.member} ${term.chapter} ${datesOf(term)} ${term.state}`,
    ),
  ].join('\n');
}
