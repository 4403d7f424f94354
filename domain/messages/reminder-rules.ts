import { daysBetween, inWords, isExact, roughDays } from '../calendar.js';
import type { Plan, Reminder } from '../config/plan.js';

/** A plan's reminder, with what it takes to recognise it after the plan was edited. */
export interface ReminderRule extends Reminder {
  /** Stays the same when the offset changes, so that a sent reminder is not sent as a new one. */
  key: string;
  /** The ISO instant from which the rule has stood as it is. */
  since: string;
}

export function remindersOf(plan: Plan): Reminder[] {
  return plan.reminders ?? defaultReminders(plan);
}

function defaultReminders({ term, grace }: Plan): Reminder[] {
  if (term.kind === 'lifetime' || (term.kind === 'rolling' && isExact(term.length))) return [];
  const days =
    term.kind === 'season' ? daysBetween(term.firstDay, term.lastDay) + 1 : roughDays(term.length);
  if (days < 14) return [];

  const before = (template: string, offset: string): Reminder => ({
    template,
    anchor: 'end',
    offset,
    states: ['active'],
  });
  const reminders =
    days >= 180
      ? [before('renew-soon', '-P28D'), before('renew-now', '-P7D')]
      : [...(days >= 60 ? [before('renew-soon', '-P14D')] : []), before('renew-now', '-P3D')];

  const graceDays = roughDays(grace);
  if (graceDays >= 2) {
    const offset = graceDays >= 14 ? 'P7D' : 'P1D';
    reminders.push({ template: 'in-grace', anchor: 'end', offset, states: ['expiring'] });
  }
  if (graceDays >= 21) {
    reminders.push({
      template: 'last-chance',
      anchor: 'cutoff',
      offset: '-P7D',
      states: ['expiring'],
    });
  }
  return reminders;
}

/** Matches a plan's new reminders to its old rules: first those left alone, then by template. */
export function reviseRules(old: ReminderRule[], reminders: Reminder[], now: Date): ReminderRule[] {
  const unclaimed = new Set(old);
  const claim = (matches: (rule: ReminderRule) => boolean): ReminderRule | undefined => {
    const rule = [...unclaimed].find(matches);
    if (rule) unclaimed.delete(rule);
    return rule;
  };
  const kept = reminders.map(({ template, anchor, offset }) =>
    claim((rule) => rule.template === template && rule.anchor === anchor && rule.offset === offset),
  );
  const keys = new Set(old.map(({ key }) => key));
  const freshKey = (template: string): string => {
    let count = 1;
    while (keys.has(`${template}#${count}`)) count += 1;
    keys.add(`${template}#${count}`);
    return `${template}#${count}`;
  };
  return reminders.map((reminder, index) => ({
    ...reminder,
    key:
      (kept[index] ?? claim((rule) => rule.template === reminder.template))?.key ??
      freshKey(reminder.template),
    since: kept[index]?.since ?? now.toISOString(),
  }));
}

/** "7 days before the end" */
export function timingInWords({ anchor, offset }: Reminder): string {
  if (roughDays(offset) === 0) return `at the ${anchor}`;
  return `${inWords(offset)} ${offset.startsWith('-') ? 'before' : 'after'} the ${anchor}`;
}
