// A contact seats someone of their household, who needs no email and no link.
import type { VNode } from 'preact';
import { id, idParams } from '../../api/http/inputs.js';
import { line } from '../../domain/fields.js';
import { addToHousehold } from '../../ledger/members/own-details.js';
import type { Member } from '../../ledger/records/member.js';
import { nameOf } from '../../ledger/reports/names.js';
import { seatMember } from '../../ledger/seats/claim-seat.js';
import { usePage } from '../frame/context.js';
import { action, FOR_MEMBERS, type Page } from '../frame/page.js';
import { Fold } from '../parts/blocks.js';
import { Field, Fields, Form } from '../parts/form.js';
import { seatForm } from '../parts/seats.js';

interface Props {
  path: string;
  free: [string, string][];
  household: Member[];
}

export function SeatByName({ path, free, household }: Props): VNode {
  const { t } = usePage();
  const action = `${path}/seat`;
  return (
    <>
      {free.length > 0 && (
        <Fold title={t('seats.give')} action={action} open>
          <Form action={action} submit={t('seats.giveSubmit')}>
            <Fields>
              {household.length > 0 && (
                <Field
                  name="member"
                  label={t('label.who')}
                  options={[
                    ...household.map((each) => [each.id, nameOf(each)] as const),
                    ['', t('seats.someoneNew')],
                  ]}
                />
              )}
              <Field
                name="name"
                label={household.length > 0 ? t('seats.newName') : t('seats.theirName')}
                hint={t('seats.noEmail')}
              />
              <Field name="seat" label={t('seats.which')} options={free} />
            </Fields>
          </Form>
        </Fold>
      )}
    </>
  );
}

export function seatByName(on: Page): Page {
  return action(
    {
      path: '/account/terms/:id/seat',
      ...FOR_MEMBERS,
      params: idParams,
      body: seatForm.extend({ member: id.optional(), name: line(200).optional() }),
      about: ({ params, body }) => ({
        term: params.id,
        seatToGive: body.seat,
        member: body.member,
      }),
      on,
    },
    async ({ t, body: { seat, member, name }, caller, write }) => {
      const { termId } = await write(async (change) => {
        const who =
          member && !name
            ? member
            : (await addToHousehold(change, caller.memberId ?? '', { name })).id;
        return seatMember(change, seat, who, 'Seated by their contact');
      });
      return { to: `/account/terms/${termId}`, notice: t('seats.given') };
    },
  );
}
