// Each mistake, how it is put right, and what may happen to the same member in between.
import type { Dice } from '../faults/dice.js';
import { HOLDERS } from './club.js';
import { HOUR } from './days.js';
import type { Step } from './driver.js';
import { together, type Model } from './model.js';
import { anyStep, whole } from './steps.js';

export interface Mistake {
  wrong: Step;
  /** What the other history has in its place. */
  right?: Step;
  correction: Omit<Step, 'at'>;
  /** The kinds of step on the member's other terms that count as unrelated. Any step on other members does. */
  meanwhile: string[];
}

// These do not look at dates or money that the mistake has changed, as an edit or a change of plan would.
const USUAL = ['pay', 'extend', 'void', 'restorePayment', 'correct'];

type Make = (step: (kind: string) => Step, model: Model, dice: Dice) => Mistake | undefined;

const undone =
  (kind: string, by: string, meanwhile = USUAL): Make =>
  (step) => {
    const wrong = step(kind);
    return { wrong, correction: { kind: by, term: wrong.term }, meanwhile };
  };

const mistyped =
  (field: string, other: (right: Step, model: Model, dice: Dice) => unknown): Make =>
  (step, model, dice) => {
    const drawn = step('pay');
    // Of two payments at one instant, the one that reached the member first comes first. So this one has its own.
    const paidAt =
      (drawn.paidAt ?? drawn.at) - (field === 'member' ? 1000 * (1000 - model.notes.size) : 0);
    const right = {
      ...drawn,
      second: undefined,
      amount: drawn.amount ?? model.plan(drawn.plan).price,
      paidAt,
    };
    const wrong = { ...right, [field]: other(right, model, dice) };
    if (wrong[field] === right[field]) return undefined;
    // In another membership it is sold against the terms as they are when it gets there.
    const meanwhile = ['plan', 'member'].includes(field)
      ? USUAL.filter((kind) => kind !== 'extend')
      : USUAL;
    return {
      wrong,
      right,
      correction: { kind: 'correct', term: right.term, [field]: right[field] },
      meanwhile,
    };
  };

export const MISTAKES: Record<string, Make> = {
  'double entry': (step) => {
    const wrong = { ...step('pay'), second: undefined };
    return { wrong, correction: { kind: 'void', term: wrong.term }, meanwhile: USUAL };
  },
  void: undone('void', 'restorePayment'),
  'wrong amount': mistyped('amount', (right) => right.amount * 10),
  'wrong day': mistyped(
    'paidAt',
    (right, _, dice) => right.at - whole(dice, 0, dice.pick([48, 9000])) * HOUR,
  ),
  'wrong plan': mistyped('plan', (_, model, dice) => dice.pick(model.club.plans).code),
  'wrong member': mistyped('member', (_, __, dice) => dice.pick(HOLDERS)),
  cancel: (step, model, dice) => {
    const mistake = undone('cancel', 'restore')(step, model, dice);
    return model.notes.get(mistake.wrong.term)?.stop ? undefined : mistake;
  },
  refund: (step, model, dice) => {
    const mistake = undone('refund', 'restorePayment')(step, model, dice);
    // Restoring takes back every refund.
    return model.notes.get(mistake.wrong.term)?.refunded ? undefined : mistake;
  },
  edit: (step, model, dice) => {
    const wrong = step(dice.pick(['edit', 'extend']));
    const [term, shown] = [model.notes.get(wrong.term), model.view.terms[wrong.term]];
    if (!shown) return undefined;
    const isAsSold = !term.extraDays && !term.startSet;
    if (isAsSold && dice.chance(0.5))
      return { wrong, correction: { kind: 'asSold', term: term.name }, meanwhile: USUAL };
    const { firstDay, lastDay, startsAt, endsAt } = shown;
    const dates = term.sold.hours
      ? { startsAt, endsAt }
      : { firstDay, lastDay: lastDay ?? undefined };
    // Typing the old dates again is right only while nothing else has moved the term.
    return isAsSold
      ? { wrong, correction: { kind: 'edit', term: term.name, ...dates }, meanwhile: [] }
      : undefined;
  },
  chapter: (step, model) => {
    const wrong = step('chapter');
    const { chapter } = model.notes.get(wrong.term) ?? {};
    return { wrong, correction: { kind: 'chapter', term: wrong.term, chapter }, meanwhile: [] };
  },
  transfer: (step, model) => {
    const wrong = step('transfer');
    const term = model.notes.get(wrong.term);
    if (!term) return undefined;
    const stay = model
      .all()
      .filter((other) => together(other, { ...term, member: wrong.member }))
      .map(({ name }) => name);
    return {
      wrong,
      correction: { kind: 'transfer', term: term.name, member: term.member, stay },
      meanwhile: [],
    };
  },
  leave: (step, _, dice) => {
    const { at, member } = step('pay');
    const wrong = { kind: 'leave', at, member, reason: dice.pick(['resigned', 'removed']) };
    return { wrong, correction: { kind: 'undoLeave', member }, meanwhile: [] };
  },
  'plan change': undone('changePlan', 'undoPlanChange', ['extend']),
};

export function anyMistake(dice: Dice, model: Model, next: { at: number; name: string }) {
  const name = dice.pick(Object.keys(MISTAKES));
  const mistake = MISTAKES[name]((kind) => anyStep(dice, model, next, kind), model, dice);
  return mistake && { ...mistake, name };
}

export function holdersOf(model: Model, step: Omit<Step, 'at'>): string[] {
  const term = model.notes.get(step.term);
  const held = model.all().filter(({ member }) => member === (term?.member ?? step.member));
  const parted = held.flatMap((each) => each.parted.map((name) => model.notes.get(name).member));
  return [step.member, step.duplicate, term?.member, ...parted].filter(Boolean);
}
