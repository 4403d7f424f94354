import { z } from 'zod';
import { dayBefore, endOfDay } from '../../domain/calendar.js';
import { code, day, parseInput, text } from '../../domain/fields.js';
import type { Scope } from '../../domain/callers/permissions.js';
import { MAX_SEATS } from '../../domain/seats/kinds.js';
import { addManager, removeManager } from '../../ledger/memberships/managers.js';
import { seatMember } from '../../ledger/seats/claim-seat.js';
import { resizeSeats } from '../../ledger/seats/resize-seats.js';
import { setAutoRenewal } from '../../ledger/subscriptions/auto-renewal.js';
import { cancelTerm } from '../../ledger/terms/cancel-term.js';
import { changePlan } from '../../ledger/terms/change-plan.js';
import { editTerm, type TermEdit } from '../../ledger/terms/edit-term.js';
import { extendTerm } from '../../ledger/terms/extend-term.js';
import { previewEdit } from '../../ledger/terms/preview-edit.js';
import { restoreTerm } from '../../ledger/terms/restore-term.js';
import { findTerm, type StoredTerm } from '../../ledger/records/term.js';
import { count, reason } from '../../api/http/inputs.js';
import { changeSubscription } from '../../billing/selling.js';
import { money } from '../frame/inputs.js';
import { action, type Guarded, type Page, type Values, type Visit } from '../frame/page.js';
import { seatActions } from '../parts/seats.js';
import { memberNamedIn } from './find-by-typing.js';
import { Preview } from './term-forms.js';
import { aboutTerm, drawTerm, termPage } from './term.js';

const revision = count(0, 2 ** 31 - 1).optional();

function onTerm(
  name: string,
  scope: Scope,
  work: (visit: Visit, term: StoredTerm) => Promise<string>,
  about: Guarded['about'] = aboutTerm,
): Page {
  return action(
    { path: `/admin/terms/:id/${name}`, need: { scope }, about, on: termPage },
    async (visit) => {
      const term = await findTerm(visit.reading, visit.param('id'));
      return { to: `/admin/terms/${term.id}`, notice: await work(visit, term) };
    },
  );
}

function editIn(form: Values, { cutoffAt, cutoffSet, timeZone }: StoredTerm): TermEdit {
  const { cutoffAt: graceDay, ...edit } = parseInput(
    z.object({
      firstDay: day,
      lastDay: day.nullable().default(null),
      cutoffAt: day.optional(),
      revision,
      reason,
    }),
    form,
  );
  // A cutoff that was set to an instant stays there while its day is left alone.
  const unmoved = cutoffSet && cutoffAt && dayBefore(cutoffAt, timeZone) === graceDay;
  return { ...edit, cutoffAt: unmoved ? cutoffAt : graceDay ? endOfDay(graceDay, timeZone) : null };
}

export const termPages: Page[] = [
  termPage,
  ...seatActions('/admin', termPage),

  action(
    {
      path: '/admin/terms/:id/preview',
      need: { scope: 'terms:write' },
      about: aboutTerm,
      on: termPage,
    },
    async (visit) => {
      const term = await findTerm(visit.reading, visit.param('id'));
      return drawTerm(
        visit,
        <Preview
          preview={await previewEdit(visit.reading, term.id, editIn(visit.form, term))}
          form={visit.form}
        />,
      );
    },
  ),

  onTerm('dates', 'terms:write', async ({ form, write }, term) => {
    await write((change) => editTerm(change, term.id, editIn(form, term)));
    return 'The dates were saved, and the timers moved.';
  }),

  onTerm(
    'notes',
    'terms:write',
    async ({ form, write }, { id }) => {
      const edit = parseInput(
        z.object({
          notes: text(10_000).nullable().default(null),
          chapter: code.nullable().default(null),
          revision,
        }),
        form,
      );
      await write((change) => editTerm(change, id, edit));
      return 'Saved.';
    },
    ({ param, form }) => ({ term: param('id'), place: { chapter: form.chapter ?? null } }),
  ),

  onTerm('extend', 'terms:write', async ({ form, write }, { id }) => {
    await write((change) =>
      extendTerm(change, id, parseInput(z.object({ months: count(1, 1200), reason }), form)),
    );
    return 'The term was extended.';
  }),

  onTerm('cancel', 'terms:write', async ({ form, write }, { id }) => {
    await write((change) =>
      cancelTerm(
        change,
        id,
        parseInput(z.object({ when: z.enum(['now', 'at-end']), reason }), form),
      ),
    );
    return 'The term was cancelled. You can undo this.';
  }),

  onTerm('restore', 'terms:write', async ({ form, write }, { id }) => {
    await write((change) => restoreTerm(change, id, parseInput(z.object({ reason }), form)));
    return 'The cancellation was undone.';
  }),

  onTerm('auto-renewal', 'terms:write', async ({ form, write }, { id }) => {
    await write((change) => setAutoRenewal(change, id, !!form.on));
    return `Auto-renewal is ${form.on ? 'on' : 'off'}.`;
  }),

  onTerm(
    'plan',
    'payments:write',
    async ({ form, write, reading, services, caller }, { id, billedUntil }) => {
      const amount = money(reading.config.organisation.currency).optional();
      const request = parseInput(
        z.object({ plan: code, when: z.enum(['now', 'at-renewal']).optional(), amount }),
        form,
      );
      if (billedUntil) {
        await changeSubscription(services, caller.actor, id, request);
        return 'Stripe has the change. The term follows in a moment.';
      }
      const { term } = await write((change) => changePlan(change, id, request));
      return term.nextPlanCode ? 'The plan changes at the next renewal.' : 'The plan was changed.';
    },
  ),

  onTerm('managers', 'members:write', async (visit, { membershipId }) => {
    const { id } = await memberNamedIn(visit, 'manager');
    await visit.write((change) => addManager(change, membershipId, id));
    return 'They now manage this membership too.';
  }),

  onTerm('managers/remove', 'members:write', async ({ form, write }, { membershipId }) => {
    await write((change) => removeManager(change, membershipId, form.manager ?? ''));
    return 'They no longer manage this membership.';
  }),

  onTerm(
    'assign',
    'seats:write',
    async (visit) => {
      const { id } = await memberNamedIn(visit, 'member');
      await visit.write((change) => seatMember(change, visit.form.seat ?? '', id));
      return 'They have the seat.';
    },
    ({ param, form }) => ({ term: param('id'), seatToGive: form.seat ?? '' }),
  ),

  onTerm('seats', 'payments:write', async ({ form, write, reading }, { id }) => {
    const amount = money(reading.config.organisation.currency).optional();
    await write((change) =>
      resizeSeats(
        change,
        id,
        parseInput(z.object({ plan: code.optional(), count: count(0, MAX_SEATS), amount }), form),
      ),
    );
    return 'The number of seats was changed.';
  }),
];
