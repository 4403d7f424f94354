import type { VNode } from 'preact';
import { z } from 'zod';
import type { Values } from '../../../api/http/guard.js';
import { idParams } from '../../../api/http/inputs.js';
import { ROLES, type StaffRights } from '../../../domain/callers/permissions.js';
import { email, line, parseInput } from '../../../domain/fields.js';
import { asLabel } from '../../../domain/words.js';
import { addStaff, editStaff, listStaff, removeStaff } from '../../../ledger/callers/staff.js';
import { inviteStaff } from '../../../ledger/messages/to-staff.js';
import { findStaff, type Staff } from '../../../ledger/records/staff.js';
import { usePage } from '../../frame/context.js';
import { listRequestIn, paged, ticked, tickedIn } from '../../frame/inputs.js';
import { action, page, type Page } from '../../frame/page.js';
import { Card, Fold, More, Table } from '../../parts/blocks.js';
import { Button, Field, Fields, Form, Tick } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { named } from '../../parts/values.js';

const path = '/admin/staff';
const scope = 'staff:manage';

function StaffFields({ staff }: { staff?: Staff }): VNode {
  const { chapters } = usePage().config;
  return (
    <>
      <Fields>
        {!staff && <Field name="email" label="Email" type="email" required />}
        <Field name="name" label="Name" value={staff?.name} />
        <Field
          name="role"
          label="Role"
          value={staff?.role ?? 'staff'}
          options={[
            ['owner', 'Owner: everything'],
            ['staff', 'Staff: members and payments'],
            ['read-only', 'Read-only'],
          ]}
        />
      </Fields>
      {chapters.length > 0 && (
        <fieldset>
          <legend>Only these chapters (none ticked means all)</legend>
          {chapters.map(({ code, name }) => (
            <Tick name={`chapter:${code}`} label={name} on={staff?.chapters.includes(code)} />
          ))}
        </fieldset>
      )}
      <Tick
        name="managesGrants"
        label="May change grants and permissions"
        on={staff?.managesGrants}
        hint="This lets them raise their own access."
      />
    </>
  );
}

function rightsIn(form: Values): StaffRights & { name: string | null } {
  const rights = parseInput(
    z.object({
      name: line(200).nullable().default(null),
      role: z.enum(ROLES),
      managesGrants: ticked,
    }),
    form,
  );
  return { ...rights, chapters: tickedIn(form, 'chapter') };
}

const list = page({ path, scope, query: paged }, async ({ reading, query }) => {
  const { data, nextCursor } = await listStaff(reading, listRequestIn(query, 'oldest'));
  return (
    <Console title="Staff" lead="Who can sign in to this console.">
      <Card>
        <Table
          rows={data}
          empty="Nobody yet."
          columns={{
            Who: ({ id, name, email }) => (
              <>
                <a href={`${path}/${id}`}>{name ?? email}</a>
                <small>{name && email}</small>
              </>
            ),
            Role: ({ role, managesGrants }) => (
              <>
                {asLabel(role)}
                {managesGrants && <small>Manages grants</small>}
              </>
            ),
            Chapters: ({ chapters }) =>
              chapters.map((code) => named(reading.config.chapters, code)).join(', ') || 'All',
          }}
        />
        <More cursor={nextCursor} />
        <Fold title="Add someone" action={path}>
          <Form action={path} submit="Add them">
            <StaffFields />
          </Form>
        </Fold>
      </Card>
    </Console>
  );
});

const one = page({ path: `${path}/:id`, scope, params: idParams }, async ({ reading, params }) => {
  const staff = await findStaff(reading, params.id);
  return (
    <Console
      title={staff.name ?? staff.email}
      lead={staff.name && staff.email}
      actions={
        <Button action={`${path}/${staff.id}/remove`} look="danger">
          Remove from the staff
        </Button>
      }
    >
      <Card>
        <Form action={`${path}/${staff.id}`} submit="Save">
          <StaffFields staff={staff} />
        </Form>
      </Card>
    </Console>
  );
});

export const staffPages: Page[] = [
  list,
  action(
    {
      path,
      scope,
      body: (typed) => ({ ...rightsIn(typed), ...parseInput(z.object({ email }), typed) }),
      on: list,
    },
    async ({ body, write, caller, services }) => {
      await write(async (change) => {
        await addStaff(change, caller, body);
        await inviteStaff(change, body.email, services.publicUrl);
      });
      const told = services.sendsMail ? 'An invitation is on its way. ' : '';
      return { to: path, notice: `${told}They can now sign in at ${services.publicUrl}/admin.` };
    },
  ),
  one,
  action(
    { path: one.path, scope, params: idParams, body: rightsIn, on: one },
    async ({ body, write, caller, params }) => {
      await write((change) => editStaff(change, caller, { staff: params.id, edit: body }));
      return { to: path, notice: 'Saved.' };
    },
  ),
  action(
    { path: `${one.path}/remove`, scope, params: idParams, on: one },
    async ({ write, caller, params }) => {
      await write((change) => removeStaff(change, caller, params.id));
      return { to: path, notice: 'They were removed, and signed out.' };
    },
  ),
];
