// When a term has something to say, before asking to whom or whether it still should.
import { addToDay, addToInstant, atLocalTime, dayBefore, earliest, isExact } from '../calendar.js';
import type { Reminder } from '../config/plan.js';
import { collectingUntil, firstDayOf, stateAt, type Term, type TermState } from '../terms/term.js';
import { timingInWords, type ReminderRule } from './reminder-rules.js';

export type Suppression =
  | 'renewed'
  | 'cancelled'
  | 'auto-renews'
  | 'before-term'
  | 'before-rule'
  | 'before-recipient'
  | 'wrong-state'
  | 'superseded'
  | 'no-longer-true'
  | 'already-sent'
  | 'removed'
  | 'left'
  | 'correction'
  | 'no-email'
  | 'opted-out'
  | 'bounced'
  | 'complained';

export interface Occasion {
  key: string;
  template: string;
  dueAt: Date;
  /** For operators: "reminder: 7 days before the end". */
  label: string;
  /** A member can opt out of reminders, but not of being told about a charge or a cutoff. */
  isReminder: boolean;
  /** The states in which the message is true. */
  states: TermState[];
  /** Why it must not go out, whoever it is for. */
  suppression: Suppression | null;
}

export function occasionsOf(term: Term, rules: ReminderRule[], sendAt: string): Occasion[] {
  const reminders = rules.flatMap((rule): Occasion[] => {
    const dueAt = dueTime(term, rule, sendAt);
    if (!dueAt) return [];
    const { key, template } = rule;
    const states = rule.states ?? [stateAt(term, dueAt)];
    const label = `reminder: ${timingInWords(rule)}`;
    return [
      {
        key,
        template,
        dueAt,
        label,
        isReminder: true,
        states,
        suppression: againstRule(term, rule, dueAt),
      },
    ];
  });
  return [...reminders, ...notices(term, rules, sendAt)]
    .map((occasion) => ({ ...occasion, suppression: againstTerm(term, occasion) }))
    .sort((a, b) => a.dueAt.getTime() - b.dueAt.getTime());
}

function notices(term: Term, rules: ReminderRule[], sendAt: string): Occasion[] {
  const { endsAt, cutoffAt } = term;
  if (!endsAt || !cutoffAt) return [];
  const notice = (template: string, dueAt: Date, states: TermState[], label: string): Occasion => ({
    key: template,
    template,
    dueAt,
    label,
    isReminder: false,
    states,
    suppression: null,
  });
  const expired = notice('expired', cutoffAt, ['expired'], 'cutoff: access ends');
  if (!term.autoRenews) return [expired];

  const requests = rules.filter(asksToRenew).map((rule) => dueTime(term, rule, sendAt));
  const warnAt = earliest(...requests.filter((at) => at && at >= term.startsAt && at < endsAt));
  return warnAt
    ? [
        notice('upcoming-charge', warnAt, ['active', 'renewed'], 'notice of the next charge'),
        expired,
      ]
    : [expired];
}

export function dueTime(
  term: Pick<Term, 'startsAt' | 'startZone' | 'endsAt' | 'cutoffAt' | 'timeZone'>,
  { anchor, offset }: Reminder,
  sendAt: string,
): Date | null {
  const instant = { start: term.startsAt, end: term.endsAt, cutoff: term.cutoffAt }[anchor];
  if (!instant) return null;
  if (isExact(offset)) return addToInstant(instant, offset, term.timeZone);
  const day = anchor === 'start' ? firstDayOf(term) : dayBefore(instant, term.timeZone);
  return atLocalTime(addToDay(day, offset), sendAt, term.timeZone);
}

function asksToRenew(rule: Reminder): boolean {
  return rule.anchor !== 'start';
}

function againstRule(term: Term, rule: ReminderRule, dueAt: Date): Suppression | null {
  if (dueAt < new Date(rule.since)) return 'before-rule';
  // Once the time to settle has passed, the charge has failed and the member must be asked.
  const until = collectingUntil(term);
  return until && dueAt < until && asksToRenew(rule) ? 'auto-renews' : null;
}

function againstTerm(
  term: Term,
  { key, dueAt, states, suppression }: Occasion,
): Suppression | null {
  if (dueAt < term.createdAt) return 'before-term';
  // A charge is coming, whatever other terms the member holds.
  if (term.followed && key !== 'upcoming-charge') return 'renewed';
  if (term.cancellation) return 'cancelled';
  return suppression ?? (states.includes(stateAt(term, dueAt)) ? null : 'wrong-state');
}
