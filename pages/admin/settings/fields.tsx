import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../../api/http/about.js';
import type { Values } from '../../../api/http/guard.js';
import type { Config } from '../../../domain/config/config.js';
import { allFieldsOf, type Field as ClubField } from '../../../domain/config/field.js';
import { parseInput } from '../../../domain/fields.js';
import { Refusal } from '../../../domain/refusal.js';
import { fieldsWithValues } from '../../../ledger/members/fields.js';
import { mayEverywhere, usePage } from '../../frame/context.js';
import { codeParams, linesIn, setting, ticked, tickedIn } from '../../frame/inputs.js';
import { action, page, type Page } from '../../frame/page.js';
import { Badge, Card, Table } from '../../parts/blocks.js';
import { Field, Fields, Form, Tick } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { named } from '../../parts/values.js';
import { editConfig, EDITING, LOOKING, withEntry, withoutEntry } from './edit-config.js';
import { CodeField, codeOfNew, isBuiltInField, MoveUp, moveUpAction, Remove } from './entries.js';

const TYPES: Record<ClubField['type'], string> = {
  ...{ text: 'A line of text', longText: 'Several lines', number: 'A number', date: 'A date' },
  ...{ yesNo: 'Yes or no', choice: 'One of a list', email: 'An email', phone: 'A phone number' },
};
const ACCESS: Record<ClubField['access'], string> = {
  staff: 'Only staff see it',
  read: 'The member sees it',
  edit: 'The member can change it',
};

const path = '/admin/fields';

function ownFields({ fields }: Config): string[] {
  return fields.filter((field) => !isBuiltInField(field)).map(({ code }) => code);
}

const list = page(
  { path, ...LOOKING, about: aboutWhatIsVisible },
  ({ reading: { config }, caller }) => (
    <Console
      title="Fields"
      lead="What the club keeps about each member."
      actions={
        mayEverywhere(caller, 'config:write') && (
          <a class="button" href="/admin/new-field">
            Add a field
          </a>
        )
      }
    >
      <Card>
        <Table
          rows={allFieldsOf(config)}
          empty=""
          columns={{
            Field: ({ code, label, enabled, required }) => (
              <>
                <a href={`${path}/${code}`}>{label}</a>{' '}
                {!enabled && <Badge tone="quiet">Off</Badge>}
                {required && <small>Required</small>}
              </>
            ),
            Holds: ({ type }) => TYPES[type],
            Who: ({ access }) => ACCESS[access],
            'Asked on': ({ plans }) =>
              plans.map((code) => named(config.plans, code)).join(', ') || 'Every plan',
            '>':
              mayEverywhere(caller, 'config:write') &&
              ownFields(config).length > 1 &&
              (({ code }) =>
                ownFields(config).indexOf(code) > 0 && <MoveUp list={path} code={code} />),
          }}
        />
      </Card>
    </Console>
  ),
);

function fieldNamed(config: Config, code: string): ClubField {
  const field = allFieldsOf(config).find((each) => each.code === code);
  if (!field) throw Refusal.missing('field', code);
  return field;
}

function FieldForm({ field }: { field?: ClubField }): VNode {
  const { config, caller } = usePage();
  return (
    <Form submit={mayEverywhere(caller, 'config:write') ? 'Save the field' : undefined}>
      <Fields>
        <Field name="label" label="Label" value={field?.label} required />
        <Field name="type" label="It holds" value={field?.type} options={Object.entries(TYPES)} />
        <Field
          name="access"
          label="Who sees it"
          value={field?.access}
          options={Object.entries(ACCESS)}
        />
        <Field
          name="choices"
          label="Choices"
          rows={3}
          value={field?.choices.join('\n')}
          hint="For one of a list: one a line."
        />
        {!field && <CodeField />}
      </Fields>
      <Tick
        name="required"
        label="Required"
        on={field?.required}
        hint="Members must fill it in, and nobody can blank it."
      />
      <Tick
        name="enabled"
        label="In use"
        on={field?.enabled ?? true}
        hint="Switched off, it is hidden and its values are kept."
      />
      <fieldset>
        <legend>Ask for it only on these plans</legend>
        {config.plans.map(({ code, name }) => (
          <Tick name={`plan:${code}`} label={name} on={field?.plans.includes(code)} />
        ))}
      </fieldset>
    </Form>
  );
}

const form = z.object({
  newCode: setting,
  label: setting,
  type: setting,
  access: setting,
  choices: setting,
  required: ticked,
  enabled: ticked,
});

function formPages(at: string): Page[] {
  const params = codeParams.partial();
  const shown = page(
    { path: at, ...LOOKING, params, about: aboutWhatIsVisible },
    ({ reading, params }) => {
      const field = params.code ? fieldNamed(reading.config, params.code) : undefined;
      return (
        <Console
          title={field?.label ?? 'New field'}
          narrow
          lead={field && `In a template it is member.fields['${field.code}'].`}
        >
          <Card>
            <FieldForm field={field} />
          </Card>
          {field && !isBuiltInField(field) && (
            <Remove what="field" path={`${path}/${field.code}`}>
              Its values are kept, out of sight.
            </Remove>
          )}
        </Console>
      );
    },
  );
  const body = (typed: Values): z.output<typeof form> & { plans: string[] } => ({
    ...parseInput(form, typed),
    plans: tickedIn(typed, 'plan'),
  });
  return [
    shown,
    action({ path: at, ...EDITING, params, body, on: shown }, async (visit) => {
      const { choices, newCode, ...entry } = visit.body;
      const { code } = visit.params;
      // A removed field's values may have been for staff alone.
      const kept = code ? [] : await fieldsWithValues(await visit.services.ledger.read());
      await editConfig(visit, (config) => ({
        fields: withEntry(config.fields, {
          code: code
            ? fieldNamed(config, code).code
            : codeOfNew(newCode, entry.label, allFieldsOf(config), kept),
          ...entry,
          choices: entry.type === 'choice' ? linesIn(choices) : undefined,
        }),
      }));
      return { to: path, notice: 'The field was saved.' };
    }),
  ];
}

export const fieldPages: Page[] = [
  list,
  ...formPages('/admin/new-field'),
  ...formPages(`${path}/:code`),
  moveUpAction('fields', list),
  action(
    { path: `${path}/:code/remove`, ...EDITING, params: codeParams, on: list },
    async (visit) => {
      await editConfig(visit, ({ fields }) => ({
        fields: withoutEntry(fields, visit.params.code),
      }));
      return { to: path, notice: 'The field was removed.' };
    },
  ),
];
