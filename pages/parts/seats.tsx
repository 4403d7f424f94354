// A term's seats, for staff and for the member who hands them out.
import type { VNode } from 'preact';
import { z } from 'zod';
import { email, parseInput } from '../../domain/fields.js';
import { nameOf } from '../../ledger/reports/names.js';
import { inviteToSeat } from '../../ledger/seats/invite-to-seat.js';
import { listSeats } from '../../ledger/seats/list-seats.js';
import { releaseSeat } from '../../ledger/seats/release-seat.js';
import { findSeat } from '../../ledger/records/seat.js';
import { seatViews, type SeatView } from '../../api/http/views/seat.js';
import { listRequestIn } from '../frame/inputs.js';
import { action, type Page, type Visit } from '../frame/page.js';
import { may } from '../frame/context.js';
import { Card, Fold, More, Table } from './blocks.js';
import { Button, Field, Fields, Form } from './form.js';
import { named, OnDay, State } from './values.js';

type Base = '/admin' | '/account';

/** `more` adds forms that need the free seats, one of each kind. */
export async function seatsCard(
  visit: Visit,
  base: Base,
  more?: (free: [string, string][]) => VNode,
): Promise<VNode | null> {
  const { reading, caller, query, services } = visit;
  const term = visit.param('id');
  const path = `${base}/terms/${term}`;
  const { plans } = reading.config;
  const { data, nextCursor } = await listSeats(reading, { term }, listRequestIn(query, 'oldest'));
  if (data.length === 0) return null;
  const seats = (await seatViews(reading, data, services.publicUrl)).filter(
    ({ status }) => status !== 'canceled',
  );
  const { data: unused } = await listSeats(reading, { term, status: 'created' }, { limit: 500 });
  const kinds = new Map(
    unused
      .filter(({ invitedId }) => !invitedId)
      .toReversed()
      .map((seat) => [seat.planCode, seat.id]),
  );
  const free = [...kinds].map(([plan, id]): [string, string] => [id, named(plans, plan)]);
  const gives = !!caller.memberId || may(caller, 'seats:write');

  const who = ({ member, invited, link }: SeatView): VNode => (
    <>
      {member &&
        (caller.role ? (
          <a href={`/admin/members/${member.id}`}>{nameOf(member)}</a>
        ) : (
          nameOf(member)
        ))}
      {invited && `Invited: ${invited.email}`}
      {link && (
        <details>
          <summary>Link to share</summary>
          <code class="secret">{link}</code>
        </details>
      )}
    </>
  );
  return (
    <Card title="Seats">
      <Table
        rows={seats}
        empty="No seats on this page are in use."
        columns={{
          Seat: ({ plan, days }) => (
            <>
              {named(plans, plan)}
              {days && <small>{days} days from when it is taken</small>}
            </>
          ),
          State: ({ status, acceptedAt }) => (
            <>
              <State of={status} />
              {acceptedAt && (
                <small>
                  <OnDay day={new Date(acceptedAt)} />
                </small>
              )}
            </>
          ),
          Who: who,
          '>':
            gives &&
            (({ id, member, invited }) =>
              (member ?? invited) && (
                <Button action={`${path}/release`} hidden={{ seat: id }}>
                  Release
                </Button>
              )),
        }}
      />
      <More cursor={nextCursor} path={path} />
      {gives && free.length > 0 && (
        <Fold title="Invite someone by email" action={`${path}/invite`} open={!caller.role}>
          <Form action={`${path}/invite`} submit="Send the invitation">
            <Fields>
              <Field name="email" label="Their email" type="email" required />
              <Field name="seat" label="Kind of seat" options={free} />
            </Fields>
          </Form>
        </Fold>
      )}
      {gives && more?.(free)}
    </Card>
  );
}

export function seatActions(base: Base, on: Page): Page[] {
  const guard = {
    on,
    need: { scope: 'seats:write', own: true },
    about: ({ form }: Visit) => ({ seatToGive: form.seat ?? '' }),
  } as const;
  return [
    action({ ...guard, path: `${base}/terms/:id/invite` }, async ({ form, write }) => {
      const invitation = parseInput(z.object({ email }), form);
      const { termId } = await write((change) => inviteToSeat(change, form.seat ?? '', invitation));
      return {
        to: `${base}/terms/${termId}`,
        notice: `An invitation is on its way to ${invitation.email}.`,
      };
    }),
    action({ ...guard, path: `${base}/terms/:id/release` }, async ({ form, write, reading }) => {
      const { id, termId } = await findSeat(reading, form.seat ?? '');
      await write((change) => releaseSeat(change, id));
      return { to: `${base}/terms/${termId}`, notice: 'The seat is free again, with a new link.' };
    }),
  ];
}
