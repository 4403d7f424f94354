import { z } from 'zod';
import { aboutTerm, paymentsIfPaid } from '../../api/http/about.js';
import type { Guard, Values } from '../../api/http/guard.js';
import { count, idParams, memberName, notes, reason } from '../../api/http/inputs.js';
import { code, parseInput } from '../../domain/fields.js';
import { MAX_SEATS } from '../../domain/seats/kinds.js';
import { addManager, removeManager } from '../../ledger/memberships/managers.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { findTerm, type StoredTerm } from '../../ledger/records/term.js';
import { seatMember } from '../../ledger/seats/claim-seat.js';
import { resizeSeats } from '../../ledger/seats/resize-seats.js';
import { setAutoRenewal } from '../../ledger/subscriptions/auto-renewal.js';
import { editTerm } from '../../ledger/terms/edit-term.js';
import { extendTerm } from '../../ledger/terms/extend-term.js';
import { money, ticked } from '../frame/inputs.js';
import { action, type Page, type Visit } from '../frame/page.js';
import { seatActions, seatForm } from '../parts/seats.js';
import { memberNamedIn } from './find-by-typing.js';
import { termPage } from './term.js';

export const revision = count(0, 2 ** 31 - 1).optional();

type Params = { id: string };

/** A form of the term's page. `work` gives the notice to go back there with. */
function onTerm<Body>(
  name: string,
  guard: Guard<Params, object, Body> & { query?: never },
  work: (visit: Visit & { body: NoInfer<Body> }, term: StoredTerm) => Promise<string>,
): Page {
  return action<Params, object, Body>(
    {
      path: `/admin/terms/:id/${name}`,
      params: idParams,
      about: aboutTerm,
      on: termPage,
      ...guard,
    },
    async (visit) => {
      const term = await findTerm(visit.reading, visit.params.id);
      return { to: `/admin/terms/${term.id}`, notice: await work(visit, term) };
    },
  );
}

/** A form that also has an `amount`, which is typed in the club's currency. */
export function withAmount<Fields>(fields: z.ZodType<Fields>) {
  return (typed: Values, { config }: Reading): Fields & { amount?: number } =>
    parseInput(
      fields.and(z.object({ amount: money(config.organisation.currency).optional() })),
      typed,
    );
}

const resizeForm = withAmount(z.object({ plan: code.optional(), count: count(0, MAX_SEATS) }));

export const termPages: Page[] = [
  termPage,
  ...seatActions('/admin', termPage),

  onTerm(
    'notes',
    {
      scope: 'terms:write',
      body: z.object({
        notes: notes.nullable().default(null),
        chapter: code.nullable().default(null),
        revision,
      }),
      about: ({ params, body }) => ({ term: params.id, place: { chapter: body.chapter } }),
    },
    async ({ body, write }, { id }) => {
      await write((change) => editTerm(change, id, body));
      return 'Saved.';
    },
  ),

  onTerm(
    'extend',
    { scope: 'terms:write', body: z.object({ months: count(1, 1200), reason }) },
    async ({ body, write }, { id }) => {
      await write((change) => extendTerm(change, id, body));
      return 'The term was extended.';
    },
  ),

  onTerm(
    'auto-renewal',
    { scope: 'terms:write', body: z.object({ on: ticked }) },
    async ({ body, write }, { id }) => {
      await write((change) => setAutoRenewal(change, id, body.on));
      return `Stripe is being asked to turn auto-renewal ${body.on ? 'on' : 'off'}.`;
    },
  ),

  onTerm(
    'managers',
    {
      scope: 'members:write',
      body: (typed, reading) => memberNamedIn(reading, typed, 'manager'),
      about: ({ params, body }) => ({ term: params.id, member: body.id }),
    },
    async ({ body, write }, { membershipId }) => {
      await write((change) => addManager(change, membershipId, body.id));
      return 'They now manage this membership too.';
    },
  ),

  onTerm(
    'managers/remove',
    { scope: 'members:write', body: z.object({ manager: memberName }) },
    async ({ body, write }, { membershipId }) => {
      await write((change) => removeManager(change, membershipId, body.manager));
      return 'They no longer manage this membership.';
    },
  ),

  onTerm(
    'assign',
    {
      scope: 'seats:write',
      body: async (typed, reading) => ({
        ...parseInput(seatForm, typed),
        member: (await memberNamedIn(reading, typed, 'member')).id,
      }),
      about: ({ params, body }) => ({
        term: params.id,
        seatToGive: body.seat,
        member: body.member,
      }),
    },
    async ({ body, write }) => {
      await write((change) => seatMember(change, body.seat, body.member));
      return 'They have the seat.';
    },
  ),

  onTerm(
    'seats',
    {
      scope: 'seats:write',
      body: resizeForm,
      alsoNeeds: paymentsIfPaid,
    },
    async ({ body, write }, { id }) => {
      await write((change) => resizeSeats(change, id, body));
      return 'The number of seats was changed.';
    },
  ),
];
