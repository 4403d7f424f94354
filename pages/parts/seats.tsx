// A term's seats, for staff and for the member who hands them out.
import type { VNode } from 'preact';
import { z } from 'zod';
import type { Input } from '../../api/http/guard.js';
import { idParams } from '../../api/http/inputs.js';
import { seatViews, type SeatView } from '../../api/http/views/seat.js';
import { email, line } from '../../domain/fields.js';
import { nameOf } from '../../ledger/reports/names.js';
import { inviteToSeat } from '../../ledger/seats/invite-to-seat.js';
import { listSeats } from '../../ledger/seats/list-seats.js';
import { releaseSeat } from '../../ledger/seats/release-seat.js';
import { may } from '../frame/context.js';
import { listRequestIn } from '../frame/inputs.js';
import { action, type Page, type Visit } from '../frame/page.js';
import { Card, Fold, More, Table } from './blocks.js';
import { Button, Field, Fields, Form } from './form.js';
import { named, OnDay, State } from './values.js';

type Base = '/admin' | '/account';

/** `more` adds forms that need the free seats, one of each kind. */
export async function seatsCard(
  visit: Visit & { query: { cursor?: string } },
  base: Base,
  term: string,
  more?: (free: [string, string][]) => VNode,
): Promise<VNode | null> {
  const { t, reading, caller, query, services } = visit;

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
      {invited && t('seats.invited', { email: invited.email })}
      {link && (
        <details>
          <summary>{t('seats.link')}</summary>
          <code class="secret">{link}</code>
        </details>
      )}
    </>
  );
  return (
    <Card title={t('seats.title')}>
      <Table
        rows={seats}
        empty={t('seats.none')}
        columns={{
          [t('label.seat')]: ({ plan, days }) => (
            <>
              {named(plans, plan)}
              {days && <small>{t('seats.days', { days })}</small>}
            </>
          ),
          [t('label.state')]: ({ status, acceptedAt }) => (
            <>
              <State of={status} />
              {acceptedAt && (
                <small>
                  <OnDay day={new Date(acceptedAt)} />
                </small>
              )}
            </>
          ),
          [t('label.who')]: who,
          '>':
            gives &&
            (({ id, member, invited }) =>
              (member ?? invited) && (
                <Button action={`${path}/release`} hidden={{ seat: id }}>
                  {t('seats.release')}
                </Button>
              )),
        }}
      />
      <More cursor={nextCursor} path={path} />
      {gives && free.length > 0 && (
        <Fold title={t('seats.invite')} action={`${path}/invite`} open={!caller.role}>
          <Form action={`${path}/invite`} submit={t('seats.send')}>
            <Fields>
              <Field name="email" label={t('seats.theirEmail')} type="email" required />
              <Field name="seat" label={t('seats.kind')} options={free} />
            </Fields>
          </Form>
        </Fold>
      )}
      {gives && more?.(free)}
    </Card>
  );
}

export const seatForm = z.object({ seat: line(255) });

export function seatActions(base: Base, on: Page): Page[] {
  const guard = {
    scope: 'seats:write',
    own: true,
    params: idParams,
    about: ({ params, body }: Input<{ id: string }, object, { seat: string }>) => ({
      term: params.id,
      seatToGive: body.seat,
    }),
    on,
  } as const;
  return [
    action(
      { ...guard, path: `${base}/terms/:id/invite`, body: seatForm.extend({ email }) },
      async ({ t, body, write }) => {
        const { termId } = await write((change) => inviteToSeat(change, body.seat, body));
        return {
          to: `${base}/terms/${termId}`,
          notice: t('seats.sent', body),
        };
      },
    ),
    action(
      { ...guard, path: `${base}/terms/:id/release`, body: seatForm },
      async ({ t, body, write }) => {
        const { termId } = await write((change) => releaseSeat(change, body.seat));
        return {
          to: `${base}/terms/${termId}`,
          notice: t('seats.released'),
        };
      },
    ),
  ];
}
