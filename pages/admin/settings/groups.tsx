import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../../api/http/about.js';
import type { Values } from '../../../api/http/guard.js';
import type { Config, Grant } from '../../../domain/config/config.js';
import { code, line } from '../../../domain/fields.js';
import { Refusal } from '../../../domain/refusal.js';
import { changeConfig } from '../../../ledger/config/change-config.js';
import { withGrant, withoutGrant, type Affected } from '../../../ledger/groups/grants.js';
import { nameOf } from '../../../ledger/reports/names.js';
import { mayEverywhere, usePage } from '../../frame/context.js';
import { codeParams, linesIn, setting, ticked } from '../../frame/inputs.js';
import { action, address, page, type Page, type Redirect, type Visit } from '../../frame/page.js';
import { Badge, Card, Fold, Note, Table } from '../../parts/blocks.js';
import { Button, choices, Confirmation, Field, Fields, Form, Tick } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { counted, named } from '../../parts/values.js';
import { editConfig, EDITING, withEntry, withoutEntry } from './edit-config.js';
import { CodeField, codeOfNew } from './entries.js';

const path = '/admin/groups';
const looking = { scope: 'groups:read', about: aboutWhatIsVisible } as const;

function asForm({ plan, group, name, enabled, trials, grace }: Grant): Values {
  const box = (on: boolean): string | undefined => (on ? 'on' : undefined);
  return { plan, group, name, enabled: box(enabled), trials: box(trials), grace: box(grace) };
}

function draw({ reading: { config }, caller }: Visit, affected?: Affected[]): VNode {
  const { groups, grants, plans } = config;
  const [edits, grantsToo] = [
    mayEverywhere(caller, 'config:write'),
    mayEverywhere(caller, 'grants:manage'),
  ];
  return (
    <Console
      title="Groups and grants"
      lead="A group carries permissions that your site can ask about. A grant puts a plan's members in a group."
    >
      {affected && (
        <Card title="Not saved yet: who is affected">
          {affected.length === 0 && <p>Nobody gains or loses a group today.</p>}
          {affected.map(({ group, change, count, members }) => (
            <p>
              <strong>
                {counted(count, 'member')} would {change} {named(groups, group)}
              </strong>
              : {members.map(nameOf).join(', ')}
              {count > members.length && ' and others'}.
            </p>
          ))}
          <Confirmation
            action={`${path}/grant`}
            hidden={{ confirmed: 'yes' }}
            submit="Confirm"
            back={path}
          />
        </Card>
      )}
      <Card title="Groups">
        <Table
          rows={groups}
          empty="No groups yet. You need one only if a website or another system asks Tenure who may do what."
          columns={{
            Group: ({ code, name }) => (edits ? <a href={`${path}/edit/${code}`}>{name}</a> : name),
            Code: ({ code }) => <code>{code}</code>,
            Permissions: ({ permissions }) => permissions.join(', '),
          }}
        />
        {edits && (
          <Fold title="Add a group" action={path}>
            <Form action={path} submit="Add the group">
              <GroupFields />
            </Form>
          </Fold>
        )}
      </Card>
      <Card title="Grants">
        <Table
          rows={grants}
          empty="No grants, so no plan gives any group."
          columns={{
            Plan: ({ plan, name }) => (
              <>
                {named(plans, plan)}
                <small>{name}</small>
              </>
            ),
            Gives: ({ group, trials, grace }) => (
              <>
                {named(groups, group)}
                <small>
                  {[!trials && 'Not on trial', !grace && 'Not in grace']
                    .filter(Boolean)
                    .join(' · ')}
                </small>
              </>
            ),
            State: ({ enabled }) => (
              <Badge tone={enabled ? 'good' : 'quiet'}>{enabled ? 'On' : 'Off'}</Badge>
            ),
            '>':
              grantsToo &&
              ((grant) => (
                <div class="row">
                  <a
                    class="button plain"
                    href={address(path, { plan: grant.plan, group: grant.group })}
                  >
                    Change
                  </a>
                  <Button
                    action={`${path}/grant`}
                    hidden={asForm({ ...grant, enabled: !grant.enabled })}
                  >
                    Switch {grant.enabled ? 'off' : 'on'}
                  </Button>
                  <Button action={`${path}/grant`} hidden={{ ...asForm(grant), remove: 'yes' }}>
                    Delete
                  </Button>
                </div>
              )),
          }}
        />
        {!grantsToo && edits && (
          <Note tone="info">
            Changing grants and permissions is a right of its own. An owner can switch it on under{' '}
            <a href="/admin/staff">Staff</a>.
          </Note>
        )}
        {grantsToo && groups.length > 0 && <GrantForm isPreviewed={!!affected} />}
      </Card>
    </Console>
  );
}

