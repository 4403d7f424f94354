import type { VNode } from 'preact';
import { inWords } from '../../../domain/calendar.js';
import type { Plan, Reminder } from '../../../domain/config/plan.js';
import { DEFAULT_TEMPLATES } from '../../../domain/messages/default-templates.js';
import { remindersOf, timingInWords } from '../../../domain/messages/reminder-rules.js';
import { asLabel } from '../../../domain/words.js';
import { APPLICATION_LETTERS } from '../../../ledger/applications/letters.js';
import { usePage } from '../../frame/context.js';
import { Field, Fields, Tick } from '../../parts/form.js';

const ANCHORS = { end: 'the end', cutoff: 'the end of grace', start: 'the start' };
const TIMINGS = Object.entries(ANCHORS).flatMap(([anchor, words]) =>
  ['before', 'after'].map((side) => [`${side} ${anchor}`, `${side} ${words}`] as const),
);
const STATES = [
  ['pending', 'Not started'],
  ['active', 'Active'],
  ['expiring', 'In grace'],
  ['expired', 'Expired'],
] as const;
// These are about something else than a term's dates.
const NOT_REMINDERS = [
  'sign-in',
  'seat-invitation',
  'seats-lost',
  'payment-failed',
  'correction',
  'price-change',
  'confirm-email',
  'confirm-application',
  'email-changed',
  'auto-renewal-unchanged',
];

export function ReminderFields({ plan }: { plan?: Plan }): VNode {
  const { templates } = usePage().config;
  const reminders = plan ? remindersOf(plan) : [];
  const codes = [...new Set([...DEFAULT_TEMPLATES, ...templates].map(({ code }) => code))].filter(
    (code) =>
      (!NOT_REMINDERS.includes(code) && !APPLICATION_LETTERS.includes(code)) ||
      reminders.some(({ template }) => template === code),
  );
  const usual =
    plan &&
    remindersOf({ ...plan, reminders: undefined })
      .map((reminder) => timingInWords(reminder).replace('the cutoff', ANCHORS.cutoff))
      .join(', ');
  const rows: (Reminder | undefined)[] = [
    ...reminders,
    ...Array<undefined>(Math.max(4 - reminders.length, 2)),
  ];
  return (
    <>
      <Tick
        name="ownReminders"
        label="Choose the reminders myself"
        on={!!plan?.reminders}
        hint={
          plan ? `Otherwise: ${usual || 'none'}.` : 'Otherwise they suit the length of the plan.'
        }
      />
      <div class="stack own-reminders">
        {rows.map((reminder, index) => (
          <div class="stack reminder">
            <Fields tight>
              <Field
                name={`reminders.${index}.template`}
                label={`Reminder ${index + 1}`}
                value={reminder?.template}
                options={[['', 'None'], ...codes.map((code) => [code, asLabel(code)] as const)]}
              />
              <Field
                name={`reminders.${index}.offset`}
                label="How long"
                value={reminder ? inWords(reminder.offset) : '7 days'}
              />
              <Field
                name={`reminders.${index}.timing`}
                label="When"
                value={
                  reminder &&
                  `${reminder.offset.startsWith('-') ? 'before' : 'after'} ${reminder.anchor}`
                }
                options={TIMINGS}
              />
            </Fields>
            <div class="row" role="group" aria-label={`When reminder ${index + 1} applies`}>
              <small>Only if the term is then:</small>
              {STATES.map(([state, label]) => (
                <Tick
                  name={`reminders.${index}.state:${state}`}
                  label={label}
                  on={reminder?.states?.includes(state)}
                />
              ))}
            </div>
          </div>
        ))}
      </div>
    </>
  );
}
