import type { VNode } from 'preact';
import type { Member } from '../../ledger/records/member.js';
import { may, usePage } from '../frame/context.js';
import { Fold } from '../parts/blocks.js';
import { Field, Form, Tick } from '../parts/form.js';
import { LeavingForm } from './leaving.js';
import { MemberFields } from './member-form.js';

export function MemberTools({
  member,
  contact,
}: {
  member: Member;
  contact: Member | null;
}): VNode {
  const { caller } = usePage();
  const path = `/admin/members/${member.id}`;
  return (
    <div class="tools">
      {may(caller, 'members:write') && !member.erasedAt && (
        <>
          <Fold title="Edit details" action={path}>
            <Form action={path} submit="Save details">
              <MemberFields member={member} contact={contact} />
              <Tick name="reminders" label="Send renewal reminders" on={!member.mailStop} />
              <input type="hidden" name="hadAnnouncements" value={String(member.announcements)} />
              <Tick name="announcements" label="Send announcements" on={member.announcements} />
            </Form>
          </Fold>
          <LeavingForm member={member} />
          <Fold title="Merge a duplicate" action={`${path}/merge`}>
            <Form action={`${path}/merge`} submit="Merge for good" look="danger">
              <Field
                name="duplicate"
                label="The duplicate's email or member number"
                required
                hint="Its terms, payments and mail move to this member. This cannot be undone."
              />
            </Form>
          </Fold>
        </>
      )}
      <Fold title="Personal data" action={`${path}/erase`}>
        <p>
          <a href={`${path}/data.json`}>Download everything on record</a>
        </p>
        {may(caller, 'members:erase') && (
          <Form action={`${path}/erase`} submit="Erase this person" look="danger">
            <Tick
              name="sure"
              label="I understand that their name, email, details, notes and mail go for good"
              hint="Payments and dates stay, for the books."
              required
            />
          </Form>
        )}
      </Fold>
    </div>
  );
}