function GrantForm({ isPreviewed }: { isPreviewed: boolean }): VNode {
  const { config, query } = usePage();
  const grant = config.grants.find(
    ({ plan, group }) => plan === query.plan && group === query.group,
  );
  const action = `${path}/grant`;
  return (
    <Fold title="Add or change a grant" action={isPreviewed ? undefined : action} open={!!grant}>
      <Form action={action} submit="See who is affected">
        <Fields>
          <Field
            name="plan"
            label="Members of the plan"
            value={grant?.plan}
            options={choices(config.plans.filter(({ code }) => !grant || code === grant.plan))}
          />
          <Field
            name="group"
            label="Get the group"
            value={grant?.group}
            options={choices(config.groups.filter(({ code }) => !grant || code === grant.group))}
          />
          <Field name="name" label="Name of the grant" value={grant?.name} hint="Optional." />
        </Fields>
        <Tick name="enabled" label="Switched on" on={grant?.enabled ?? true} />
        <Tick name="trials" label="Also during a trial" on={grant?.trials ?? true} />
        <Tick name="grace" label="Also during grace" on={grant?.grace ?? true} />
      </Form>
    </Fold>
  );
}

function GroupFields({ group }: { group?: Config['groups'][number] }): VNode {
  return (
    <>
      <Fields>
        <Field name="name" label="Name" value={group?.name} required />
        {!group && <CodeField />}
      </Fields>
      <Field
        name="permissions"
        label="Permissions"
        rows={3}
        value={group?.permissions.join('\n')}
        hint="One a line, such as lessons.read."
      />
    </>
  );
}

const groupForm = z.object({ newCode: setting, name: setting, permissions: setting });

async function saveGroup(
  visit: Visit & { body: z.output<typeof groupForm> },
  code?: string,
): Promise<Redirect> {
  const { newCode, name, permissions } = visit.body;
  await editConfig(visit, ({ groups }) => ({
    groups: withEntry(groups, {
      code: code ?? codeOfNew(newCode, name, groups),
      name,
      permissions: linesIn(permissions),
    }),
  }));
  return { to: path, notice: 'The group was saved.' };
}

const list = page({ path, ...looking }, (visit) => draw(visit));

const one = page(
  { path: `${path}/edit/:code`, ...EDITING, params: codeParams },
  ({ reading, params }) => {
    const group = reading.config.groups.find(({ code }) => code === params.code);
    if (!group) throw Refusal.missing('group', params.code);
    const here = `${path}/edit/${group.code}`;
    return (
      <Console
        title={group.name}
        actions={
          <Button action={`${here}/remove`} look="danger">
            Delete the group
          </Button>
        }
      >
        <Card>
          <Form action={here} submit="Save the group">
            <GroupFields group={group} />
          </Form>
        </Card>
      </Console>
    );
  },
);

const grantForm = z.object({
  plan: code,
  group: code,
  name: line(200).optional(),
  enabled: ticked,
  trials: ticked,
  grace: ticked,
  remove: ticked,
  confirmed: ticked,
});

export const groupPages: Page[] = [
  list,
  action({ path, ...EDITING, body: groupForm, on: list }, (visit) => saveGroup(visit)),
  one,
  action({ path: one.path, ...EDITING, params: codeParams, body: groupForm, on: one }, (visit) =>
    saveGroup(visit, visit.params.code),
  ),
  action({ path: `${one.path}/remove`, ...EDITING, params: codeParams, on: one }, async (visit) => {
    await editConfig(visit, ({ groups, grants }) => {
      if (grants.some(({ group }) => group === visit.params.code))
        throw new Refusal('conflict', 'group_in_use', 'Delete the grants of this group first.');
      return { groups: withoutEntry(groups, visit.params.code) };
    });
    return { to: path, notice: 'The group was deleted.' };
  }),

  action(
    { path: `${path}/grant`, scope: 'grants:manage', body: grantForm, on: list },
    async (visit) => {
      const { services, caller } = visit;
      const { remove, confirmed, ...typed } = visit.body;
      // A name that was left blank is taken away.
      const grant = { name: undefined, ...typed };
      const edit = (config: Config): Config => (remove ? withoutGrant : withGrant)(config, grant);
      const { affected = [] } = await changeConfig(services.ledger, caller, {
        edit,
        dryRun: !confirmed,
      });
      return confirmed ? { to: path, notice: 'The grants were saved.' } : draw(visit, affected);
    },
  ),
];
