import fc from 'fast-check';
import { BLANK_CONFIG } from '../../domain/config/config.js';
import { DEFAULT_TEMPLATES } from '../../domain/messages/default-templates.js';
import { occasionsOf } from '../../domain/messages/occasions.js';
import { planMessages } from '../../domain/messages/plan-messages.js';
import { remindersOf, reviseRules } from '../../domain/messages/reminder-rules.js';
import { render, templateNamed, templateProblems } from '../../domain/messages/render.js';
import { sampleVariables } from '../../domain/messages/sample-variables.js';
import { moneyInWords } from '../../domain/money.js';
import { anyDay, buy, noon, planOf, rolling, SEEDED } from './terms.js';

const LONG_AGO = new Date(0);
const rulesOf = (plan) => reviseRules([], remindersOf(planOf(plan)), LONG_AGO);
const ada = { id: 'ada', email: 'ada@example.org', mailStop: null, since: null };

test('the default reminders of a yearly plan go out at 09:00 local time', () => {
  const [term] = buy([], {}, '2026-07-21');
  expect(
    occasionsOf(term, rulesOf({}), '09:00').map(({ template, dueAt, label }) => [
      template,
      dueAt.toISOString(),
      label,
    ]),
  ).toEqual([
    ['renew-soon', '2027-06-21T23:00:00.000Z', 'reminder: 28 days before the end'],
    ['renew-now', '2027-07-12T23:00:00.000Z', 'reminder: 7 days before the end'],
    ['in-grace', '2027-07-26T23:00:00.000Z', 'reminder: 7 days after the end'],
    ['last-chance', '2027-09-10T23:00:00.000Z', 'reminder: 7 days before the cutoff'],
    ['expired', '2027-09-18T14:00:00.000Z', 'cutoff: access ends'],
  ]);
});

test.each([
  [{ grace: 'P0D' }, ['renew-soon -P28D', 'renew-now -P7D']],
  [{ ...rolling('P3M'), grace: 'P14D' }, ['renew-soon -P14D', 'renew-now -P3D', 'in-grace P7D']],
  [{ ...rolling('P1M'), grace: 'P5D' }, ['renew-now -P3D', 'in-grace P1D']],
  [rolling('PT2H'), []],
  [{ term: { kind: 'lifetime' } }, []],
  [{ reminders: [] }, []],
])('the reminders of %j suit its length', (plan, expected) => {
  expect(rulesOf(plan).map(({ template, offset }) => `${template} ${offset}`)).toEqual(expected);
});

test('a rule keeps its identity when an earlier one with the same template is added', () => {
  const at = (offset) => ({ template: 'renew-now', anchor: 'end' as const, offset });
  const [old] = reviseRules([], [at('-P7D')], LONG_AGO);
  const [added, kept] = reviseRules([old], [at('-P28D'), at('-P7D')], noon('2027-01-01'));
  expect(kept).toEqual(old);
  expect(added.key).not.toBe(old.key);
});

test('whenever a term is looked at, at most one message is overdue, and none from before it existed', () => {
  fc.assert(
    fc.property(anyDay, anyDay, (created, today) => {
      const term = { ...buy([], {}, '2027-07-21')[0], createdAt: noon(created) };
      const now = noon(today);
      const planned = planMessages({
        term,
        occasions: occasionsOf(term, rulesOf({}), '09:00'),
        recipients: [ada],
        onRecord: [],
        now,
      });
      const scheduled = planned.filter(({ state }) => state === 'scheduled');
      expect(planned).toHaveLength(5);
      expect(scheduled.filter(({ dueAt }) => dueAt <= now).length).toBeLessThanOrEqual(1);
      expect(scheduled.filter(({ dueAt }) => dueAt < term.createdAt)).toEqual([]);
    }),
    SEEDED,
  );
});

describe('templates', () => {
  const hostile = {
    name: '<script>alert(1)</script> {{ plan.code }}\r\nBcc: eve@example.org',
    email: null,
    number: 1,
  };
  const variables = { ...sampleVariables(), recipient: hostile, member: hostile };

  test.each(DEFAULT_TEMPLATES.map(({ code }) => code))('%s keeps a name as text', (code) => {
    const template = templateNamed(BLANK_CONFIG, code);
    expect(templateProblems(template)).toEqual([]);
    const { text, html } = render(template, variables);
    expect(text).toContain('<script>alert(1)</script> {{ plan.code }}');
    expect(html).not.toContain('<script>');
  });

  test("a club's own template escapes in HTML, and cannot start a header", () => {
    const letter = render(
      {
        code: 'own',
        subject: 'For {{ member.name }}',
        text: 'x',
        html: '<b>{{ member.name }}</b>',
      },
      variables,
    );
    expect(letter.subject).toBe(
      'For <script>alert(1)</script> {{ plan.code }} Bcc: eve@example.org',
    );
    expect(letter.html).toMatch(/^<b>&lt;script&gt;/);
  });

  test.each([
    ['{{ member.nmae }}', /undefined variable: member.nmae/],
    ['{% if %}', /not closed|invalid/],
    ['{% include "package.json" %}', /ENOENT|Failed to lookup/],
    ['{% for i in (1..100000000) %}x{% endfor %}', /limit exceeded/],
  ])('%s is refused when it is saved', (text, message) => {
    expect(templateProblems({ code: 'own', subject: 'x', text })).toEqual([
      { part: 'text', message: expect.stringMatching(message) },
    ]);
  });
});

test("amounts follow Stripe's minor units", () => {
  const words = ['usd', 'jpy', 'isk', 'kwd'].map((currency) =>
    moneyInWords(12000, currency).replace(/\s/, ' '),
  );
  expect(words).toEqual(['$120.00', '¥12,000', 'ISK 120', 'KWD 12.000']);
});
